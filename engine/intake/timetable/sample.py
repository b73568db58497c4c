"""A look at the values under each header."""

from collections import Counter
from functools import cached_property

import polars as pl

from ...case.parsing import ROW, Sheet
from ...case.values import ERROR_CELLS, MISSING
from ...formats.vocabulary import read_header
from .cells import Test

MOST_ROWS_SEEN = 300
MOST_TEXTS_SEEN = 5000


class Sample:
    """Some rows from all over a sheet, without its notes and totals, which are mostly empty."""

    def __init__(self, sheet: Sheet) -> None:
        self._cells = sheet.cells
        self._values: dict[str, Counter[str]] = {}

    @cached_property
    def _is_full(self) -> pl.Series:
        filled = pl.sum_horizontal(pl.exclude(ROW).is_not_null())
        return self._cells.select(filled > filled.max() / 2).to_series()

    @cached_property
    def _rows(self) -> pl.DataFrame:
        rows = self._is_full.arg_true()
        return self._cells[rows.gather_every(1 + len(rows) // MOST_ROWS_SEEN)]

    def values(self, header: str) -> Counter[str]:
        if header not in self._values:
            texts = self._rows[header].drop_nulls()
            if texts.is_empty():
                texts = self._cells[header].drop_nulls().head(MOST_ROWS_SEEN)
            self._values[header] = Counter(t for t in texts if t.lower() not in MISSING and t not in ERROR_CELLS)
        return self._values[header]

    def share(self, header: str, test: Test) -> float:
        """The share of the column's filled cells that pass the test."""
        values = self.values(header)
        return sum(count for text, count in values.items() if test(text)) / max(values.total(), 1)

    def varies(self, header: str) -> bool:
        """Over all the rows but notes, since a flag may be set on a few only."""
        return self._cells[header].filter(self._is_full).n_unique() > 1

    def words(self, header: str) -> list[str]:
        """The column's different texts, from all rows, that have a word in them."""
        texts = self._cells[header].filter(self._is_full).drop_nulls().unique()
        return texts.filter(texts.str.contains("[A-Za-z]{3}")).head(MOST_TEXTS_SEEN).to_list()

    def has_header_for(self, meaning: str) -> bool:
        return any(meaning in read_header(header).meanings for header in self._cells.columns)

    def same(self, headers: list[str]) -> bool:
        return all(self._cells[header].equals(self._cells[headers[0]], check_names=False) for header in headers)
