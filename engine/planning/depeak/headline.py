"""The sentence that management signs: what the limit costs and what it saves."""

import polars as pl

from ...results.hubs import interval_at, per_minutes
from ...results.words import counted, listed, money
from ..result import Result
from .figures import DepeakFigures
from .savings import AIRCRAFT, GATES, QUEUE, TEAMS

UNITS = {
    GATES: ("gate", "gates"),
    TEAMS: ("ground team", "ground teams"),
    AIRCRAFT: ("aircraft", "aircraft"),
}
BREAK_EVEN = {
    GATES: "a gate costs more than {} a day",
    TEAMS: "a ground team costs more than {} a day",
    AIRCRAFT: "an aircraft costs more than {} a day",
    QUEUE: "a minute of queueing costs more than {}",
}


def headline(result: Result) -> str:
    figures, currency = result.figures(DepeakFigures), result.case.currency
    cost, saved = figures["limit_cost"], figures["savings"]
    costs = f"costs {money(cost, currency)} a day" if round(cost) else "costs nothing"
    opening = f"{_change(result)} Against the best plan found with no new limit, that {costs}"
    if saved is None:
        condition = break_even(result)
        pays = f": it pays if {condition}" if condition else ""
        return f"{opening} and {_freed(result.tables['savings'])}. The savings are not priced{pays}."
    saves = (
        f"saves {money(saved, currency)}" if round(saved) >= 0 else f"adds {money(-saved, currency)} to running costs"
    )
    net, against_published = saved - cost, figures["net_against_published"] or 0
    # Re-timing with no limit can cost more to run than it earns, and then flatters the net.
    less = f", but {money(against_published, currency, True)} against the published day"
    return f"{opening} and {saves}: net {money(net, currency, True)} a day{less * (against_published < net - 0.5)}."


def per_interval(result: Result) -> str:
    """The minutes in which the limit counts, as in "per 10 minutes"."""
    figures, day = result.figures(DepeakFigures), result.day
    first, *others = {interval_at(day, day.airports.index(hub), figures.get("interval")) for hub in figures["hubs"]}
    return "per interval" if others else per_minutes(first)


def _change(result: Result) -> str:
    figures = result.figures(DepeakFigures)
    before, after, hubs = figures["published_peak"], figures["plan_peak"], listed(figures["hubs"])
    does = (
        f"keeps the peak at {hubs} at {after}"
        if before == after
        else f"takes the peak at {hubs} from {before} to {after}"
    )
    return f"Changing {counted(figures['changed'], 'leg')} {does} arrivals or departures {per_interval(result)}."


def _freed(savings: pl.DataFrame) -> str:
    """As in "frees 4 gates but needs 1 more ground team"."""
    things = savings.filter(pl.col("resource").is_in(list(UNITS))).select("resource", "saved").rows()
    fewer = listed([counted(saved, *UNITS[name]) for name, saved in things if saved > 0])
    more = listed([counted(-saved, *(f"more {unit}" for unit in UNITS[name])) for name, saved in things if saved < 0])
    parts = [f"frees {fewer}"] * bool(fewer) + [f"needs {more}"] * bool(more)
    return " but ".join(parts) or "frees no gate, ground team or aircraft"


def break_even(result: Result) -> str:
    """The first rate that could make the limit pay, those not given before the others. Empty if none could."""
    rates = result.tables["savings"].drop_nulls("break_even_cost").filter(pl.col("resource").is_in(list(BREAK_EVEN)))
    for row in rates.sort(pl.col("unit_cost").is_not_null(), maintain_order=True).iter_rows(named=True):
        return BREAK_EVEN[row["resource"]].format(money(row["break_even_cost"], result.case.currency))
    return ""
