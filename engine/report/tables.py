"""Result tables as people read them: headings with units, and sensible rounding."""

import polars as pl

from ..results.words import label

MONEY_WORDS = {"revenue", "gain", "profit", "cost", "fare", "penalty", "savings", "net"}
PASSENGER_WORDS = {"passengers", "spill", "booked", "seats", "misconnected", "rebooked"}
PASSENGER_UNITS = ("passengers", "a day")
"""In a table with a measure to a row, the units of those that count people."""


def is_share(column: str) -> bool:
    return bool({"share", "level"} & set(column.split("_")))


def heading(column: str, currency: str) -> str:
    words = column.split("_")
    if not column.islower():
        return column  # already a heading, or a user's own name
    if is_share(column):
        return f"{label('_'.join(words[:-1] if words[-1] == 'share' and len(words) > 1 else words))} (%)"
    if words[-1] in ("minutes", "passengers") and words[0] in ("shift", "slack", "mean", "window"):
        return f"{label('_'.join(words[:-1]))} ({words[-1]})"
    return (
        f"{label(column)} ({currency})"
        if MONEY_WORDS & set(words)
        else label(column).replace("DBD", "Days before departure")
    )


def presented(table: pl.DataFrame, currency: str) -> pl.DataFrame:
    columns = []
    of_passengers = pl.col("unit").is_in(PASSENGER_UNITS) if "unit" in table.columns else pl.lit(False)
    if {"unit", "published", "plan", "change"} <= set(table.columns):
        # Rounded by itself, a change could differ by one from what the two figures beside it say.
        whole_change = pl.col("plan").round() - pl.col("published").round()
        table = table.with_columns(change=pl.when(of_passengers).then(whole_change).otherwise("change"))
    for column in table:
        if column.dtype == pl.Boolean:
            column = column.replace_strict({True: "yes", False: "no"}, default=None, return_dtype=pl.String)
        elif column.dtype.is_float():
            value = pl.col(column.name) * (100 if is_share(column.name) else 1)
            whole = (value.abs() >= 1000) | of_passengers | _is_whole(column.name)
            # Adding zero turns a rounded -0 into 0.
            column = table.select(pl.when(whole).then(value.round()).otherwise(value.round(1)) + 0.0).to_series()
        columns.append(column.alias(heading(column.name, currency)))
    return pl.DataFrame(columns)


def _is_whole(column: str) -> bool:
    """Money, and people: the forecast counts fractions of passengers, which no planner does."""
    words = set(column.split("_"))
    return bool(MONEY_WORDS & words or (PASSENGER_WORDS & words and not is_share(column)))


def cell_text(value: object) -> str:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return f"{value:,.12g}"
    return "" if value is None else str(value)
