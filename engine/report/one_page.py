"""The page that opens a de-peaking report: all that management needs to decide, on one sheet."""

from dataclasses import dataclass

from ..planning.depeak.figures import DepeakFigures
from ..planning.result import Result
from ..results.words import money
from .kinds.depeak import two_effects
from .notes import DAYS_A_YEAR, check_notes
from .sections.depeak import losers, overlay_item, range_item, waterfall_item
from .sections.items import Item
from .verdict import on_past_days, recommendation, what_gets_worse

CHART_HEIGHT = 175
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
    breaks = [*check_notes(result), *what_gets_worse(result), *on_past_days(result), losers(result)]
    return OnePage(
        recommendation(result), f"{two_effects(result)} {_annual(result)}", charts, range_item(result), breaks
    )


def _annual(result: Result) -> str:
    """Nothing where markets are estimated: a year of a guess is no business case."""
    figures = result.figures(DepeakFigures)
    daily = figures["net_against_published"]
    if daily is None or "markets" in figures["estimated"]:
        return ""
    amount = money(float(f"{daily * DAYS_A_YEAR:.2g}"), result.case.currency, True)
    return (
        f"With the savings, {DAYS_A_YEAR} such days come to about {amount}, with no allowance for weekdays or seasons."
    )
