"""The sections of routing and of a replay."""

from ...planning.result import Result
from ..figures import delays
from ..glossary import TERMS
from .items import Item, Section, View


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
    charts = {
        "propagated_delay": ("Propagated delay by day", "Minutes"),
        "misconnected": ("Misconnected passengers by day", "Passengers"),
    }
    return [
        *(Item(title, delays.daily_chart(days, name, unit, with_plan)) for name, (title, unit) in charts.items()),
        *items,
    ]


def _recovery(result: Result, view: View) -> list[Item]:
    return [
        Item(
            "Connections without a recovery option",
            result.tables["no_recovery"],
            TERMS["Recovery option"],
            "Every connection has one.",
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
RECOVERY = Section("Recovery", _recovery)
MAINTENANCE = Section("Maintenance", _maintenance)
