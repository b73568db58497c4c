"""How a replay is shown."""

from collections.abc import Iterator

from ...planning.result import Result
from ...planning.simulate import ReplayFigures
from ...results.replays import CrewFigures
from ...results.words import counted
from ..sections.route import CREWS, REPLAY
from .presentation import Figure, Presentation, history_notes

SHOWN = {
    "on_time": ("On time", ".1%"),
    "propagated_delay": ("Propagated minutes a day", ",.0f"),
    "misconnected": ("Misconnected a day", ",.0f"),
}


def _figures(result: Result) -> Iterator[Figure]:
    sides = ("published", "plan") if result.summary["has_plan"] else ("published",)
    for key, (name, form) in SHOWN.items():
        yield name, " → ".join(format(result.summary[f"{side}_{key}"], form) for side in sides)


def crew_notes(result: Result) -> Iterator[str]:
    crews = result.figures(CrewFigures)
    if crews.get("plan_aircraft_changes") or crews.get("published_aircraft_changes"):
        yield (
            f"Crews change aircraft on {crews['plan_aircraft_changes']:,} of their "
            f"{counted(crews['crew_connections'], 'connection')}, against {crews['published_aircraft_changes']:,} "
            "as published."
        )


def _notes(result: Result) -> Iterator[str]:
    if result.figures(ReplayFigures)["has_plan"]:
        yield from crew_notes(result)
    yield from history_notes(result)


SIMULATE = Presentation(lambda _: "Replay of past days", (REPLAY, CREWS), _figures, _notes)
