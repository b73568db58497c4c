"""The schedule's times as local minutes from the case's date."""

import datetime as dt
from contextlib import suppress

import numpy as np
import polars as pl

from ..case.clocks import DAY, Clocks
from ..case.links import Draft
from ..case.parsing import ROW, Sheet
from ..case.values import Time, Unreadable, date_order, read_time

LONGEST_BLOCK = 20 * 60


def settle_times(draft: Draft, sheet: Sheet, date: dt.date, utc_columns: frozenset[str]) -> None:
    """Converts UTC and stated offsets, and puts each arrival on its day."""
    schedule, airports = (draft.tables["schedule"], draft.tables["airports"].drop_nulls(["airport", "timezone"]))
    rows = {code: row for row, code in enumerate(airports["airport"])}
    usable = (
        schedule["origin"].is_in(list(rows)) & schedule["destination"].is_in(list(rows))
        & schedule["departure"].is_not_null() & schedule["arrival"].is_not_null()
    ).fill_null(False)  # fmt: skip
    if not usable.any():
        return
    legs, texts = schedule.filter(usable), sheet.cells.filter(usable)
    clocks = Clocks(airports["timezone"].to_list(), date)
    origin, destination = (np.array([rows[code] for code in legs[end]]) for end in ("origin", "destination"))
    utc, dated, stated = {}, {}, {}
    for column, airport in (("departure", origin), ("arrival", destination)):
        times, minutes = _as_written(texts[column]), legs[column].to_numpy()
        stated[column] = np.array([time.offset is not None or column in utc_columns for time in times])
        offsets = np.array([time.offset or 0 for time in times])
        utc[column] = np.where(stated[column], minutes - offsets, clocks.utc(airport, minutes))
        dated[column] = np.array(
            [
                time.date is not None or (time.days is not None and not t.startswith("24"))
                for time, t in zip(times, texts[column], strict=True)
            ]
        )
    departure = utc["departure"]
    next_local = clocks.utc(destination, clocks.first_after(destination, legs["arrival"].to_numpy(), departure))
    next_stated = departure + (utc["arrival"] - departure - 1) % DAY + 1
    arrival = np.where(dated["arrival"], utc["arrival"], np.where(stated["arrival"], next_stated, next_local))

    file, block = draft.files["schedule"], arrival - departure
    for n in np.flatnonzero((block <= 0) | (block > LONGEST_BLOCK)).tolist():
        length = f"take {block[n] // 60} h {block[n] % 60} min" if block[n] > 0 else "land before it leaves"
        message = f"With departure at {texts['departure'][n]}, this leg would {length}."
        remedy = "Check both times, their +1, and the airports' time zones; or say that the times are UTC."
        draft.findings.error(file, message, remedy, legs[ROW][n], "arrival", texts["arrival"][n])
    if usable.all():
        draft.change(
            "schedule",
            pl.Series("departure", clocks.local(origin, departure)),
            pl.Series("arrival", clocks.local(destination, arrival)),
        )


def _as_written(cells: pl.Series) -> list[Time]:
    order, times = date_order(cells.unique()), {}
    for text in cells.unique():
        with suppress(Unreadable):
            times[text] = read_time(text, order)
    return [times[text] for text in cells]
