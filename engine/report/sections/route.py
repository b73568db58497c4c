"""The sections of routing and of a replay."""

from ...planning.result import Result
from ..figures import delays
from ..glossary import TERMS
from .items import Item, Section, View

CHARTS = {
    "propagated_delay": ("Propagated delay by day", "Minutes"),
    "misconnected": ("Misconnected passengers by day", "Passengers"),
    "overnight": ("Overnight stays by day", "Passengers"),
}
CHARTED = {
    "delay": ("propagated_delay", "misconnected"),
    "misconnects": ("misconnected", "propagated_delay"),
    "recovery": ("overnight", "misconnected"),
}
"""For each objective, its own measure first."""


def _replay(result: Result, view: View) -> list[Item]:
    with_plan, days = result.summary.get("has_plan", True), result.tables["days"]
    titles = {
        "fitted": "On the fitted days",
        "held out": "On held-out days, which the fit never saw",
        "replayed": "Over the days replayed",
    }
    items = [
        Item(titles[label], rows.drop("days", *(() if with_plan else ("plan", "change"))), TERMS["Propagated delay"])
        for (label,), rows in result.tables["replay"].group_by("days", maintain_order=True)
    ]
    charts = {name: CHARTS[name] for name in CHARTED[result.summary.get("objective", "delay")]}
    return [
        *(Item(title, delays.daily_chart(days, name, unit, with_plan)) for name, (title, unit) in charts.items()),
        *items,
        *_by_kind(result, with_plan),
    ]


def _by_kind(result: Result, with_plan: bool) -> list[Item]:
    """For the last stretch of days, which is the held-out one if there is any."""
    if (table := result.tables.get("passenger_delay")) is None or table.is_empty():
        return []
    days = table["days"][-1]
    shown = table.filter(days=days).drop("days", *(() if with_plan else ("plan_a_day", "plan_mean_delay")))
    note = f"Passengers a day, and the minutes by which they arrive late, on the {days.replace(' ', '-')} days."
    return [Item("Mean delay by kind of passenger", shown, note, in_full=table)]


def _crews(result: Result, view: View) -> list[Item]:
    note = "Such a crew carries its delay to the next aircraft. Slack is its time beyond what it needs."
    changes = result.tables["crew_changes"]
    return [Item("Crews that change aircraft", changes, note, "Every crew stays with its aircraft.")]


def _recovery(result: Result, view: View) -> list[Item]:
    return [
        Item(
            "Connections with too few seats on later flights",
            result.tables["no_recovery"],
            TERMS["Recovery option"],
            "Later flights have seats for every connection.",
        )
    ]


def _maintenance(result: Result, view: View) -> list[Item]:
    note = (
        "As the day repeats, an aircraft flies these day routes in turn. An "
        "overdue route does not reach a station in time."
    )
    return [
        Item("Multi-day rotations", result.tables["rotations"], note, "No airport is marked as a maintenance station.")
    ]


REPLAY = Section("Delay", _replay, needs="replay")
CREWS = Section("Crews", _crews, needs="crew_changes")
RECOVERY = Section("Recovery", _recovery)
MAINTENANCE = Section("Maintenance", _maintenance)
