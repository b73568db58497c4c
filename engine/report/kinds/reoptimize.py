"""How a re-optimization is shown."""

from collections.abc import Iterator

from ...planning.reoptimize import ReoptimizeFigures
from ...planning.result import Result
from ...planning.settings import ReoptimizeSettings
from ...results.passengers import disagreement
from ...results.words import counted, money
from ..sections.banks import BANKS
from ..sections.packages import PACKAGES, package_notes
from ..sections.schedule import CHANGES, CONNECTIONS, NETWORK, PROFIT, ROTATIONS
from .presentation import Figure, Presentation, bound_text, gain_and_moves


def _title(settings: ReoptimizeSettings) -> str:
    return f"Re-optimization at {counted(settings.dbd, 'day')}"


def _figures(result: Result) -> Iterator[Figure]:
    figures = result.figures(ReoptimizeFigures)
    yield from gain_and_moves(result)
    yield "Types changed", f"{figures['refleeted']:,}"
    if figures.get("passengers") == "mix":
        yield "If passengers choose", money(figures["choice_gain"], figures["currency"], True)
    if figures.get("passengers") == "choice":
        yield "If passengers take any flight", money(figures["mix_gain"], figures["currency"], True)


def _notes(result: Result) -> Iterator[str]:
    figures = result.figures(ReoptimizeFigures)
    yield from package_notes(result)
    yield from disagreement(figures)
    if figures["realized_gain"] is not None:
        realized = money(figures["realized_gain"], figures["currency"], True)
        yield f"Realized gain, on demand as it turned out: {realized}."
    if figures.get("mends"):
        yield "The plan also mends what the earlier plan broke for passengers or crews. The gain is after that cost."
    if figures.get("every_move_pays") is False:
        yield "There was no time to check that every re-timing pays its change cost."


def _quality(result: Result) -> str:
    figures = result.figures(ReoptimizeFigures)
    if figures["gain_bound"] is None and figures["status"] == "manual":
        return ""
    if figures["gain_bound"] is None and figures["status"] != "optimal" and figures.get("passengers") == "choice":
        return (
            "This is the best plan found. With passengers who choose, the most that any plan could gain is not known."
        )
    return bound_text(result)


SECTIONS = (PACKAGES, BANKS, CONNECTIONS, PROFIT, CHANGES, NETWORK, ROTATIONS)
REOPTIMIZE = Presentation(_title, SECTIONS, _figures, _notes, _quality)
