"""One self-contained HTML file for a run or a comparison. It opens offline and prints."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import jinja2
import polars as pl
from plotly.offline import get_plotlyjs

from ..planning.result import Result
from .comparison import Named, comparison_headline, comparison_items, distinct_names
from .kinds import sections_of
from .notes import annual, assumptions, caveats, headline_figures, quality, title
from .one_page import OnePage, one_page
from .sections.items import Item, first_view
from .sections.schedule import NETWORK, ROTATIONS
from .tables import cell_text, presented

MOST_ROWS = 25
MOST_HUBS = 4
PAGE_WIDTH = 700


def html_report(result: Result) -> str:
    """The report of one run, as the text of an HTML file."""
    view, items = first_view(result), list[Item]()
    airports = (result.summary.get("hubs") or result.case.hubs)[:MOST_HUBS] or [view.airport]
    # These two need their filters to be read.
    for section in (section for section in sections_of(result) if section not in (NETWORK, ROTATIONS)):
        for airport in airports if section.control == "airport" else airports[:1]:
            items += section.items(result, replace(view, airport=airport))
    items.append(
        Item("Assumptions", pl.DataFrame(list(assumptions(result).items()), ["setting", "value"], orient="row"))
    )
    front = one_page(result)
    notes = [quality(result), "" if front else annual(result), *caveats(result)]
    if front:
        said, shown = " ".join([front.recommendation, front.effects, *front.breaks]), (*front.charts, front.range)
        notes = [note for note in notes if note not in said]
        items = [item for item in items if item.title not in {first.title for first in shown}]
    return _page(title(result.settings), result.headline, headline_figures(result), notes, items, [result], front)


def comparison_report(named: Named) -> str:
    """The report of several runs, each given with its name."""
    named = distinct_names(named)
    notes = [f"{name}. {result.headline}" for name, result in named]
    items = comparison_items(named, first_view(named[0][1]).airport)
    return _page("Comparison", comparison_headline(named), [], notes, items, [result for _, result in named])


def _page(
    name: str,
    headline: str,
    figures: list[tuple[str, str]],
    notes: list[str],
    items: list[Item],
    results: Sequence[Result],
    front: OnePage | None = None,
) -> str:
    environment = jinja2.Environment(loader=jinja2.FileSystemLoader(Path(__file__).parent), autoescape=True)
    return environment.get_template("report.html").render(
        title=name,
        cases=", ".join(dict.fromkeys(f"{result.case.name}, {result.case.date}" for result in results)),
        headline=headline,
        figures=figures,
        notes=list(filter(None, notes)),
        front=front,
        items=items,
        drawn=partial(_drawn, currency=results[0].case.currency),
        estimates=list(dict.fromkeys(estimate for result in results for estimate in result.estimates)),
        plotly=get_plotlyjs(),
    )


def _drawn(item: Item, currency: str) -> dict[str, Any]:
    drawn: dict[str, Any] = {"title": item.title, "note": item.note, "empty": item.empty}
    if not isinstance(item.content, pl.DataFrame):
        figure = item.content.update_layout(width=PAGE_WIDTH)
        return drawn | {
            "chart": figure.to_html(full_html=False, include_plotlyjs=False, config={"displayModeBar": False})
        }
    table = presented(item.content.head(MOST_ROWS), currency)
    rows = [[(cell_text(value), isinstance(value, int | float)) for value in row] for row in table.iter_rows()]
    headings = [(column.name, column.dtype.is_numeric()) for column in table]
    return drawn | {"headings": headings, "rows": rows, "more": max(item.content.height - MOST_ROWS, 0)}
