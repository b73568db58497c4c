"""How a replay is shown."""

from collections.abc import Iterator

from ...planning.result import Result
from ..sections.route import REPLAY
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


SIMULATE = Presentation(lambda _: "Replay of past days", (REPLAY,), _figures, history_notes)
