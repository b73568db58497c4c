"""Tables that show all of their text: a grid where everything fits, and otherwise a table that wraps."""

import html
from pathlib import Path

import polars as pl
import streamlit as st

from engine.report.tables import cell_text

PAGE_LETTERS, COLUMN_LETTERS = 125, 4
"""A page 1280 wide has room for about so many letters in a grid's row, and a column's margins take so many."""
LONGEST_IN_GRID = 45
MOST_ROWS_UNSCROLLED = 16
MOST_ROWS_WRAPPED = 1000
"""More would be slow to draw. The download has them all."""
STYLE = Path(__file__).with_name("tables.css")


def show_table(shown: pl.DataFrame) -> None:
    if _fits_a_grid(shown):
        numbers = [column.name for column in shown if column.dtype.is_numeric()]
        st.dataframe(
            shown,
            height="content" if shown.height <= MOST_ROWS_UNSCROLLED else "auto",
            hide_index=True,
            column_config={name: st.column_config.NumberColumn(format="localized") for name in numbers},
            placeholder="",
        )
        return
    st.html(f"<style>{STYLE.read_text('utf-8')}</style>{wrapping_table(shown.head(MOST_ROWS_WRAPPED))}")
    if shown.height > MOST_ROWS_WRAPPED:
        st.caption(f"These are the first {MOST_ROWS_WRAPPED:,} of {shown.height:,} rows.")


def wrapping_table(shown: pl.DataFrame) -> str:
    """As HTML, in which users' text stays text."""
    kinds = [_kind(column) for column in shown]

    def row(tag: str, values: tuple | list) -> str:
        cells = zip(kinds, values, strict=True)
        return "".join(f'<{tag} class="{kind}">{html.escape(cell_text(value))}</{tag}>' for kind, value in cells)

    body = "".join(f"<tr>{row('td', values)}</tr>" for values in shown.iter_rows())
    scrolls = " scrolls" * (shown.height > MOST_ROWS_UNSCROLLED)
    table = f"<table><thead><tr>{row('th', shown.columns)}</tr></thead><tbody>{body}</tbody></table>"
    return f'<div class="wrapping{scrolls}" tabindex="0">{table}</div>'


def _kind(column: pl.Series) -> str:
    return "number" if column.dtype.is_numeric() else "long" if _longest(column) > LONGEST_IN_GRID / 2 else "short"


def _longest(column: pl.Series) -> int:
    return int(column.cast(pl.String).str.len_chars().fill_null(0).to_numpy().max(initial=0))


def _fits_a_grid(shown: pl.DataFrame) -> bool:
    """A grid can be sorted and searched, but cuts off what is too wide."""
    widths = [max(_longest(column), len(column.name)) for column in shown]
    return max(widths, default=0) <= LONGEST_IN_GRID and sum(widths) + COLUMN_LETTERS * len(widths) <= PAGE_LETTERS
