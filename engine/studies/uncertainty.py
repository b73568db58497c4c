"""Studies of forecast quality and of risk."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
import polars as pl

from ..case.case import Case
from ..case.problems import InputError
from ..network.day import day_of
from ..passengers.forecasts import available_forecasts, has_actual
from ..passengers.sales import sales_at
from ..planning.settings import StudySettings
from ..results.words import counted, money
from .design import Chart, Done, Finding, Job, day_name
from .freedom import job_for

SIZES = (0, 5, 10, 20, 30, 40, 50)
BATCHES = 4


def no_jobs(cases: Sequence[Case], study: StudySettings) -> list[Job]:
    if without := [case.name for case in cases if not has_actual(case)]:
        raise InputError(
            f"Forecast quality needs the column actual in the demand table, and {without[0]} lacks it. Add it."
        )
    return []


def forecast_quality(cases: Sequence[Case], study: StudySettings, done: Done) -> Finding:
    markets = pl.concat(
        case.markets.select("market", day=pl.lit(day_name(case)), forecast=pl.lit(name)).with_columns(
            actual_passengers=sales.actual, forecast_passengers=sales.to_come
        )
        for case in cases
        for name in available_forecasts(case)[:-1]
        for sales in [sales_at(day_of(case), study.dbd, name)]
    )
    names = ["0", *(f"{low + 1}–{high}" for low, high in pairwise(SIZES)), f"over {SIZES[-1]}"]
    group = np.searchsorted(SIZES, markets["actual_passengers"].to_numpy())
    deviation = pl.col("forecast_passengers") - pl.col("actual_passengers")
    relative = pl.when(pl.col("actual_passengers") > 0).then(deviation / pl.col("actual_passengers"))
    table = (
        markets.with_columns(group=group, market_size=np.array(names)[group])
        .group_by("forecast", "group", "market_size")
        .agg(
            markets=pl.len(),
            mean_deviation_passengers=deviation.mean(),
            mean_absolute_deviation_passengers=deviation.abs().mean(),
            relative_deviation_share=relative.mean(),
            absolute_relative_deviation_share=relative.abs().mean(),
        )
        .sort("forecast", "group")
        .drop("group")
    )
    errors = markets.group_by("forecast").agg(error=deviation.abs().mean()).sort("error", "forecast")
    parts = ", ".join(f"{error:.1f} for the {name} forecast" for name, error in errors.iter_rows())
    charts = [
        Chart(
            "scatter",
            "Forecast against actual demand to come",
            "actual_passengers",
            ("forecast_passengers",),
            "forecast",
            "markets",
        )
    ]
    charts += [
        Chart("bar", "Deviation by market size, in passengers", "market_size", (name,), "forecast")
        for name in table.columns[3:]
    ]
    sentence = f"At {counted(study.dbd, 'day')} before departure the mean error per market, in passengers, is {parts}."
    return Finding(sentence, {"study": table, "markets": markets}, charts)


def risk_jobs(cases: Sequence[Case], study: StudySettings) -> list[Job]:
    jobs = []
    for case in cases:
        plan = job_for(case, study, {})
        batches = filter(len, np.array_split(np.arange(study.draws), BATCHES))
        jobs += [
            plan,
            *(
                replace(plan, after=(plan,), task="draws", ranked=False, extra={"numbers": numbers.tolist()})
                for numbers in batches
            ),
        ]
    return jobs


def risk(cases: Sequence[Case], study: StudySettings, done: Done) -> Finding:
    currency = cases[0].currency
    rows = [(job.labels["day"], gain) for job, outcome in done for gain in outcome.get("gains", ())]
    if not rows:
        raise InputError("Time ran out before any demand was drawn. Run it again to resume, or allow more time.")
    draws, gain = pl.DataFrame(rows, ["day", "drawn_gain"], orient="row"), pl.col("drawn_gain")
    figures = {
        "draws": pl.len(),
        "share_with_a_loss": (gain < -0.005).mean(),
        "mean_gain": gain.mean(),
        "lowest_gain": gain.min(),
        "5th_percentile_gain": gain.quantile(0.05, "linear"),
        "95th_percentile_gain": gain.quantile(0.95, "linear"),
        "highest_gain": gain.max(),
    }
    expected = pl.DataFrame(
        [job.labels | {"expected_gain": outcome["gain"]} for job, outcome in done if "gain" in outcome]
    )
    table = expected.join(draws.group_by("day").agg(**figures), "day", maintain_order="left")
    overall = draws.select(**figures).row(0, named=True)
    sentence = (
        f"Over {counted(overall['draws'], 'draw')} of demand the plan gains "
        f"{money(overall['mean_gain'], currency)} on average, "
        f"nine times in ten between {money(overall['5th_percentile_gain'], currency)} and "
        f"{money(overall['95th_percentile_gain'], currency)}. The chance of a loss "
        f"is {overall['share_with_a_loss']:.0%}."
    )
    return Finding(
        sentence,
        {"study": table, "draws": draws},
        [Chart("histogram", "Gain over draws of demand", "drawn_gain", (), None, "draws")],
    )
