"""The page that opens a de-peaking report: all that management needs to decide, on one sheet."""

from dataclasses import dataclass, replace

from ..planning.depeak.figures import DepeakFigures
from ..planning.result import Result
from ..results.words import money
from .kinds.depeak import two_effects
from .notes import DAYS_A_YEAR, check_notes
from .sections.depeak import losers, overlay_item, range_item, waterfall_item
from .sections.items import Item
from .verdict import on_past_days, recommendation, what_gets_worse

CHART_HEIGHT = 195
"""Two charts of this height leave room for the rest on a sheet of A4 or Letter."""


@dataclass(frozen=True, eq=False)
class OnePage:
    recommendation: str
    effects: str
    charts: tuple[Item, ...]
    range: Item
    breaks: list[str]


def one_page(result: Result) -> OnePage | None:
    """None for a result that is no business case."""
    if "business_case" not in result.tables:
        return None
    charts = overlay_item(result, result.figures(DepeakFigures)["hubs"][0]), waterfall_item(result)
    for item in charts:
        item.content.update_layout(height=CHART_HEIGHT, font_size=10, margin={"t": 18, "b": 30, "l": 55, "r": 5})
        item.content.update_layout(xaxis_title_font_size=10, yaxis_title_font_size=10)
    breaks = [*check_notes(result), *what_gets_worse(result), *on_past_days(result), losers(result)]
    effects, assumptions = f"{two_effects(result)} {_annual(result)}", range_item(result)
    if "net" in assumptions.content.columns:
        assumptions = replace(assumptions, content=assumptions.content.drop("limit_cost", "savings"))
    return OnePage(recommendation(result), effects, charts, assumptions, breaks)


def _annual(result: Result) -> str:
    """Of the smaller net. Nothing where markets are estimated: a year of a guess is no business case."""
    figures = result.figures(DepeakFigures)
    if figures["net"] is None or "markets" in figures["estimated"]:
        return ""
    daily = min(figures["net"], figures["net_against_published"] or 0)
    amount = money(float(f"{daily * DAYS_A_YEAR:.2g}"), result.case.currency, True)
    return f"Over {DAYS_A_YEAR} such days the limit nets about {amount}, with no allowance for weekdays or seasons."
