"""How a re-optimization is shown."""

from collections.abc import Iterator

from ...planning.result import Result
from ...planning.settings import (
    ReoptimizeSettings,
)
from ...results.words import counted, money
from ..sections.banks import BANKS
from ..sections.schedule import CHANGES, CONNECTIONS, NETWORK, PROFIT, ROTATIONS
from .presentation import Figure, Presentation, bound_text, gain_and_moves


def _title(settings: ReoptimizeSettings) -> str:
    return f"Re-optimization at {counted(settings.dbd, 'day')}"


def _figures(result: Result) -> Iterator[Figure]:
    yield from gain_and_moves(result)
    yield "Types changed", f"{result.summary['refleeted']:,}"


def _notes(result: Result) -> Iterator[str]:
    summary = result.summary
    if summary["realized_gain"] is not None:
        realized = money(summary["realized_gain"], result.case.currency, True)
        yield f"Realized gain, on demand as it turned out: {realized}."
    if summary["every_move_pays"] is False:
        yield "There was no time to check that every re-timing pays its change cost."


def _quality(result: Result) -> str:
    by_hand = result.summary["status"] == "manual"
    return "" if by_hand and result.summary["gain_bound"] is None else bound_text(result)


REOPTIMIZE = Presentation(_title, (BANKS, CONNECTIONS, PROFIT, CHANGES, NETWORK, ROTATIONS), _figures, _notes, _quality)
