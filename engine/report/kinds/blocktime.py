"""How block times are shown."""

from collections.abc import Iterator
from dataclasses import replace

from ...planning.result import Result
from ...planning.settings import (
    BlocktimeSettings,
)
from ...results.words import counted
from ..sections.banks import BANKS
from ..sections.blocktime import BLOCK_TIMES, SERVICE
from ..sections.schedule import CHANGES, PROFIT
from .presentation import Figure, Presentation, gain_and_moves, history_notes


def _title(settings: BlocktimeSettings) -> str:
    if settings.keep_profit is None:
        return f"Block times for {settings.on_time:.0%} on time"
    return f"Best service for {settings.keep_profit:.0%} of profit"


def _figures(result: Result) -> Iterator[Figure]:
    yield "On time, each leg", f"{result.summary['on_time']:.0%}"
    yield "Connections made", f"{result.summary['connections']:.0%}"
    yield from gain_and_moves(result)


def _notes(result: Result) -> Iterator[str]:
    summary = result.summary
    yield from history_notes(result)
    if summary["flights_left_out"] or summary["legs_pooled"]:
        yield (
            f"{counted(summary['flights_left_out'], 'canceled or diverted flight')} left out of the fit; "
            f"{counted(summary['legs_pooled'], 'leg')} pooled with others for lack of data."
        )
    if crowded := summary["crowded_intervals"]:
        over = counted(len(crowded), "interval")
        yield f"Block times do not heed airport limits, and {over} would be over. {crowded[0]}"


def _quality(result: Result) -> str:
    if result.summary["status"] == "optimal":
        return "This plan is optimal."
    gap = result.summary["gap"]
    return "" if gap is None else f"No plan for these levels can earn over {gap:.2%} more."


SECTIONS = (SERVICE, BLOCK_TIMES, PROFIT, replace(CHANGES, title="Who is affected"), BANKS)
BLOCKTIME = Presentation(_title, SECTIONS, _figures, _notes, _quality)
