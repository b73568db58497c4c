"""Profit against the de-peaking limit, over several days. For one day, `depeak` draws the curve with its savings."""

from collections.abc import Sequence

import polars as pl

from ..case.case import Case
from ..case.problems import NoPlanError
from ..network.day import day_of
from ..network.plan import Plan
from ..passengers.pricing import price
from ..passengers.sales import planning_sales
from ..planning.depeak.answer import legal_starts, point_of
from ..planning.depeak.curve import limits_between, plans_by_limit, plans_table
from ..planning.depeak.question import Question
from ..planning.depeak.reaching import first_plan, flattest
from ..planning.depeak.searching import search_within
from ..planning.result import Result
from ..planning.settings import DepeakSettings, StudySettings
from ..planning.settings.depeak import LOWEST
from ..results.words import listed, money
from ..solve.watch import Watch
from .design import Chart, Done, Finding, Job, Outcome, day_name, means, outcome_table


def _settings(case: Case, study: StudySettings) -> DepeakSettings:
    """What the runs share. Each job gives its own limit."""
    return DepeakSettings(
        hubs=study.hubs or tuple((case.hubs or case.airports_by_traffic)[:1]),
        limit=LOWEST,
        shifts=study.shifts or DepeakSettings.shifts,
        change_cost=study.change_cost,
        passengers=study.passengers,
        seed=study.seed,
    )


def limit_jobs(cases: Sequence[Case], study: StudySettings) -> list[Job]:
    """For each day, from the tightest limit to none. Each run starts from the one before, and keeps it if better."""
    jobs: list[Job] = []
    for case in cases:
        question = Question.of(day_of(case), _settings(case, study))
        today = question.peak(question.day.published)
        limits = study.points or (*limits_between(flattest(question), today), today)
        before: tuple[Job, ...] = ()
        for limit in (*sorted({max(round(limit), 1) for limit in limits}), None):
            labels = {"day": day_name(case), "limit": limit}
            before = (Job(case, question.settings, labels, before, task="limit", extra={"limit": limit}),)
            jobs += before
    return jobs


def solve_limit(case: Case, settings: DepeakSettings, starts: list[Plan], watch: Watch, limit: int | None) -> Outcome:
    day = day_of(case)
    static = price(planning_sales(day, settings.passengers), day.published)
    question, known = legal_starts(Question.of(day, settings), starts, watch)
    if limit is not None:
        known = [first_plan(question, limit, min(known, key=question.peak), watch)]
    plan = search_within(question, limit, known, static, watch).plan
    profit = price(static.sales, plan).profit
    return {
        "static_profit": static.profit,
        "plan_profit": profit,
        "gain": profit - static.profit,
        "retimed": int((day.shift(plan) != 0).sum()),
        "plan": plan.to_lists(),
    }


def trade_off(cases: Sequence[Case], study: StudySettings, done: Done) -> Finding:
    runs = outcome_table(
        done, published_profit="static_profit", plan_profit="plan_profit", expected_gain="gain", legs_retimed="retimed"
    )
    if not any("gain" in outcome and job.labels["limit"] for job, outcome in done):
        raise NoPlanError(next(outcome["error"] for _, outcome in reversed(done) if "error" in outcome))
    gain = pl.col("expected_gain")
    table = runs.with_columns(limit_cost=gain.max().over("day") - gain).drop_nulls("limit")
    costs, gains, currency = (
        means(table, "limit", "limit_cost"),
        means(table, "limit", "expected_gain"),
        cases[0].currency,
    )
    lowest = min(costs)
    sentence = (
        f"At {listed(list(_settings(cases[0], study).hubs))}, the lowest limit met, {lowest} per interval, costs "
        f"{money(costs[lowest], currency)} a day against the best plan found with no new limit, which is expected to "
        f"gain {money(gains[lowest] + costs[lowest], currency, True)}. The savings are not priced."
    )
    plans = {
        job.labels["limit"]: Plan.from_lists(outcome["plan"])
        for job, outcome in done
        if "plan" in outcome and job.case is cases[0]
    }
    tables = {"study": table} | ({"plans": plans_table(plans)} if plans else {})
    chart = Chart("line", "Profit against the limit per interval", "limit", ("published_profit", "plan_profit"))
    return Finding(sentence, tables, [chart])


def plan_at(curve: Result, limit: int) -> Result:
    """The de-peaking result behind one point of the study."""
    assert isinstance(curve.settings, StudySettings)
    plans = plans_by_limit(curve.tables["plans"])
    # A study that was cut short, or saved by an earlier release, ends at its loosest limit.
    plans.setdefault(None, [*plans.values()][-1])
    return point_of(curve.case, _settings(curve.case, curve.settings), plans, limit)
