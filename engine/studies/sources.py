"""Studies of what a gain rests on: the base schedule or the day's demand, and how passengers choose."""

from collections.abc import Sequence
from dataclasses import replace

import polars as pl

from ..case.case import Case
from ..planning.settings import StudySettings
from ..results.words import money
from .design import Chart, Done, Finding, Job, means
from .freedom import gain_columns, gains_table, job_for

BASE, DAY, WHOLE = "base schedule", "the day's demand", "whole gain"
ASSUMPTIONS = {"per_minute": "dislike of trip time", "per_stop": "dislike of a stop", "share": "market share"}
AS_STATED = "as stated"
FACTORS = (0.5, 2)


def split_jobs(cases: Sequence[Case], study: StudySettings) -> list[Job]:
    jobs = []
    for case in cases:
        base = replace(job_for(case, study, {"part": BASE}), task="average")
        jobs += [base, job_for(case, study, {"part": WHOLE}, [base])]
    return jobs


def split(cases: Sequence[Case], study: StudySettings, done: Done) -> Finding:
    table, currency = gains_table(done), cases[0].currency
    gains = gain_columns(table)
    sign = pl.when(pl.col("part") == WHOLE).then(1).otherwise(-1)
    whole_days = table.filter(pl.len().over("day") == 2)
    added = whole_days.group_by("day", "forecast", maintain_order=True).agg((pl.col(gains) * sign).sum())
    parts = [table.filter(part=BASE), added.with_columns(part=pl.lit(DAY)), table.filter(part=WHOLE)]
    table = pl.concat(parts, how="diagonal")
    gain = means(table.join(whole_days, "day", "semi") if whole_days.height else table, "part", "expected_gain")
    sentence = f"A plan made for the average day is expected to gain {money(gain[BASE], currency)} a day."
    if WHOLE in gain:
        sentence = (
            f"Of an expected gain of {money(gain[WHOLE], currency)} a day, the base schedule could have had "
            f"{money(gain[BASE], currency)} by planning for the average day, and knowing the day's demand adds "
            f"{money(gain[DAY], currency)}."
        )
    return Finding(sentence, {"study": table}, [Chart("bar", "Where the gain comes from", "part", gains)])


def choice_jobs(cases: Sequence[Case], study: StudySettings) -> list[Job]:
    """Each assumption is varied alone. Its run starts from the plan made on the stated values."""
    study, jobs = replace(study, passengers="choice"), []
    for case in cases:
        stated = job_for(case, study, {"assumption": AS_STATED, "factor": 1.0})
        jobs.append(stated)
        for column, name in ASSUMPTIONS.items():
            for factor in sorted(set(study.points or FACTORS) - {1}):
                job = job_for(case, study, {"assumption": name, "factor": float(factor)}, [stated])
                jobs.append(replace(job, ranked=False, task="assuming", extra={"column": column, "factor": factor}))
    return jobs


def choice(cases: Sequence[Case], study: StudySettings, done: Done) -> Finding:
    runs, currency = gains_table(done, gain_of_stated_plan="start_gain"), cases[0].currency
    stated, varied = runs.filter(assumption=AS_STATED), runs.filter(pl.col("assumption") != AS_STATED)
    usual = means(stated, "assumption", "expected_gain")[AS_STATED]
    sentence = f"On the stated weights and shares the expected gain is {money(usual, currency)} a day."
    if varied.height:
        named = varied.with_columns(
            name=pl.format("{} times the {}", pl.col("factor").cast(pl.String).str.strip_suffix(".0"), "assumption")
        )
        gain = means(named, "name", "expected_gain")
        least, most = min(gain, key=lambda name: gain[name]), max(gain, key=lambda name: gain[name])
        worst = min(means(named, "name", "gain_of_stated_plan").values())
        sentence += (
            f" Planned afresh, it goes from {money(gain[least], currency)} at {least} to "
            f"{money(gain[most], currency)} at {most}. At worst, the plan made on the stated values "
            f"{'gains' if worst >= 0 else 'loses'} {money(abs(worst), currency)}."
        )
    # Every line of the chart passes through the stated values.
    through = [stated.with_columns(assumption=pl.lit(name)) for name in ASSUMPTIONS.values()]
    lines = pl.concat([*through, varied]).sort("factor", maintain_order=True)
    title = "Gain against each assumption, as a factor on its stated value"
    chart = Chart("line", title, "factor", ("expected_gain",), "assumption", "lines")
    return Finding(sentence, {"study": runs, "lines": lines}, [chart])
