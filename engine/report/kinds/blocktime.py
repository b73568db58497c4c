"""How block times are shown."""

from collections.abc import Iterator
from dataclasses import replace

from ...delays.shrinking import ENOUGH
from ...planning.blocktime.figures import BlocktimeFigures
from ...planning.blocktime.tables import ON_TIME_MEASURE
from ...planning.result import Result
from ...planning.settings import BlocktimeSettings
from ...results.words import counted, listed, money
from ..sections.banks import BANKS
from ..sections.blocktime import BLOCK_TIMES, CONNECTIONS, SERVICE
from ..sections.schedule import CHANGES, PROFIT
from .presentation import Figure, Presentation, gain_and_moves, history_notes


def _title(settings: BlocktimeSettings) -> str:
    if settings.keep_profit is None:
        return f"Block times for {settings.on_time:.0%} on time"
    return f"Best service for {settings.keep_profit:.0%} of profit"


def _figures(result: Result) -> Iterator[Figure]:
    figures = result.figures(BlocktimeFigures)
    if "cash_gain" not in figures:  # saved by an earlier release
        yield "On time, each leg", f"{figures['on_time']:.0%}"
        yield "Connections made", f"{figures['connections']:.0%}"
        yield from gain_and_moves(result)
        return
    yield "On time", f"{figures['published_on_time']:.0%} → {figures['plan_on_time']:.0%}"
    yield "Connections made", f"{figures['published_connections']:.0%} → {figures['plan_connections']:.0%}"
    yield "Expected gain", money(figures["cash_gain"], figures["currency"], True)
    if round(figures["paper_saving"]):
        yield "Saved only on paper", money(figures["paper_saving"], figures["currency"])
    yield "Legs changed", f"{figures['changed']:,} of {figures['legs']:,}"


def _notes(result: Result) -> Iterator[str]:
    figures, settings = result.figures(BlocktimeFigures), result.settings
    assert isinstance(settings, BlocktimeSettings)
    on_time, made = figures["on_time"], figures["connections"]
    yield f"The levels for each leg are {on_time:.0%} on time and {made:.0%} of connections made."
    if settings.keep_profit and figures.get("legs_lengthened") == 0 and not settings.cut_blocks:
        yield "No block time could be lengthened at this profit. Keep a lower share of it, or allow cuts."
    yield from _evidence(result)
    if crowded := figures["crowded_intervals"]:
        over = counted(len(crowded), "interval")
        yield f"This plan, from an earlier release, is over the airport limits in {over}. {crowded[0]}"


def _evidence(result: Result) -> Iterator[str]:
    """What the promise rests on."""
    figures = result.figures(BlocktimeFigures)
    replayed = result.tables["punctuality"].filter(schedule="plan", measure=ON_TIME_MEASURE)
    if shares := [
        f"{share:.1%} on the {days} days" for days, share in replayed.select("days", "achieved_share").rows()
    ]:
        yield f"Replayed, flights on time are {listed(shares)}."
    yield from history_notes(result)
    if 0 < (days := figures.get("days_fitted", 0)) < ENOUGH:
        yield f"The fit has only {counted(days, 'day')}, whose weather is in every promise. Use a month or more."
    if figures["flights_left_out"]:
        yield f"The fit leaves out {counted(figures['flights_left_out'], 'canceled or diverted flight')}."
    if figures["legs_pooled"]:
        yield f"For lack of data, it judges {counted(figures['legs_pooled'], 'leg')} mostly by similar ones."


def _quality(result: Result) -> str:
    figures = result.figures(BlocktimeFigures)
    if figures["status"] == "optimal":
        if getattr(result.settings, "keep_profit", None) is not None:
            return "No better levels earn this profit."
        return "For these block times, the departures are optimal."
    sentences = []
    if not figures.get("converged", True):
        sentences.append("The search had not converged when it ended, so more time may find a better plan.")
    if figures["gap"] is not None:
        most = money(figures["gap"] * abs(figures["plan_profit"] - figures["penalty"]), figures["currency"])
        sentences.append(f"With these block times, other departures can earn at most {most} more after the penalty.")
    return " ".join(sentences)


SECTIONS = (SERVICE, BLOCK_TIMES, CONNECTIONS, PROFIT, replace(CHANGES, title="Who is affected"), BANKS)
BLOCKTIME = Presentation(_title, SECTIONS, _figures, _notes, _quality)
