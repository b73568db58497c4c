"""Runs side by side."""

from collections.abc import Sequence

import polars as pl

from ..case.clocks import clock_text
from ..delays.replay import replay
from ..delays.scenarios import scenarios_of
from ..planning.result import Result
from ..results.words import money
from .figures.banks import bank_chart
from .notes import assumptions
from .sections.items import Item

Named = Sequence[tuple[str, Result]]


def distinct_names(named: Named) -> list[tuple[str, Result]]:
    """Lettered, so that two runs of one name can be told apart."""
    return [(f"{chr(65 + n % 26)}{n // 26 or ''}: {name}", result) for n, (name, result) in enumerate(named)]


def comparison_headline(named: Named) -> str:
    priced = [(name, result) for name, result in named if "plan_profit" in result.summary]
    bases = {(result.case.currency, round(result.summary["static_profit"])) for _, result in priced}
    if len(priced) < 2:
        return f"{len(named)} runs, side by side."
    if len(bases) > 1:
        return (
            "These runs start from different profits (other cases, demand or DBD points), so set "
            "each gain against its own published day."
        )
    (name, best), (second, other) = sorted(priced, key=lambda item: -item[1].summary["plan_profit"])[:2]
    lead = best.summary["plan_profit"] - other.summary["plan_profit"]
    if not round(lead):
        return f"{name} and {second} are expected to earn the same."
    return f"{name} is expected to earn most: {money(lead, best.case.currency)} more than {second}."


def _across(first: str, columns: dict[str, dict[str, str]]) -> pl.DataFrame:
    rows = list(dict.fromkeys(row for column in columns.values() for row in column))
    return pl.DataFrame(
        {first: rows} | {name: [column.get(row, "") for row in rows] for name, column in columns.items()},
        dict.fromkeys([first, *columns], pl.String),
    )


def _figures(result: Result) -> dict[str, str]:
    summary = result.summary
    amounts = {
        "Published profit": "static_profit",
        "Plan profit": "plan_profit",
        "Expected gain": "gain",
        "Realized gain": "realized_gain",
    }
    figures = {
        name: money(summary[key], result.case.currency) for name, key in amounts.items() if summary.get(key) is not None
    }
    counts = {"Legs re-timed": "retimed", "Types changed": "refleeted"}
    return (
        figures
        | {name: f"{summary[key]:,}" for name, key in counts.items() if key in summary}
        | {"Status": summary["status"]}
    )


def _punctuality(result: Result) -> dict[str, str]:
    if result.case.history.is_empty() or result.plan is None:
        return {}
    days, figures = scenarios_of(result.day), {}
    for side, plan in (("published", result.day.published), ("plan", result.plan)):
        flown = replay(result.day, plan, days)
        figures[f"On time, {side}"] = f"{flown.on_time.mean():.1%}"
        figures[f"Propagated delay, {side}"] = f"{flown.propagated_delay:,.0f} minutes a day"
    return dict(sorted(figures.items(), key=lambda item: item[0].split(",")[0]))


def differing_legs(named: Named) -> pl.DataFrame:
    flown = {
        name: {
            f"{flight} {origin}-{destination}": f"{clock_text(leaves)}–{clock_text(lands)}, {kind}, {tail}"
            for flight, origin, destination, leaves, lands, kind, tail in result.schedule[:, :7].iter_rows()
        }
        for name, result in named
        if result.plan
    }
    table = _across("Leg", flown)
    return table.filter(pl.Series([len(set(row[1:])) > 1 for row in table.iter_rows()], dtype=pl.Boolean))


def comparison_items(named: Named, airport: str) -> list[Item]:
    plans = {
        name: (result.day, result.flown) for name, result in named if result.plan and airport in result.day.airports
    }
    items = [
        Item("Profit", _across("Figure", {name: _figures(result) for name, result in named})),
        Item("Settings", _across("Setting", {name: assumptions(result) for name, result in named})),
    ]
    if plans:
        day = next(iter(plans.values()))[0]
        items.append(Item(f"Banks at {airport}", bank_chart({"Published": (day, day.published)} | plans, airport)))
    punctuality = _across("Figure", {name: _punctuality(result) for name, result in named})
    return [
        *items,
        Item(
            "Punctuality",
            punctuality,
            "Each plan replayed over all of its case's history.",
            "These cases have no history to replay.",
        ),
        Item(
            "Legs that differ", differing_legs(named), "Local times, type and tail.", "The plans fly every leg alike."
        ),
    ]
