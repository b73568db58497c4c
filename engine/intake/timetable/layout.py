"""How a schedule is laid out for the eye: notes, headings and totals among the legs, and tables side by side."""

import re
from dataclasses import replace

import polars as pl

from ...case.parsing import ROW, Sheet
from ...case.problems import Findings
from ...case.values import ERROR_CELLS
from ...formats.tidying import TOTAL, without_notes
from ...formats.vocabulary import read_header, unnumbered
from . import cells
from .columns import ENDS, Columns
from .weekdays import NAMES

_HAS_CODE = r"^\w{3,4}$|\b[A-Z]{3,4}\b"
_WHICH_LEG = re.compile(r"(?i)^(leg[ _]?\d|outbound|inbound|return)[ _]+")
_NOT_FLOWN = re.compile(r"(?i)cancel|suspend|cargo|freight|code.?share")


def stacked(sheet: Sheet) -> Sheet:
    """Outbound and return, or Leg 1 and Leg 2, side by side under the same headers, as rows of one table."""
    uses: dict[str, list[str]] = {}
    for header in sheet.headers:
        uses.setdefault(_WHICH_LEG.sub("", unnumbered(header)), []).append(header)
    repeated = {name: headers for name, headers in uses.items() if len(headers) > 1}
    fields = {field for name in repeated for field in read_header(name).fields}
    counts = {len(headers) for headers in repeated.values()}
    if not {"flight", "departure"} <= fields or not fields & {"origin", "route"} or len(counts) > 1:
        return sheet
    shared = [sheet.cells[ROW], *(sheet.cells[headers[0]] for headers in uses.values() if len(headers) == 1)]
    blocks = []
    for n in range(counts.pop()):
        own = pl.DataFrame([sheet.cells[headers[n]].alias(name) for name, headers in repeated.items()])
        is_filled = own.select(pl.any_horizontal(pl.all().is_not_null())).to_series()
        blocks.append(own.with_columns(shared).filter(is_filled))
    return replace(sheet, cells=pl.concat(blocks).sort(ROW, maintain_order=True))


def only_legs(sheet: Sheet, columns: Columns, findings: Findings) -> Sheet:
    """Without the rows that lack a pair of airports, and are either a total or have neither flight nor time."""
    has_airports = _has_airports(sheet, columns)
    if has_airports.all():
        return sheet
    last_leg = max(sheet.cells.filter(has_airports)[ROW].tail(1), default=0)
    is_dated = bool(columns.weekdays or {"date", "days"} & columns.headers.keys())
    notes = {}
    for row in sheet.cells.filter(~has_airports).iter_rows(named=True):
        texts = [row[header] for header in sheet.headers if row[header]]
        flight, departure = (row.get(columns.headers.get(name, "")) or "" for name in ("flight", "departure"))
        is_leg = cells.is_designator(flight) or cells.is_number(flight) or cells.is_time(departure)
        if (is_leg or set(texts) & set(ERROR_CELLS)) and not any(map(TOTAL.fullmatch, texts)):
            continue
        notes[row[ROW]] = text = " ".join(texts)
        if row[ROW] < last_leg and (_NOT_FLOWN.search(text) or (_names_a_day(text) and not is_dated)):
            message = "This heading seems to say when, or whether, the rows below fly."
            remedy = "Say so in a column on every row, or keep only the rows that fly and remove the heading."
            findings.error(sheet.file, message, remedy, row[ROW], value=text)
    return without_notes(sheet, notes, findings)


def _has_airports(sheet: Sheet, columns: Columns) -> pl.Series:
    if "route" in columns.headers:
        routes = sheet.cells[columns.headers["route"]]
        return routes.is_in([text for text in routes.drop_nulls().unique() if cells.route_in(text)]).fill_null(False)
    origin, destination = (sheet.cells[columns.headers[end]].str.contains(_HAS_CODE) for end in ENDS)
    return (origin & destination).fill_null(False)


def _names_a_day(text: str) -> bool:
    return text.lower().startswith(NAMES) or cells.is_date(text)
