"""The business case step by step, and the same two plans under other assumptions."""

from collections.abc import Iterator, Sequence

import polars as pl

from ...delays.replay import replay
from ...delays.scenarios import Scenarios
from ...passengers.both_ways import PassengerFigures
from ...passengers.pricing import Accounts
from ...results.connections import connecting_traffic
from .candidates import Candidate, Candidates
from .savings import Comparison, needs_of, runway_capacities

AS_PLANNED = "As planned"
DEMAND_FACTORS = {"Demand is 10% lower": 0.9, "Demand is 10% higher": 1.1}
RATE_FACTORS = {"Rates are a third lower": 2 / 3, "Rates are a third higher": 4 / 3}
MORE_RUNWAY = 1.2


def steps_table(free: Accounts, chosen: Accounts, savings: pl.DataFrame) -> pl.DataFrame:
    """Parts that add up to the net: first what the limit costs, then each priced saving."""
    before, after = (float(connecting_traffic(accounts)["revenue"].sum()) for accounts in (free, chosen))
    connections = after - before
    steps = [
        ("cost", "Connection revenue", connections),
        ("cost", "Nonstop revenue", chosen.figures["revenue"] - free.figures["revenue"] - connections),
        ("cost", "Operating costs", free.figures["cost"] - chosen.figures["cost"]),
        *(("saving", *row) for row in savings.select("resource", "savings").drop_nulls().iter_rows()),
    ]
    return pl.DataFrame(steps, {"part": str, "step": str, "gain": float}, orient="row")


def range_table(
    candidates: Candidates, chosen: Candidate, figures: PassengerFigures, days: Scenarios | None
) -> pl.DataFrame:
    """Neither plan is made again, so here a limit can cost less than nothing. `figures` are those of `chosen`."""
    planned = candidates.compared(chosen)
    cases = {AS_PLANNED: planned}
    cases |= {name: planned.with_profits(*profits) for name, profits in _other_profits(candidates, chosen, figures)}
    if planned.savings is not None:
        cases |= {name: planned.with_rates_times(factor) for name, factor in RATE_FACTORS.items()}
    if candidates.question.settings.queue_cost:
        cases[f"Runway capacity is {MORE_RUNWAY - 1:.0%} higher"] = _with_more_runway(candidates, chosen)
        if days:
            cases["Knock-on delay costs as much as queueing"] = _with_knock_on_delay(candidates, chosen, days)
    rows = [{"assumption": name} | compared.figures() for name, compared in cases.items()]
    return pl.DataFrame(rows, {name: pl.String if name == "assumption" else pl.Float64 for name in rows[0]})


def _other_profits(
    candidates: Candidates, chosen: Candidate, own: PassengerFigures
) -> Iterator[tuple[str, Sequence[float]]]:
    """Of the published day, the plan with no new limit and `chosen`; or their gains, since only differences count."""
    pricing, published, free = candidates.pricing, candidates.published, candidates.free
    best = own if chosen is free else pricing.figures(free.plan)
    if own["passengers"] == "mix":
        yield "Passengers choose", (0, best["choice_gain"], own["choice_gain"])
    else:
        yield "Passengers take any flight", (0, best["mix_gain"], own["mix_gain"])
    if round(best["new_market_gain"]) or round(own["new_market_gain"]):
        served_only = free.profit - best["new_market_gain"], chosen.profit - own["new_market_gain"]
        yield "New markets have no demand", (published.profit, *served_only)
    for name, factor in DEMAND_FACTORS.items():
        demand = pricing.static.demand * factor
        yield name, [pricing.repricer.price(each.plan, demand).profit for each in (published, free, chosen)]


def _with_more_runway(candidates: Candidates, chosen: Candidate) -> Comparison:
    question, planned = candidates.question, candidates.compared(chosen)
    capacities = {name: capacity * MORE_RUNWAY for name, capacity in runway_capacities(question.settings).items()}
    plans = candidates.published.plan, candidates.before_savings.plan, chosen.plan
    return planned.with_needs(*(needs_of(question.day, plan, question.hubs, capacities) for plan in plans))


def _with_knock_on_delay(candidates: Candidates, chosen: Candidate, days: Scenarios) -> Comparison:
    """Shorter turns free gates, but pass more delay on, which can outweigh the minutes saved in queues."""
    day, rate = candidates.question.day, candidates.question.settings.queue_cost or 0
    sides = candidates.published, candidates.free, chosen
    profits = (side.profit - rate * replay(day, side.plan, days).propagated_delay for side in sides)
    return candidates.compared(chosen).with_profits(*profits)
