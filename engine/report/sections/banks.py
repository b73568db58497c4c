"""A hub's banks, before and after."""

import polars as pl

from ...planning.result import Result
from ..figures import banks
from ..glossary import TERMS
from .items import Item, Section, View


def _banks(result: Result, view: View) -> list[Item]:
    day, summary = result.day, result.summary
    at_hub = view.airport in summary.get("hubs", ())
    limit, interval = (summary["limit"], summary.get("interval")) if at_hub else (None, None)
    plans = {"Published": day.published, "Plan": result.flown}
    chart = banks.bank_chart({name: (day, plan) for name, plan in plans.items()}, view.airport, limit, interval)
    items = [Item(f"Banks at {view.airport}", chart, TERMS["Bank"])]
    if "hubs" in result.tables:
        table = result.tables["hubs"].filter(pl.col("airport").is_in([view.airport, "All"]))
        items.append(Item(f"What changes at {view.airport}", table, TERMS["Gates needed"]))
        items.append(Item(f"Aircraft on the ground at {view.airport}", banks.ground_chart(day, plans, view.airport)))
    return items


BANKS = Section("Banks", _banks, "airport")
