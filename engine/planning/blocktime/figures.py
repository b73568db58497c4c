"""The figures of a block-time plan, and its headline."""

from typing import NotRequired, TypedDict

import polars as pl

from ...results.words import counted, listed, money
from ..result import PlanFigures
from .tables import ON_TIME_MEASURE

TOLERANCE = 0.03
"""A promise is missed when its replay falls short by more than this. Less is within the scatter of a few days."""
NAMED = 3


class Promise(TypedDict):
    """A row of the punctuality table."""

    days: str
    schedule: str
    measure: str
    flights: int
    promised_share: float
    achieved_share: float


class BlocktimeFigures(PlanFigures):
    """`on_time` and `connections` are the levels for each leg; the `published_` and `plan_` shares are means."""

    on_time: float
    connections: float
    static_profit: float
    plan_profit: float
    gain: float
    penalty: float
    gap: float | None
    block_minutes_added: int
    block_cost: float
    connections_kept: int
    connections_given_up: int
    revenue_given_up: float
    crowded_intervals: list[str]
    fitted_days: str
    held_out_days: str
    flights_left_out: int
    legs_pooled: int
    published_on_time: NotRequired[float]
    plan_on_time: NotRequired[float]
    published_connections: NotRequired[float]
    plan_connections: NotRequired[float]
    cash_gain: NotRequired[float]
    paper_saving: NotRequired[float]
    revenue_gain: NotRequired[float]
    days_fitted: NotRequired[int]
    legs_lengthened: NotRequired[int]
    legs_cut: NotRequired[int]
    legs_below_level: NotRequired[int]
    connections_closed: NotRequired[int]
    promises_missed: NotRequired[list[Promise]]
    converged: NotRequired[bool]


def promises_missed(punctuality: pl.DataFrame) -> list[Promise]:
    missed = punctuality.filter(pl.col("achieved_share") < pl.col("promised_share") - TOLERANCE, schedule="plan")
    return [Promise(**row) for row in missed.iter_rows(named=True)]  # type: ignore[typeddict-item]


def headline(figures: BlocktimeFigures, tables: dict[str, pl.DataFrame]) -> str:
    sentences = [
        _service(figures),
        _price(figures),
        _connections(figures),
        _below_level(tables["below_level"]),
        _missed(figures["promises_missed"], tables["punctuality"]),
    ]
    return " ".join(filter(None, sentences))


def _service(figures: BlocktimeFigures) -> str:
    text = f"Flights on time go from {figures['published_on_time']:.1%} to {figures['plan_on_time']:.1%}"
    if min(figures["published_connections"], figures["plan_connections"]) < 1:
        text += (
            f", and connections made from {figures['published_connections']:.1%} to {figures['plan_connections']:.1%}"
        )
    return f"{text}."


def _price(figures: BlocktimeFigures) -> str:
    added, gain, currency = figures["block_minutes_added"], figures["cash_gain"], figures["currency"]
    text = (
        f"That takes {abs(added):,} {'more' if added >= 0 else 'fewer'} block minutes and "
        f"{counted(figures['retimed'], 'new departure time')}"
    )
    if round(gain):
        text += f", and is expected to earn {money(abs(gain), currency)} {'more' if gain > 0 else 'less'} a day"
    if round(gain) > 0 and figures["revenue_gain"] >= gain:
        text += ", from connections that the new times open"
    if round(figures["paper_saving"]):
        text += f", not counting {money(figures['paper_saving'], currency)} saved only on paper, on minutes still flown"
    return f"{text}."


def _connections(figures: BlocktimeFigures) -> str:
    parts = []
    if figures["connections_closed"]:
        parts.append(f"puts {counted(figures['connections_closed'], 'connection')} on a stop-sell list")
    if figures["connections_given_up"]:
        revenue = money(figures["revenue_given_up"], figures["currency"])
        parts.append(f"gives up {counted(figures['connections_given_up'], 'connection')} that carried {revenue}")
    return f"It {listed(parts)}." if parts else ""


def _below_level(short: pl.DataFrame) -> str:
    names = [f"{flight} {origin}-{to}" for flight, origin, to in short.select("flight", "origin", "destination").rows()]
    if not names:
        return ""
    return f"The rules keep {counted(len(names), 'leg')} below the on-time level: {listed(names, NAMED)}."


def _missed(missed: list[Promise], punctuality: pl.DataFrame) -> str:
    """The published day's replay is set beside a miss, since bad days are bad for both."""
    sentences = []
    for days in dict.fromkeys(promise["days"] for promise in missed):
        results = []
        for promise in (promise for promise in missed if promise["days"] == days):
            today = punctuality.filter(days=days, measure=promise["measure"], schedule="published")["achieved_share"]
            what = "on time" if promise["measure"] == ON_TIME_MEASURE else "of connections made"
            beside = f" (published: {today.item():.1%})" if len(today) else ""
            results.append(f"{promise['achieved_share']:.1%} {what}{beside}")
        sentences.append(f"Replayed on the {days.replace(' ', '-')} days, the promise is missed: {listed(results)}.")
    return " ".join(sentences)
