"""The result for one limit: its tables and its summary."""

from collections.abc import Mapping
from typing import NamedTuple

import polars as pl

from ...delays.scenarios import Scenarios
from ...passengers.both_ways import BothWays
from ...passengers.pricing import Accounts
from ...results.breakdown import breakdown_tables
from ...results.changes import broken_pairings, change_reasons, change_table
from ...results.checks import check_tables
from ...results.connections import connection_tables
from ...results.hubs import HUB_MEASURES, NETWORK_MEASURES, hub_figures, network_figures
from ...results.losers import market_table
from ...results.measures import profit_table, side_by_side
from ...rules.book import Rules
from ...rules.check import require_legal
from ...solve.watch import Watch
from ..result import Result, base_summary, status_of
from .business_case import range_table, steps_table
from .candidates import Candidates
from .headline import headline
from .punctuality import punctuality_table
from .question import Question
from .reasons import saving_reasons
from .savings import GATES

SECONDS_FOR_TABLES = 0.3


class Proofs(NamedTuple):
    """What the searches proved: that each plan is optimal, a bound on the profit, that no limit is lower."""

    optimal: bool = False
    profit_bound: float | None = None
    lowest: bool | None = None


def seconds_to_describe(pricing: BothWays, plans: int) -> float:
    """Two plans are priced in several ways, and any others once."""
    return SECONDS_FOR_TABLES + pricing.seconds_needed * (2 + plans / 4)


def describe(
    candidates: Candidates,
    point: int | None,
    days: Scenarios | None,
    watch: Watch,
    proofs: Proofs,
    curve: Mapping[str, pl.DataFrame],
) -> Result:
    """`point` is the limit. For None, the result is the plan with no new limit, under one that does not bind."""
    question, chosen = candidates.question, candidates.within(point)
    limit = point or max(candidates.published.peak, chosen.peak)
    day, settings, rules = question.day, question.settings, question.rules(limit)
    static, dynamic = candidates.published.accounts, chosen.accounts
    plan = require_legal(day, rules, chosen.plan)
    both_ways, compared = candidates.pricing.figures(plan), candidates.compared(chosen)
    savings = compared.table()
    tables = {
        "savings": savings,
        "business_case": steps_table(candidates.free.accounts, dynamic, savings),
        "range": range_table(candidates, chosen, both_ways, days),
        **curve,
        **_plan_tables(question, rules, static, dynamic),
    }
    if days:
        tables["punctuality"] = punctuality_table(static, dynamic, days)
    summary = base_summary(day, plan, settings, watch, status_of(watch, proofs.optimal)) | {
        "hubs": question.hub_names,
        "limit": limit,
        "interval": settings.interval,
        "lowest_proven": proofs.lowest,
        "published_peak": candidates.published.peak,
        "plan_peak": chosen.peak,
        "static_profit": static.profit,
        "plan_profit": dynamic.profit,
        "gain": dynamic.profit - static.profit,
        "gain_bound": None if proofs.profit_bound is None else proofs.profit_bound - static.profit,
        "free_gain": candidates.free.profit - static.profit,
        **compared.figures(),
        "break_even_gate_cost": compared.break_even(GATES),
        **both_ways,
    }
    summary["headline"] = headline(Result(day.case, settings, plan, summary, tables))
    return Result(day.case, settings, plan, summary, tables)


def _plan_tables(question: Question, rules: Rules, static: Accounts, dynamic: Accounts) -> dict[str, pl.DataFrame]:
    day, plan = question.day, dynamic.plan
    return {
        "hubs": _hub_table(question, static, dynamic),
        "changes": change_table(day, plan, change_reasons(rules, static, dynamic, saving_reasons(question, plan))),
        "profit": profit_table(static, dynamic, "expected"),
        **connection_tables(static, dynamic),
        **breakdown_tables(static, dynamic),
        "market_changes": market_table(static, dynamic),
        **check_tables(day, rules, plan),
        "broken_pairings": broken_pairings(day, plan),
    }


def _hub_table(question: Question, static: Accounts, dynamic: Accounts) -> pl.DataFrame:
    day, parts = question.day, []
    for hub in question.hubs:
        before, after = (hub_figures(accounts, hub, question.settings.interval) for accounts in (static, dynamic))
        parts.append(side_by_side(HUB_MEASURES, before, after, airport=day.airports[hub]))
    before, after = (network_figures(day, accounts.plan, question.hubs) for accounts in (static, dynamic))
    return pl.concat([*parts, side_by_side(NETWORK_MEASURES, before, after, airport="All")])
