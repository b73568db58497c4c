"""The schedule's times as local minutes from the case's date."""

import datetime as dt
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import polars as pl

from ..case.arrays import Flags, Floats, Ints
from ..case.clocks import DAY, Clocks
from ..case.links import Draft
from ..case.parsing import Sheet
from ..case.values import date_order, read_time
from ..case.zones import offset_of_letters
from .plausible import Blocks, check_blocks
from .timetable.local_dates import LATER


class End(NamedTuple):
    """One end of every leg."""

    airport: Ints
    written: Ints
    utc: Ints
    stated: Flags
    """Written with an offset, rather than on the airport's clock."""
    dated: Flags
    """Written with its day."""


def settle_times(draft: Draft, sheet: Sheet, date: dt.date, offsets: Mapping[str, int]) -> None:
    """Converts UTC and stated offsets, and puts each arrival on its day."""
    schedule, airports = (draft.tables["schedule"], draft.tables["airports"].drop_nulls(["airport", "timezone"]))
    zones: dict[str, str] = dict(airports.select("airport", "timezone").iter_rows())
    has_arrivals = "arrival" in sheet.cells
    usable = (
        schedule["origin"].is_in(list(zones)) & schedule["destination"].is_in(list(zones))
        & schedule["departure"].is_not_null()
        & (schedule["arrival"] if has_arrivals else sheet.cells["duration"]).is_not_null()
    ).fill_null(False)  # fmt: skip
    if not usable.any():
        return
    legs, texts = schedule.filter(usable), sheet.cells.filter(usable)
    clocks, rows = Clocks(list(zones.values()), date), {code: row for row, code in enumerate(zones)}
    origin, destination = (np.array([rows[code] for code in legs[end]]) for end in ("origin", "destination"))
    later = texts[LATER].to_numpy() * DAY if LATER in texts else 0

    def end(column: str, airport: Ints) -> End:
        written = legs[column].to_numpy() + later
        offset, dated = _as_written(texts[column], airport, list(zones.values()), offsets.get(column), date)
        stated = ~np.isnan(offset)
        utc = np.where(stated, written - np.nan_to_num(offset).astype(int), clocks.utc(airport, written))
        return End(airport, written, utc, stated, dated)

    leaves = end("departure", origin)
    if has_arrivals:
        lands = end("arrival", destination)
        block, otherwise = _arrival(leaves, lands, clocks) - leaves.utc, _on_other_clocks(leaves, lands, clocks)
    else:
        block = otherwise = texts["duration"].to_numpy()
    check_blocks(Blocks(legs, texts, block, otherwise, bool(leaves.stated.any())), zones, date, draft)
    if usable.all():
        draft.change(
            "schedule",
            pl.Series("departure", clocks.local(origin, leaves.utc)),
            pl.Series("arrival", clocks.local(destination, leaves.utc + block)),
        )


def _as_written(
    cells: pl.Series, airport: Ints, zones: list[str], offset: int | None, date: dt.date
) -> tuple[Floats, Flags]:
    """Each time's stated offset (NaN if it is local), and whether its day is given."""
    order = date_order(cells.unique())
    times = {text: read_time(text, order) for text in cells.unique()}
    offsets, dated = [], []
    for text, at in zip(cells, airport.tolist(), strict=True):
        time = times[text]
        if time.letters:
            offsets.append(offset_of_letters(time.letters, zones[at], date))
        else:
            offsets.append(offset if time.offset is None else time.offset)
        dated.append(time.date is not None or (time.days is not None and not text.startswith("24")))
    return np.array(offsets, dtype=float), np.array(dated)


def _arrival(leaves: End, lands: End, clocks: Clocks) -> Ints:
    """In UTC. Without its day, an arrival is the first such time after the departure."""
    next_local = clocks.utc(lands.airport, clocks.first_after(lands.airport, lands.written, leaves.utc))
    next_stated = leaves.utc + (lands.utc - leaves.utc - 1) % DAY + 1
    return np.where(lands.dated, lands.utc, np.where(lands.stated, next_stated, next_local))


def _on_other_clocks(leaves: End, lands: End, clocks: Clocks) -> Ints:
    """The block times if the times read as local were UTC, and those read as UTC were local."""
    as_local = clocks.utc(lands.airport, lands.written) - clocks.utc(leaves.airport, leaves.written)
    return np.where(leaves.stated, as_local, lands.written - leaves.written) % DAY
