"""How de-peaking is shown."""

from collections.abc import Iterator

from ...planning.depeak.figures import DepeakFigures
from ...planning.depeak.headline import per_interval
from ...planning.result import Result
from ...planning.settings import DepeakSettings
from ...planning.settings.depeak import CURVE, LOWEST
from ...results.passengers import disagreement
from ...results.words import listed, money
from ..sections.banks import BANKS
from ..sections.depeak import BUSINESS_CASE, TRADE_OFF, WHO_LOSES
from ..sections.schedule import CHANGES, CONNECTIONS, NETWORK, PROFIT, ROTATIONS
from ..verdict import on_past_days, rates_used, recommendation, what_gets_worse
from .presentation import Figure, Presentation, bound_text, gain_and_moves


def _title(settings: DepeakSettings) -> str:
    endings: dict[int | str, str] = {LOWEST: " to the lowest limit", CURVE: ": the trade-off"}
    return f"De-peaking {listed(list(settings.hubs))}{endings.get(settings.limit, f' to {settings.limit}')}"


def _figures(result: Result) -> Iterator[Figure]:
    figures, currency = result.figures(DepeakFigures), result.case.currency
    yield f"Peak {per_interval(result)}", f"{figures['published_peak']} → {figures['plan_peak']}"
    if "limit_cost" not in figures:
        yield from gain_and_moves(result)
        return
    yield "Cost of the limit", money(figures["limit_cost"], currency)
    yield "Savings", "not priced" if figures["savings"] is None else money(figures["savings"], currency)
    if figures["net"] is not None:
        yield "Net a day", money(figures["net"], currency, True)
    elif figures["break_even_gate_cost"] is not None:
        yield "Break-even, a gate a day", money(figures["break_even_gate_cost"], currency)


def two_effects(result: Result) -> str:
    figures, currency = result.figures(DepeakFigures), result.case.currency
    net = figures["net_against_published"]
    with_savings = "" if net is None else f" ({money(net, currency, True)} with its savings)"
    return (
        f"Against the published day, the plan's expected gain is {money(figures['gain'], currency, True)} a day"
        f"{with_savings}; with no new limit it would be {money(figures['free_gain'], currency, True)}."
    )


def _notes(result: Result) -> Iterator[str]:
    figures = result.figures(DepeakFigures)
    if "limit_cost" not in figures:
        yield "This gain includes re-timing that needs no limit. Run it again to see what the limit itself costs."
        return
    yield recommendation(result)
    yield from rates_used(result)
    yield two_effects(result)
    if (proven := figures["lowest_proven"]) is not None:
        lowest = result.tables["curve"]["limit"][-1] if "curve" in result.tables else figures["limit"]
        known = "that these shifts allow" if proven else "found in the time"
        yield f"The lowest limit {known} is {lowest}."
    yield from what_gets_worse(result)
    yield from on_past_days(result)
    yield from disagreement(result.summary)


def _quality(result: Result) -> str:
    if result.summary["gain_bound"] is not None:
        return bound_text(result)
    return "This plan is optimal." if result.summary["status"] == "optimal" else ""


SECTIONS = (TRADE_OFF, BUSINESS_CASE, BANKS, WHO_LOSES, CONNECTIONS, PROFIT, CHANGES, NETWORK, ROTATIONS)
DEPEAK = Presentation(_title, SECTIONS, _figures, _notes, _quality)
