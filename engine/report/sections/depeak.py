"""The sections that make de-peaking a business case."""

import polars as pl

from ...planning.depeak.curve import point_name
from ...planning.depeak.figures import DepeakFigures
from ...planning.depeak.headline import per_interval
from ...planning.depeak.savings import GATES, TEAMS
from ...planning.result import Result
from ...results.words import counted, money
from ..figures.banks import bank_overlay
from ..figures.depeak import business_case_chart, connection_time_chart, trade_off_chart
from .items import Item, Section, View

SAVINGS_NOTE = (
    "Savings count from the plan with no new limit, as the cost does. Break-even is the unit cost above which the "
    "plan beats both that plan and the published day."
)
REPLAY_NOTE = (
    "Both schedules flown through the case's past days. Each flight keeps the delay of its own that it had, so "
    "shorter queues are not credited here. None of this is priced."
)


def curve_items(result: Result) -> tuple[Item, Item]:
    """The trade-off as a chart, and as a table."""
    curve, currency = result.tables["curve"], result.case.currency
    priced = curve["net"].is_not_null().all()
    note = "Each point is a plan. " + (
        "Net is savings less cost. A limit pays if its net is above zero and the published day's."
        if priced
        else "The savings are not priced."
    )
    named = curve.with_columns(limit=pl.Series(map(point_name, curve["limit"]))).rename({"limit": "point"})
    return (
        Item("What each limit costs and saves", trade_off_chart(curve, per_interval(result), currency), note),
        Item("The points", _without_empty_columns(named), "Gain is against the published day, before savings."),
    )


def point_text(result: Result, limit: int | None) -> str:
    point, currency = (
        result.tables["curve"].row(by_predicate=pl.col("limit").eq_missing(limit), named=True),
        result.case.currency,
    )
    today = dict(result.tables["savings"].select("resource", "published").iter_rows())
    net = "" if point["net"] is None else f" and nets {money(point['net'], currency, True)}"
    return (
        f"This plan costs {money(point['limit_cost'], currency)} a day{net}. It needs "
        f"{counted(point['gates'], 'gate')} ({today[GATES]:.0f} today) and "
        f"{counted(point['ground_teams'], 'ground team')} ({today[TEAMS]:.0f})."
    )


def overlay_item(result: Result, airport: str) -> Item:
    figures = result.figures(DepeakFigures)
    chart = bank_overlay(result.day, result.flown, airport, figures["limit"], figures.get("interval"))
    return Item(f"Banks at {airport}, before and after", chart)


def waterfall_item(result: Result) -> Item:
    end = "net" if result.figures(DepeakFigures)["net"] is not None else "the cost of the limit"
    chart = business_case_chart(result.tables["business_case"], result.case.currency)
    return Item(f"From connection revenue to {end}, against no new limit", chart)


def savings_item(result: Result) -> Item:
    savings = result.tables["savings"]
    if (savings["days_share"] == 1).all():
        savings = savings.drop("days_share")
    return Item("What it saves", _without_empty_columns(savings), SAVINGS_NOTE)


def range_item(result: Result) -> Item:
    return Item("The same plans under other assumptions", _without_empty_columns(result.tables["range"]))


def _without_empty_columns(table: pl.DataFrame) -> pl.DataFrame:
    return table.select(column for column in table if column.null_count() < len(column))


def losers(result: Result) -> str:
    change = result.tables["market_changes"]["revenue_change"].to_numpy()
    lost, won = change[change <= -0.5], change[change >= 0.5]
    return (
        f"Against the published day, revenue falls in {counted(len(lost), 'airport pair')}, by "
        f"{money(-lost.sum(), result.case.currency)} a day, and rises in {len(won):,}, by "
        f"{money(won.sum(), result.case.currency)}."
    )


def _business_case(result: Result, view: View) -> list[Item]:
    banks = [overlay_item(result, hub) for hub in result.figures(DepeakFigures)["hubs"]]
    return [*banks, waterfall_item(result), savings_item(result), range_item(result)]


def _who_loses(result: Result, view: View) -> list[Item]:
    tables, hubs = result.tables, result.figures(DepeakFigures)["hubs"]
    at_hubs = tables["connections"].filter(pl.col("via").is_in(hubs))
    times = connection_time_chart(at_hubs) if at_hubs.height else at_hubs
    items = [
        Item("Connection times, before and after", times, "At the hubs that are de-peaked.", "Nobody connects there."),
        Item("Markets, the largest loss first", tables["market_changes"], losers(result), "No market changes."),
    ]
    if "punctuality" in tables:
        items.append(Item("Punctuality and missed connections", tables["punctuality"], REPLAY_NOTE))
    return items


TRADE_OFF = Section("Trade-off", lambda result, _: list(curve_items(result)), needs="curve")
BUSINESS_CASE = Section("Business case", _business_case, needs="savings")
WHO_LOSES = Section("Who loses", _who_loses, needs="market_changes")
