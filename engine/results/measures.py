"""Tables that set the published day beside a plan, one measure a row."""

from collections.abc import Mapping

import polars as pl

from ..passengers.pricing import Accounts

PROFIT_MEASURES = {
    "revenue": ("Revenue", "money"),
    "cost": ("Cost", "money"),
    "profit": ("Profit", "money"),
    "passengers": ("Passengers", "passengers"),
    "spill": ("Spill", "passengers"),
    "load_factor": ("Load factor", "%"),
}


def side_by_side(
    measures: Mapping[str, tuple[str, str]],
    published: Mapping[str, float],
    plan: Mapping[str, float],
    currency: str = "",
    **labels: str,
) -> pl.DataFrame:
    """`measures` gives each figure's title and unit; `labels` become leading columns."""
    rows = []
    for name, (title, unit) in measures.items():
        before, after = (float(figures[name]) * (100 if unit == "%" else 1) for figures in (published, plan))
        rows.append(
            labels
            | {
                "measure": title,
                "unit": currency if unit == "money" else unit,
                "published": before,
                "plan": after,
                "change": after - before,
            }
        )
    return pl.DataFrame(rows)


def profit_table(static: Accounts, dynamic: Accounts, demand: str) -> pl.DataFrame:
    return side_by_side(PROFIT_MEASURES, static.figures, dynamic.figures, static.sales.day.case.currency, demand=demand)
