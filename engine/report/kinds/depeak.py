"""How de-peaking is shown."""

from collections.abc import Iterator

from ...planning.result import Result
from ...planning.settings import (
    DepeakSettings,
)
from ...results.words import listed
from ..sections.banks import BANKS
from ..sections.schedule import CHANGES, CONNECTIONS, NETWORK, PROFIT, ROTATIONS
from .presentation import Figure, Presentation, bound_text, gain_and_moves


def _title(settings: DepeakSettings) -> str:
    return f"De-peaking {listed(list(settings.hubs))} to {settings.limit}"


def _figures(result: Result) -> Iterator[Figure]:
    yield "Peak per interval", f"{result.summary['published_peak']} → {result.summary['plan_peak']}"
    yield from gain_and_moves(result)


def _quality(result: Result) -> str:
    if result.summary["gain_bound"] is not None:
        return bound_text(result)
    return "This plan is optimal." if result.summary["status"] == "optimal" else ""


DEPEAK = Presentation(_title, (BANKS, CONNECTIONS, PROFIT, CHANGES, NETWORK, ROTATIONS), _figures, quality=_quality)
