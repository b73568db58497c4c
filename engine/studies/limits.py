"""The de-peaking trade-off: profit against the limit."""

from collections.abc import Sequence

import numpy as np
import polars as pl

from ..case.case import Case
from ..case.problems import NoPlanError
from ..network.day import Day, day_of
from ..network.plan import Plan
from ..passengers.pricing import price
from ..passengers.sales import planning_sales
from ..planning.depeak import describe, hub_rows, peak
from ..planning.result import Result
from ..planning.settings import DepeakSettings, StudySettings
from ..results.hubs import banks
from ..results.words import listed, money
from ..search.best_plan import Found
from ..solve.watch import Watch
from .design import Chart, Done, Finding, Job, day_name, means, outcome_table

POINTS = 5


def _settings(case: Case, study: StudySettings, limit: int) -> DepeakSettings:
    hubs = study.hubs or tuple((case.hubs or case.airports_by_traffic)[:1])
    return DepeakSettings(
        hubs=hubs,
        limit=limit,
        shifts=study.shifts or DepeakSettings.shifts,
        change_cost=study.change_cost,
        seed=study.seed,
    )


def flattest(day: Day, hubs: Sequence[int], shifts: Sequence[int]) -> int:
    """No lower limit can be met: the movements of some stretch would not fit into all they can reach."""
    lowest = 1
    for hub in hubs:
        reach = -(-(max(0, *shifts) - min(0, *shifts)) // day.case.airports["interval"][hub])
        for counts in banks(day, day.published, hub).drop("minute"):
            before = np.append(0, counts.to_numpy().cumsum())
            lowest = max(lowest, *(-(-(before[n:] - before[:-n]).max() // (n + reach)) for n in range(1, len(before))))
    return int(lowest)


def limit_jobs(cases: Sequence[Case], study: StudySettings) -> list[Job]:
    jobs: list[Job] = []
    for case in cases:
        day, usual = day_of(case), _settings(case, study, 1)
        hubs = hub_rows(day, usual.hubs)
        limits = (
            study.points
            or np.geomspace(flattest(day, hubs, (0, *usual.shifts)), peak(day, day.published, hubs), POINTS).tolist()
        )
        for n, limit in enumerate(sorted(set(map(round, limits)))):
            jobs.append(
                Job(
                    case,
                    _settings(case, study, limit),
                    {"day": day_name(case), "limit": limit},
                    tuple(jobs[-1:]) if n else (),
                )
            )
    return jobs


def trade_off(cases: Sequence[Case], study: StudySettings, done: Done) -> Finding:
    table = outcome_table(
        done, published_profit="static_profit", plan_profit="plan_profit", expected_gain="gain", legs_retimed="retimed"
    )
    if "expected_gain" not in table.columns:
        raise NoPlanError(done[-1][1]["error"])
    gain, currency = means(table, "limit", "expected_gain"), cases[0].currency
    tight, loose = min(gain), max(gain)
    sentence = (
        f"At {listed(list(_settings(cases[0], study, 1).hubs))}, the lowest limit met, "
        f"{tight} per interval, changes the expected "
        f"profit by {money(gain[tight], currency, True)} a day; a limit of {loose} changes it "
        f"by {money(gain[loose], currency, True)}."
    )
    plans = [
        pl.DataFrame(outcome["plan"]).with_columns(limit=job.labels["limit"])
        for job, outcome in done
        if "plan" in outcome and job.case is cases[0]
    ]
    tables = {"study": table} | ({"plans": pl.concat(plans)} if plans else {})
    return Finding(
        sentence,
        tables,
        [Chart("line", "Profit against the limit per interval", "limit", ("published_profit", "plan_profit"))],
    )


def plan_at(curve: Result, limit: int) -> Result:
    """The de-peaking result behind one point of the curve."""
    assert isinstance(curve.settings, StudySettings)
    plan = Plan.from_lists(curve.tables["plans"].filter(pl.col("limit") == limit).to_dict(as_series=False))
    static = price(planning_sales(curve.day), curve.day.published)
    return describe(static, _settings(curve.case, curve.settings, limit), Found(plan), Watch(0))
