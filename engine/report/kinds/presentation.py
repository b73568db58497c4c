"""What a question says about how its results are shown, and the parts that several use."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from ...planning.result import Result
from ...results.words import counted, money
from ..sections.items import Section

Figure = tuple[str, str]


def _optimal_or_nothing(result: Result) -> str:
    return "This plan is optimal." if result.summary["status"] == "optimal" else ""


def _as_money(value: float, settings: Any, currency: str) -> str:
    return money(value, currency, True)


@dataclass(frozen=True)
class Presentation:
    title: Callable[[Any], str]
    """From the settings: a run's name until the user gives it one."""
    sections: tuple[Section, ...]
    figures: Callable[[Result], Iterable[Figure]] = lambda _: ()
    """Shown large, under the headline."""
    notes: Callable[[Result], Iterable[str]] = lambda _: ()
    quality: Callable[[Result], str] = _optimal_or_nothing
    """How good the plan is known to be. It is called optimal only when that is proven."""
    progress: Callable[[float, Any, str], str] = _as_money
    """The best value so far, given with the settings and the currency."""


def gain_and_moves(result: Result) -> Iterator[Figure]:
    summary, currency = result.summary, result.case.currency
    yield "Expected gain", money(summary["gain"], currency, True)
    if summary.get("realized_gain") is not None:
        yield "Realized gain", money(summary["realized_gain"], currency, True)
    yield "Legs re-timed", f"{summary['retimed']:,} of {summary['legs']:,}"


def bound_text(result: Result) -> str:
    summary, currency = result.summary, result.case.currency
    optimal = summary["status"] == "optimal"
    gain = f"Expected gain {money(summary['gain'], currency)}"
    if optimal and not getattr(result.settings, "change_cost", 0):
        return f"{gain}. This is optimal: no plan can gain more."
    if summary["gain_bound"] is None:
        text = f"{gain}; the most that any plan could gain has not been worked out."
    else:
        text = f"{gain}; no plan can gain more than {money(summary['gain_bound'], currency)}."
    return f"{text} Counting the change cost, this plan is optimal." if optimal else text


def history_notes(result: Result) -> Iterator[str]:
    summary = result.summary
    if summary.get("fitted_days", "none") != "none":
        yield f"Fitted on {summary['fitted_days']}. Held out: {summary['held_out_days']}."
    if summary.get("legs_borrowing"):
        yield (
            f"{counted(summary['legs_borrowing'], 'leg')} borrowed some days' delays "
            "from the same route, airport or hour; "
            f"{summary['legs_with_little_history']:,} of them have little or no history of their own."
        )
