"""Studies of how much each freedom is worth: mechanisms, re-timed legs, shifts, windows and crew."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import polars as pl

from ..case.case import Case
from ..case.problems import InputError
from ..passengers.forecasts import chosen_forecast, has_actual
from ..planning.settings import ReoptimizeSettings, StudySettings
from ..results.words import counted, money
from .design import Chart, Done, Finding, Job, day_name, means, outcome_table

ALONE: dict[str, dict[str, Any]] = {"re-timing": {"refleet": False}, "re-fleeting": {"retime": False}}
SHIFT_SETS = ((5,), (5, 15), (10, 15), (5, 10, 15), (15, 20), (15, 30), (5, 10, 15, 20, 30))


def job_for(case: Case, study: StudySettings, labels: dict[str, Any], after: Sequence[Job] = (), **changes: Any) -> Job:
    common = ReoptimizeSettings(
        dbd=study.dbd,
        change_cost=study.change_cost,
        forecast=study.forecast,
        passengers=study.passengers,
        seed=study.seed,
    )
    settings = replace(replace(common, shifts=study.shifts or common.shifts), **changes)
    usual = {"day": day_name(case), "forecast": chosen_forecast(case, settings.forecast)}
    return Job(case, settings, usual | labels, tuple(after))


def gains_table(done: Done, **more: str) -> pl.DataFrame:
    return outcome_table(
        done,
        expected_gain="gain",
        realized_gain="realized_gain",
        legs_retimed="retimed",
        types_changed="refleeted",
        **more,
    )


def gain_columns(table: pl.DataFrame) -> tuple[str, ...]:
    return tuple(name for name in ("expected_gain", "realized_gain") if name in table.columns)


def by_mechanism(case: Case, study: StudySettings, labels: dict[str, Any], **changes: Any) -> list[Job]:
    alone = [job_for(case, study, labels | {"mechanism": name}, **changes, **only) for name, only in ALONE.items()]
    return [*alone, job_for(case, study, labels | {"mechanism": "both"}, alone, **changes)]


def mechanism_jobs(cases: Sequence[Case], study: StudySettings) -> list[Job]:
    return [
        job
        for case in cases
        for forecast in dict.fromkeys([chosen_forecast(case, study.forecast), *["perfect"] * has_actual(case)])
        for job in by_mechanism(case, study, {}, forecast=forecast)
    ]


def mechanisms(cases: Sequence[Case], study: StudySettings, done: Done) -> Finding:
    table, currency = gains_table(done), cases[0].currency
    gains = gain_columns(table)
    sign = pl.when(pl.col("mechanism") == "both").then(1).otherwise(-1)
    whole = table.filter(pl.len().over("day", "forecast") == 3)
    synergy = (
        whole.group_by("day", "forecast", maintain_order=True)
        .agg((pl.col(gains) * sign).sum())
        .with_columns(mechanism=pl.lit("synergy"))
    )
    table = pl.concat([table, synergy], how="diagonal")
    first = table["forecast"][0]
    gain = means(table.filter(pl.col("forecast") == first), "mechanism", "expected_gain")
    parts = ", ".join(f"{name} {money(value, currency)}" for name, value in gain.items() if name != "synergy")
    sentence = f"On the {first} forecast the expected gain a day is: {parts}."
    if "synergy" in gain:
        sentence += (
            f" Together they earn {money(abs(gain['synergy']), currency)} "
            f"{'more' if gain['synergy'] >= 0 else 'less'} than the two apart."
        )
    charts = [
        Chart("bar", f"{name.split('_')[0].capitalize()} gain by mechanism", "mechanism", (name,), "forecast")
        for name in gains
    ]
    return Finding(sentence, {"study": table}, charts)


def _chain(case: Case, study: StudySettings, steps: Sequence[tuple[dict[str, Any], dict[str, Any]]]) -> list[Job]:
    jobs: list[Job] = []
    for labels, changes in steps:
        jobs.append(job_for(case, study, labels, jobs[-1:], **changes))
    return jobs


def retimed_jobs(cases: Sequence[Case], study: StudySettings) -> list[Job]:
    limits = study.points or [share * cases[0].schedule.height for share in (0, 0.02, 0.05, 0.1, 0.2, 0.3)]
    steps = [({"limit_on_retimed_legs": n}, {"max_retimed": n}) for n in sorted(set(map(round, limits)))]
    return [job for case in cases for job in _chain(case, study, steps)]


def retimed(cases: Sequence[Case], study: StudySettings, done: Done) -> Finding:
    most = pl.col("expected_gain").max().over("day")
    table = gains_table(done).with_columns(
        share_of_most=pl.when(most > 0).then(pl.col("expected_gain") / most).otherwise(1.0)
    )
    gain = means(table, "limit_on_retimed_legs", "expected_gain")
    best = max(gain.values())
    enough = next(limit for limit, value in gain.items() if value >= 0.9 * best)
    sentence = (
        f"Re-timing at most {counted(enough, 'leg')} earns nine tenths or more of the {money(best, cases[0].currency)} "
        f"a day expected with up to {max(gain)}."
    )
    return Finding(
        sentence,
        {"study": table},
        [Chart("line", "Gain against the limit on re-timed legs", "limit_on_retimed_legs", gain_columns(table))],
    )


def shift_jobs(cases: Sequence[Case], study: StudySettings) -> list[Job]:
    sizes = sorted(set(map(round, study.points)) - {0})
    jobs: list[Job] = []
    for case in cases:
        made: dict[tuple[int, ...], Job] = {}
        for steps in [tuple(sizes[: n + 1]) for n in range(len(sizes))] or SHIFT_SETS:
            within = [job for smaller, job in made.items() if set(smaller) < set(steps)]
            name = ", ".join(f"±{step}" for step in steps)
            made[steps] = job_for(
                case, study, {"shifts": name}, within, shifts=tuple(sorted({0, *steps, *(-s for s in steps)}))
            )
        jobs += made.values()
    return jobs


def shifts(cases: Sequence[Case], study: StudySettings, done: Done) -> Finding:
    table, currency = gains_table(done), cases[0].currency
    gain = means(table, "shifts", "expected_gain")
    best, worst = max(gain, key=lambda name: gain[name]), min(gain, key=lambda name: gain[name])
    sentence = (
        f"Shifts of {best} minutes are expected to gain most, {money(gain[best], currency)} a day; "
        f"{worst} gain {money(gain[worst], currency)}."
    )
    return Finding(
        sentence, {"study": table}, [Chart("bar", "Gain by set of shifts, in minutes", "shifts", gain_columns(table))]
    )


def window_jobs(cases: Sequence[Case], study: StudySettings) -> list[Job]:
    jobs: list[Job] = []
    for case in cases:
        for n, factor in enumerate(sorted(set(study.points)) or (0.5, 1, 2)):
            # Other windows mean another static profit too, so no ranking is expected.
            job = job_for(case, study, {"window_width_factor": float(factor)}, jobs[-1:] if n else ())
            jobs.append(replace(job, ranked=False, extra={"window_factor": factor}))
    return jobs


def windows(cases: Sequence[Case], study: StudySettings, done: Done) -> Finding:
    table = gains_table(done, published_profit="static_profit")
    gain = means(table, "window_width_factor", "expected_gain")
    parts = ", ".join(f"{money(value, cases[0].currency)} at {factor:g} times" for factor, value in gain.items())
    chart = Chart("line", "Gain against the width of passengers' windows", "window_width_factor", gain_columns(table))
    return Finding(
        f"By the width of passengers' departure windows, the expected gain a day is {parts}.", {"study": table}, [chart]
    )


def crew_jobs(cases: Sequence[Case], study: StudySettings) -> list[Job]:
    if without := [case.name for case in cases if case.crew.is_empty()]:
        raise InputError(f"The crew study needs a crew table, and {without[0]} has none. Add the pairings.")
    steps = [({"crew": "protected"}, {"protect_crew": True}), ({"crew": "not protected"}, {"protect_crew": False})]
    return [job for case in cases for job in _chain(case, study, steps)]


def crew(cases: Sequence[Case], study: StudySettings, done: Done) -> Finding:
    table = gains_table(done, pairings_broken="broken_pairings")
    gain, broken = means(table, "crew", "expected_gain"), means(table, "crew", "pairings_broken")
    sentence = f"With crews protected the expected gain is {money(gain['protected'], cases[0].currency)} a day."
    if "not protected" in gain:
        sentence += (
            f" Protection gives up {money(gain['not protected'] - gain['protected'], cases[0].currency)}; without it, "
            f"{broken['not protected']:.3g} of {cases[0].crew['pairing'].n_unique()} pairings break."
        )
    return Finding(
        sentence, {"study": table}, [Chart("bar", "Gain with and without crew protection", "crew", gain_columns(table))]
    )
