"""A traffic file as the markets of a case: an average day of each pair that the published day serves."""

from collections.abc import Sequence
from dataclasses import replace

import polars as pl

from ..case.case import Case
from ..case.clocks import DAY
from ..case.problems import Findings
from ..case.schema import TABLES
from ..formats.files import refuse
from ..formats.traffic import TrafficFile, read_traffic
from ..network.day import Day
from .markets import at_load_factor, load_factor, served_markets
from .options import ImportOptions
from .traffic_reading import DIRECTIONS, counts_both_directions, reading_of

PAIR = ["origin", "destination"]
CARRIER = pl.col("flight").str.to_uppercase().str.extract(r"^([A-Z]\w|\d[A-Z])")
READ_AS = "Read as"
MOST_NAMED = 5
LOW_LOAD = 0.7
"""Below this, a smaller aircraft pays nearly everywhere, which few airlines would recognize."""


def with_traffic(case: Case, options: ImportOptions, findings: Findings) -> Case:
    """The case with the traffic in place of its demand. Warnings say how the file was read and what did not match."""
    traffic = read_traffic(options.traffic or {}, options.columns_of("traffic"), findings)
    pairs = _own_pairs(traffic, case, options.carriers, findings)
    routes = set(case.schedule.select(PAIR).iter_rows())
    both = counts_both_directions(traffic.name, pairs, routes, options.traffic_directions)
    pairs = _each_way(pairs) if both else pairs
    markets = served_markets(case, _whole_day_markets(case, pairs))
    if markets.is_empty():
        message = f"The schedule serves none of these airport pairs, such as {_names(pairs)}."
        raise refuse(traffic.name, message, "Check that it is this airline's traffic, with airports by their codes.")
    reading = reading_of(traffic, _per_seat(case, markets), options)
    counted = "all passengers" if reading.percent == 100 else f"a {reading.percent}% sample"
    period = "one day" if reading.days == 1 else f"{reading.days:.0f} days"
    findings.warn(
        traffic.name,
        f"{READ_AS} {counted} over {period}, with {DIRECTIONS['both' if both else 'one']}.",
        "If that is wrong, give the traffic's period, sample or directions.",
    )
    if traffic.months and case.date.month not in traffic.months:
        message = (
            f"The schedule is for {case.date:%B} and this is another season's traffic, so a gain may be only that."
        )
        findings.warn(traffic.name, message, "Give traffic for the schedule's quarter, of this year or the last.")
    _tell_of_unserved(traffic.name, pairs, markets, findings)
    markets = markets.with_columns(pl.col("passengers") * reading.to_daily)
    markets = _scaled(traffic.name, case, markets, bool(options.load_factor), findings)
    if case.demand.height or case.bookings.height:
        findings.warn(traffic.name, "The traffic replaces the markets, so their demand and bookings are left out.")
    schedule = _locked_without_traffic(traffic.name, case.schedule, markets, findings)
    return replace(case, schedule=schedule, markets=markets, demand=case.demand.clear(), bookings=case.bookings.clear())


def traffic_notes(case: Case) -> list[str]:
    """What the import said of a traffic file."""
    files = {warning.file for warning in case.warnings if warning.message.startswith(READ_AS)}
    return [warning.message for warning in case.warnings if warning.file in files and "traffic" in case.estimated]


def _own_pairs(traffic: TrafficFile, case: Case, chosen: Sequence[str], findings: Findings) -> pl.DataFrame:
    """The `passengers`, `fare` and `share` of the schedule's carriers, by pair."""
    totals, passengers = traffic.totals, pl.col("passengers")
    if traffic.tickets and totals["carrier"].n_unique() > 1:
        totals = totals.with_columns(market=passengers.sum().over(PAIR))
    carriers = _own_carriers(traffic, case, chosen)
    own = totals.filter(pl.col("carrier").is_null() | pl.col("carrier").is_in(carriers))
    if own.height < totals.height:
        share = 1 - _total(own) / max(_total(totals), 1)
        findings.warn(traffic.name, f"Only {' and '.join(carriers)} is kept: other carriers have {share:.0%} of it.")
    pairs = own.group_by(PAIR).agg(
        passengers.sum(),
        fare=(pl.col("revenue").sum() / pl.col("priced").sum()).fill_nan(None),
        share=(passengers.sum() / pl.col("market").filter(pl.col("market") > 0).max()).clip(0, 1),
    )
    pairs = pairs.filter(passengers > 0).sort(PAIR)
    if (unpriced := pairs.filter(pl.col("fare").is_null())).height:
        message = f"Pairs with no fare are left out: {unpriced.height:,}, such as {_names(unpriced)}."
        findings.warn(traffic.name, message, "Fill in their fares.")
    return pairs.drop_nulls("fare")


def _own_carriers(traffic: TrafficFile, case: Case, chosen: Sequence[str]) -> list[str]:
    held = sorted(set(traffic.totals["carrier"].drop_nulls()))
    codes = case.schedule.select(CARRIER).to_series().drop_nulls()
    flown = sorted({*codes, *chosen})
    own = [code for code in held if code in flown]
    if own or not held or (len(held) == 1 and not flown):
        return own or held
    whose = f"The schedule is {' and '.join(flown)}'s" if flown else "The flight numbers name no carrier"
    remedy = "Give this airline's traffic, or name the carrier (hubshift import --carrier)."
    raise refuse(traffic.name, f"{whose}, and this is the traffic of {', '.join(held[:12])}.", remedy)


def _each_way(pairs: pl.DataFrame) -> pl.DataFrame:
    """Totals of both directions, as half in each."""
    halves = pairs.with_columns(pl.col("passengers") / 2)
    both = pl.concat([halves, halves.with_columns(origin="destination", destination="origin")])
    passengers = pl.col("passengers")
    means = ((pl.col("fare", "share") * passengers).sum() / passengers.sum()).name.keep()
    merged = both.group_by(PAIR).agg(passengers.sum(), means).sort(PAIR)
    return merged.with_columns(pl.col("share").replace(0, None))


def _whole_day_markets(case: Case, pairs: pl.DataFrame) -> pl.DataFrame:
    """The file says nothing of times of day or of segments, so neither is made up."""
    departures = case.schedule["departure"].to_numpy()
    markets = pairs.filter(pl.col("origin") != pl.col("destination")).with_columns(
        market=pl.concat_str(PAIR, separator="-"),
        earliest=min(0, int(departures.min())),
        latest=max(DAY - 1, int(departures.max())),
        max_stops=1,
        segment=pl.lit("economy"),
        fare=pl.col("fare").round(2),
        share=pl.col("share").round(3),
    )
    return TABLES["markets"].complete(markets)


def _per_seat(case: Case, markets: pl.DataFrame) -> float:
    """The seats that the passengers would take, over the seats of the routes that have traffic."""
    legs = case.schedule.join(case.fleet, "aircraft_type")
    known = legs.join(markets, PAIR, "semi")
    connecting = markets.join(legs, PAIR, "anti")
    taken = _total(markets) + _total(connecting)
    return taken / max(float((known if known.height else legs)["seats"].sum()), 1)


def _scaled(file: str, case: Case, markets: pl.DataFrame, wanted: bool, findings: Findings) -> pl.DataFrame:
    as_read = load_factor(Day(replace(case, markets=markets)))
    message, remedy = f"Its average day fills {as_read:.0%} of the seats.", ""
    if wanted:
        scaled = at_load_factor(case, markets)
        factor = _total(scaled) / _total(markets)
        reached = load_factor(Day(replace(case, markets=scaled)))
        markets, message = scaled, f"{message} Scaled by {factor:.2f}, it fills {reached:.0%}."
    elif as_read < LOW_LOAD:
        remedy = "If flights are fuller than that, scale it to a load factor (hubshift import --load-factor)."
    findings.warn(file, message, remedy)
    return markets.with_columns(pl.col("passengers").round(3))


def _tell_of_unserved(file: str, pairs: pl.DataFrame, markets: pl.DataFrame, findings: Findings) -> None:
    unserved = pairs.join(markets, PAIR, "anti")
    if unserved.height:
        share = _total(unserved) / _total(pairs)
        findings.warn(
            file,
            f"The day has no nonstop or one-stop trip for {unserved.height:,} of the {pairs.height:,} pairs, with "
            f"{share:.1%} of the passengers. They are left out; the largest are {_names(unserved)}.",
        )


def _locked_without_traffic(
    file: str, schedule: pl.DataFrame, markets: pl.DataFrame, findings: Findings
) -> pl.DataFrame:
    """A leg that seems empty only because the file lacks its route would make any smaller aircraft look like a gain."""
    lacking = ~pl.concat_str(PAIR, separator="-").is_in(markets["market"].to_list())
    legs = schedule.filter(lacking)
    if legs.height:
        busiest = legs.group_by(PAIR).agg(passengers=pl.len())
        findings.warn(
            file,
            f"There is no traffic for the routes of {legs.height:,} of the {schedule.height:,} legs, such as "
            f"{_names(busiest)}. Their aircraft type is locked, since they would look empty.",
            "Add markets for them, and unlock them.",
        )
    locked = pl.when(pl.col("locked").is_in(["time", "both"])).then(pl.lit("both")).otherwise(pl.lit("type"))
    return schedule.with_columns(locked=pl.when(lacking).then(locked).otherwise("locked"))


def _total(pairs: pl.DataFrame) -> float:
    return float(pairs["passengers"].sum())


def _names(pairs: pl.DataFrame) -> str:
    largest = pairs.sort("passengers", *PAIR, descending=[True, False, False]).head(MOST_NAMED)
    return ", ".join(f"{origin}-{destination}" for origin, destination in largest.select(PAIR).iter_rows())
