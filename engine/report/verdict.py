"""What a de-peaking result recommends, and what would get worse."""

from collections.abc import Iterator

import polars as pl

from ..planning.depeak.figures import DepeakFigures
from ..planning.depeak.headline import break_even
from ..planning.depeak.savings import EXAMPLE_COSTS, QUEUE
from ..planning.result import Result
from ..results.words import counted, listed, money

RATE_WORDS = {
    "gate_cost": "a day for a gate",
    "team_cost": "a day for a ground team",
    "aircraft_cost": "a day for an aircraft",
    "queue_cost": "a minute in a queue",
}


def recommendation(result: Result) -> str:
    """A limit pays if it beats both the plan with no new limit and the published day."""
    figures, on_curve = result.figures(DepeakFigures), "curve" in result.tables
    if figures["net"] is None:
        return "No recommendation until the savings have rates: give what a gate, a ground team or a queue costs."
    limit = f"a limit of {figures['limit']}"
    nets = result.tables["range"].select("assumption", lead=pl.min_horizontal("net", "net_against_published"))
    if round(nets["lead"][0]) <= 0:
        verdict = "no limit on the curve pays" if on_curve else f"{limit} does not pay"
        condition = break_even(result)
        would = f" {limit.capitalize()} would pay if {condition}." if condition else ""
        return f"Not recommended: at these rates {verdict}.{would}"
    named = f"{limit}, the best on the curve" if on_curve else limit
    if losing := nets.filter(pl.col("lead") < 0)["assumption"].str.to_lowercase().to_list():
        return f"Recommended with caution: {named}. It pays as planned, but not if {' or '.join(losing)}."
    least = money(nets["lead"].to_numpy().min(), result.case.currency, True)
    return f"Recommended: {named}. It nets at least {least} a day under every assumption tried."


def rates_used(result: Result) -> Iterator[str]:
    settings, currency = result.settings, result.case.currency
    costs = {name: getattr(settings, name) for name in RATE_WORDS}
    if given := [f"{money(cost, currency)} {RATE_WORDS[name]}" for name, cost in costs.items() if cost is not None]:
        invented = costs == EXAMPLE_COSTS
        yield f"{'The rates are invented examples' if invented else 'Rates'}: {listed(given)}."
        unpriced = result.tables["savings"].filter(pl.col("unit_cost").is_null())["resource"].str.to_lowercase()
        missing = [*unpriced, *["runway queues"] * (QUEUE not in result.tables["savings"]["resource"])]
        if missing:
            yield f"Not priced: {listed(missing)}."


def what_gets_worse(result: Result) -> Iterator[str]:
    """Against the published day: connection times, and what the hub needs."""
    tables = result.tables
    for row in tables["hubs"].filter(pl.col("measure") == "Mean connection time", pl.col("change") >= 0.5).to_dicts():
        yield f"The mean connection at {row['airport']} grows from {row['published']:.0f} to {row['plan']:.0f} minutes."
    for row in tables["savings"].filter(pl.col("plan") > pl.col("published")).to_dicts():
        yield f"More than today: {row['resource'].lower()}, {row['plan']:,.0f} against {row['published']:,.0f}."


def on_past_days(result: Result) -> Iterator[str]:
    if "punctuality" in result.tables:
        on_time, _, missed = result.tables["punctuality"].to_dicts()
        yield (
            f"Replayed on past days, {on_time['plan']:.1f}% of flights are on time ({on_time['published']:.1f}% "
            f"today) and {counted(missed['plan'], 'passenger')} a day miss a connection ({missed['published']:,.0f} "
            "today). That is not priced."
        )
