"""How routing is shown."""

from collections.abc import Iterator

import polars as pl

from ...planning.result import Result
from ...planning.route.figures import UNITS, RouteFigures, change_text, counts_rebuilt, values
from ...planning.settings import OBJECTIVES, RouteSettings
from ...results.replays import REPLAY_MEASURES
from ...results.words import listed, money
from ..sections.banks import BANKS
from ..sections.route import CREWS, MAINTENANCE, RECOVERY, REPLAY
from ..sections.schedule import CHANGES, PROFIT, ROTATIONS
from .presentation import Figure, Presentation, gain_and_moves, history_notes
from .simulate import crew_notes

TITLES = {
    "delay": "Routing against delay",
    "misconnects": "Routing against misconnections",
    "recovery": "Re-timing for recovery",
}
SHORT_UNITS = {"delay": "min", "misconnects": "pax", "recovery": "stays"}
HARMS = [REPLAY_MEASURES[name][0] for name in ("propagated_delay", "misconnected", "overnight", "passenger_delay")]
NOTICEABLE = 0.01
MUCH_BORROWED = 0.25


def _title(settings: RouteSettings) -> str:
    return TITLES[settings.objective]


def _rebuilt(result: Result) -> bool:
    return isinstance(result.settings, RouteSettings) and counts_rebuilt(result.summary, result.settings)


def _figures(result: Result) -> Iterator[Figure]:
    summary = result.figures(RouteFigures)
    unit = SHORT_UNITS[summary["objective"]]
    fitted = "Typical days" if summary["fitted_days"] == "none" else "Fitted days"
    if summary["objective"] == "recovery" and "change_cost" not in summary:
        # Runs saved in format 1 counted something else.
        fitted, unit = "Passengers without an option", "pax"
    for name, held_out in ((fitted, False), ("Held-out days", True)):
        if found := values(result.summary, held_out, _rebuilt(result)):
            yield name, f"{found[0]:,.0f} → {found[1]:,.0f} {unit}"
    yield from gain_and_moves(result)


def _notes(result: Result) -> Iterator[str]:
    summary = result.figures(RouteFigures)
    if summary["turns_changed"] or summary["retimed"]:
        yield from _what_got_worse(result)
        yield from crew_notes(result)
        yield from _other_pairings(result)
        if summary["fitted_days"] != "none" and summary["held_out_days"] == "none":
            yield "The days that a plan was fitted on flatter it. Hold some out to see how much carries over."
    if cost := summary.get("change_cost"):
        yield f"Each change had to save {cost:.2f} {RouteSettings(objective=summary['objective']).change_unit}."
    yield from history_notes(result)
    if (borrowed := summary.get("held_out_borrowed_share", 0)) > MUCH_BORROWED:
        yield f"The held-out days are a weak test: {borrowed:.0%} of their delays are borrowed from other flights."


def _what_got_worse(result: Result) -> Iterator[str]:
    if "replay" in result.tables:
        table = result.tables["replay"]
        days = table["days"][-1]
        rises = table.filter(
            pl.col("days") == days, pl.col("measure").is_in(HARMS), pl.col("change") > NOTICEABLE * pl.col("published")
        )
        worse = [
            f"{row['measure'].lower()} {change_text(row['published'], row['plan'], row['unit'])}"
            for row in rises.iter_rows(named=True)
        ]
        if worse:
            pairings = " with today's pairings" * _rebuilt(result)
            yield f"Worse on the {days.replace(' ', '-')} days{pairings}: {listed(worse)}."
    if (loss := -round(result.figures(RouteFigures)["gain"])) > 0:
        yield f"The new times lose {money(loss, result.case.currency)} a day in expected sales."


def _other_pairings(result: Result) -> Iterator[str]:
    """The figure that the headline does not give: for rebuilt pairings, or for today's."""
    summary, rebuilt = result.figures(RouteFigures), _rebuilt(result)
    held_out = "held_out_plan_value" in summary
    found = values(result.summary, held_out, not rebuilt)
    if found and found != values(result.summary, held_out, rebuilt):
        objective, days = summary["objective"], "held-out" if held_out else "fitted"
        crews = "With today's pairings" if rebuilt else "If pairings were rebuilt so that no crew changed aircraft"
        change = change_text(*found, UNITS[objective])
        yield f"{crews}, {OBJECTIVES[objective]} would go {change} on the {days} days."


def _progress(value: float, settings: RouteSettings, currency: str) -> str:
    less = "minutes less" if settings.objective == "delay" else "fewer"
    return f"{value:,.0f} {less} {OBJECTIVES[settings.objective]}"


SECTIONS = (REPLAY, ROTATIONS, CREWS, RECOVERY, MAINTENANCE, PROFIT, CHANGES, BANKS)
ROUTE = Presentation(_title, SECTIONS, _figures, _notes, progress=_progress)
