"""How routing is shown."""

from collections.abc import Iterator

from ...planning.result import Result
from ...planning.settings import (
    OBJECTIVES,
    RouteSettings,
)
from ..sections.banks import BANKS
from ..sections.route import MAINTENANCE, RECOVERY, REPLAY
from ..sections.schedule import CHANGES, PROFIT, ROTATIONS
from .presentation import Figure, Presentation, gain_and_moves, history_notes

TITLES = {
    "delay": "Routing against delay",
    "misconnects": "Routing against misconnections",
    "recovery": "Re-timing for recovery",
}


def _title(settings: RouteSettings) -> str:
    return TITLES[settings.objective]


def _figures(result: Result) -> Iterator[Figure]:
    summary = result.summary
    unit = "min" if summary["objective"] == "delay" else "pax"
    for prefix, days in (("", "Fitted days"), ("held_out_", "Held-out days")):
        if f"{prefix}plan_value" in summary:
            name = days if summary["objective"] != "recovery" else "Passengers without an option"
            yield name, f"{summary[f'{prefix}published_value']:,.0f} → {summary[f'{prefix}plan_value']:,.0f} {unit}"
    yield from gain_and_moves(result)


def _progress(value: float, settings: RouteSettings, currency: str) -> str:
    less = "minutes less" if settings.objective == "delay" else "fewer"
    return f"{value:,.0f} {less} {OBJECTIVES[settings.objective]}"


SECTIONS = (REPLAY, ROTATIONS, RECOVERY, MAINTENANCE, PROFIT, CHANGES, BANKS)
ROUTE = Presentation(_title, SECTIONS, _figures, history_notes, progress=_progress)
