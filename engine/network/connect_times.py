"""The shortest connection between two legs, from `connect_times` and the airports' own minimum."""

from typing import Any

import numpy as np
import polars as pl

from ..case.arrays import Flags, Ints
from ..case.case import Case
from ..case.reference import airport_record

MATCHED_ON = ("kind", "origin", "destination", "arriving", "departing")
NO_ROW = -1


def countries(case: Case) -> dict[str, str | None]:
    stated = case.airports.select("airport", pl.col("country").str.to_uppercase()).iter_rows()
    return {code: country or (airport_record(code) or {}).get("country") for code, country in stated}


class ConnectTimes:
    """Legs that match the same rows form a class, so that a look-up is one index into a small table."""

    def __init__(self, case: Case) -> None:
        # In this order, a row that matches on more columns, or is longer, overwrites the others.
        rows = case.connect_times.sort(pl.sum_horizontal(pl.col(MATCHED_ON).is_not_null()), "minutes")
        legs = case.schedule.with_columns(kind=_kinds(case))
        arriving = _matches(
            rows, legs, destination="airport", origin="origin", flight="arriving", kind=pl.col("kind").str.head(1)
        )
        departing = _matches(
            rows, legs, origin="airport", destination="destination", flight="departing", kind=pl.col("kind").str.tail(1)
        )
        inbound, self._inbound_class = np.unique(arriving, axis=0, return_inverse=True)
        outbound, self._outbound_class = np.unique(departing, axis=0, return_inverse=True)
        self._minutes = np.full((len(inbound), len(outbound)), NO_ROW, dtype=np.int16)
        for row, minutes in enumerate(rows["minutes"]):
            self._minutes[np.ix_(inbound[:, row], outbound[:, row])] = minutes

    def between(self, first: Any, second: Any, usual: Ints) -> Ints:
        stated = self._minutes[self._inbound_class[first], self._outbound_class[second]]
        return np.where(stated == NO_ROW, usual, stated)


def _kinds(case: Case) -> pl.Series:
    """d for a leg that stays in one country, else i. One with an end in no known country counts as domestic."""
    country = countries(case)
    ends = ({country[origin], country[to]} for origin, to in case.schedule.select("origin", "destination").iter_rows())
    return pl.Series(["i" if len(both - {None}) > 1 else "d" for both in ends])


def _matches(rows: pl.DataFrame, legs: pl.DataFrame, **wanted: str | pl.Expr) -> Flags:
    """Leg by row: whether the leg has, in each named column, what the row asks for. An empty cell asks nothing."""
    matches = np.ones((legs.height, rows.height), dtype=bool)
    for asked in rows.select(**wanted):
        has = legs[asked.name].to_numpy().astype(str)
        matches &= asked.is_null().to_numpy() | (has[:, None] == asked.fill_null("").to_numpy().astype(str))
    return matches
