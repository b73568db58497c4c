"""Result tables as people read them: headings with units, and sensible rounding."""

import polars as pl

from ..results.words import label

MONEY_WORDS = {"revenue", "gain", "profit", "cost", "fare", "penalty", "savings", "net"}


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
    for column in table:
        if column.dtype == pl.Boolean:
            column = column.replace_strict({True: "yes", False: "no"}, default=None, return_dtype=pl.String)
        elif column.dtype.is_float():
            value = pl.col(column.name) * (100 if is_share(column.name) else 1)
            whole = (value.abs() >= 1000) | bool(MONEY_WORDS & set(column.name.split("_")))
            # Adding zero turns a rounded -0 into 0.
            column = table.select(pl.when(whole).then(value.round()).otherwise(value.round(1)) + 0.0).to_series()
        columns.append(column.alias(heading(column.name, currency)))
    return pl.DataFrame(columns)
