"""Tables that show all of their text: wrapped, or as a grid where everything fits."""

import html
from pathlib import Path

import polars as pl
import streamlit as st

from engine.report.tables import cell_text

PAGE_WIDTH, LETTER_WIDTH, CELL_MARGINS = 940, 7.5, 24
"""In pixels: the room on a screen 1280 wide, a rather wide letter, and what a grid leaves beside a cell's text."""
LONG_TEXT = 22
"""Cells with more letters than this may wrap."""
MOST_ROWS_UNSCROLLED = 16
MOST_ROWS_WRAPPED = 1000
"""More would be slow to draw. The download has them all."""
STYLE = Path(__file__).with_name("tables.css")


def show_table(shown: pl.DataFrame) -> None:
    """Only a long table is worth a grid, which can be sorted and searched but cuts off whatever is too wide."""
    widths = {column.name: _width(column) for column in shown}
    if shown.height > MOST_ROWS_UNSCROLLED and sum(widths.values()) <= PAGE_WIDTH:
        columns = {
            column.name: st.column_config.NumberColumn(width=widths[column.name], format="localized")
            if column.dtype.is_numeric()
            else st.column_config.Column(width=widths[column.name])
            for column in shown
        }
        st.dataframe(shown, hide_index=True, column_config=columns, placeholder="")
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
    return "number" if column.dtype.is_numeric() else "long" if _longest(column) > LONG_TEXT else "short"


def _longest(column: pl.Series) -> int:
    return int(column.cast(pl.String).str.len_chars().fill_null(0).to_numpy().max(initial=0))


def _width(column: pl.Series) -> int:
    return round(LETTER_WIDTH * max(_longest(column), len(column.name)) + CELL_MARGINS)
