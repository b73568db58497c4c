"""The figures of a routing, and its headline."""

from typing import Any, NotRequired

from ...results.replays import BorrowingFigures, CrewFigures
from ...results.words import counted, listed
from ..result import PlanFigures
from ..settings import OBJECTIVES, RouteSettings

UNITS = {"delay": "minutes a day", "misconnects": "a day", "recovery": "a day"}


class RouteFigures(PlanFigures, BorrowingFigures, CrewFigures):
    """A value is the objective's daily mean, on the fitted days unless it is `held_out`.

    `rebuilt` values pass no delay through crews, as if pairings were rebuilt to follow the aircraft.
    """

    objective: str
    published_value: float
    plan_value: float
    turns_changed: int
    overdue_routes: list[str]
    static_profit: float
    plan_profit: float
    gain: float
    fitted_days: str
    held_out_days: str
    held_out_published_value: NotRequired[float]
    held_out_plan_value: NotRequired[float]
    rebuilt_published_value: NotRequired[float]
    rebuilt_plan_value: NotRequired[float]
    held_out_rebuilt_published_value: NotRequired[float]
    held_out_rebuilt_plan_value: NotRequired[float]
    change_cost: NotRequired[float]
    typical_share: NotRequired[float]
    """The weight of typical days in the fit, against the past days' own."""
    held_out_borrowed_share: NotRequired[float]


def values(summary: dict[str, Any], held_out: bool = False, rebuilt: bool = False) -> tuple[float, float] | None:
    """The published day's value and the plan's, if the summary has these."""
    prefix = "held_out_" * held_out + "rebuilt_" * rebuilt
    if f"{prefix}plan_value" not in summary:
        return None
    return summary[f"{prefix}published_value"], summary[f"{prefix}plan_value"]


def change_text(before: float, after: float, unit: str) -> str:
    return f"from {before:,.1f} to {after:,.1f} {unit}" + (f" ({after / before - 1:+.0%})" if before else "")


def counts_rebuilt(summary: dict[str, Any], settings: RouteSettings) -> bool:
    """Whether the plan was made for rebuilt pairings, and so is judged on them."""
    return settings.rebuild_crew and "rebuilt_plan_value" in summary


def headline(summary: dict[str, Any], settings: RouteSettings) -> str:
    text = _finding(summary, settings)
    if overdue := summary["overdue_routes"]:
        text += f" No routing was found that reaches maintenance in time for {listed(overdue)}."
    return text


def _finding(summary: dict[str, Any], settings: RouteSettings) -> str:
    measure, unit, rebuilt = (
        OBJECTIVES[settings.objective],
        UNITS[settings.objective],
        counts_rebuilt(summary, settings),
    )
    steps = [f"changing {counted(summary['turns_changed'], 'turn')}"] * bool(summary["turns_changed"])
    steps += [f"re-timing {counted(summary['retimed'], 'leg')}"] * bool(summary["retimed"])
    fitted, unseen = values(summary, rebuilt=rebuilt), values(summary, held_out=True, rebuilt=rebuilt)
    if not steps or not fitted:
        return f"No change was found that lowers {measure}" + (" by enough." if summary["change_cost"] else ".")
    steps += ["rebuilding the crew pairings"] * rebuilt
    days = "typical days" if summary["fitted_days"] == "none" else "the fitted days"
    text = f"{listed(steps).capitalize()} takes {measure} {change_text(*fitted, unit)} on {days}"
    text += f", and {change_text(*unseen, unit)} on later days that the fit never saw." if unseen else "."
    if fitted[1] > fitted[0]:
        return f"{text} Overdue maintenance or connections that an earlier plan broke had to be put right first."
    if fitted[1] < fitted[0] and unseen and unseen[1] >= unseen[0]:
        return f"{text} The gain does not carry over."
    return text
