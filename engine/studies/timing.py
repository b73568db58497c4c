"""Studies of when to re-optimize, and of what a week of runs says about the base schedule."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import polars as pl

from ..case.case import Case
from ..network.day import day_of
from ..network.plan import Plan
from ..planning.settings import StudySettings
from ..results.words import counted, listed, money
from .design import Chart, Done, Finding, Job, means
from .freedom import by_mechanism, gain_columns, gains_table, job_for

DBD_POINTS = (79, 49, 35, 21, 14, 7, 3, 1)
SEQUENCE = (49, 21, 7)
OFTEN = 5 / 7
MOVED = {
    "flight": str,
    "origin": str,
    "days_flown": int,
    "days_earlier": int,
    "days_later": int,
    "mean_shift_minutes": float,
}


def _points(study: StudySettings, usual: Sequence[int]) -> list[int]:
    return sorted(set(map(round, study.points or usual)), reverse=True)


def dbd_jobs(cases: Sequence[Case], study: StudySettings) -> list[Job]:
    runs = [(case, {"dbd": dbd}) for case in cases for dbd in _points(study, DBD_POINTS)]
    if study.by_mechanism:
        return [job for case, point in runs for job in by_mechanism(case, study, point, **point)]
    return [job_for(case, study, point, dbd=point["dbd"]) for case, point in runs]


def dbd(cases: Sequence[Case], study: StudySettings, done: Done) -> Finding:
    table, currency = gains_table(done), cases[0].currency
    column = gain_columns(table)[-1]
    both = table.filter(pl.col("mechanism") == "both") if study.by_mechanism else table
    gain = means(both if both.height else table, "dbd", column)
    best, kind = max(gain, key=lambda point: gain[point]), column.split("_")[0]
    sentence = (
        f"The {kind} gain is highest {counted(best, 'day')} before departure, at {money(gain[best], currency)} a day."
    )
    if losses := (table[column] < -0.5).sum():
        sentence += f" {losses} of the {table.height} runs ended in a loss."
    by = "mechanism" if study.by_mechanism else "day" if len(cases) > 1 else None
    groups = [(name,) for name in gain_columns(table)] if by else [gain_columns(table)]
    return Finding(
        sentence, {"study": table}, [Chart("line", "Gain against the DBD point", "dbd", names, by) for names in groups]
    )


def sequence_jobs(cases: Sequence[Case], study: StudySettings) -> list[Job]:
    points = _points(study, SEQUENCE)
    choices = dict.fromkeys([*((point,) for point in points), tuple(points)])
    return [
        replace(
            job_for(case, study, {"re-optimized_at": f"{listed(list(map(str, acts)), 99)} days"}),
            task="sequence",
            extra={"points": points, "acts_at": acts},
        )
        for case in cases
        for acts in choices
    ]


def sequence(cases: Sequence[Case], study: StudySettings, done: Done) -> Finding:
    table, currency = gains_table(done), cases[0].currency
    column = gain_columns(table)[-1]
    parts = "; ".join(
        f"{money(value, currency)} at {name}" for name, value in means(table, "re-optimized_at", column).items()
    )
    sentence = f"With each point protecting the bookings so far, the {column.split('_')[0]} gain a day is {parts}."
    return Finding(
        sentence,
        {"study": table},
        [Chart("bar", "One point against several in sequence", "re-optimized_at", (column,))],
    )


def week_jobs(cases: Sequence[Case], study: StudySettings) -> list[Job]:
    return [job_for(case, study, {}) for case in cases]


def week(cases: Sequence[Case], study: StudySettings, done: Done) -> Finding:
    shifts = defaultdict(list)
    for job, outcome in done:
        day = day_of(job.case)
        for leg, shift in zip(day.index, day.shift(Plan.from_lists(outcome["plan"])).tolist(), strict=True):
            shifts[leg].append(shift)
    rows = [
        (*leg, len(moves), sum(move < 0 for move in moves), sum(move > 0 for move in moves), float(np.mean(moves)))
        for leg, moves in shifts.items()
        if any(moves)
    ]
    earlier, later = pl.col("days_earlier"), pl.col("days_later")
    often = (earlier + later >= OFTEN * pl.col("days_flown") - 1e-9) & (pl.col("days_flown") >= min(3, len(done)))
    moved = pl.DataFrame(rows, MOVED, orient="row").with_columns(
        often=often, move_in_base_schedule=often & (earlier * later == 0)
    )
    moved = moved.sort("move_in_base_schedule", earlier + later, descending=True, maintain_order=True)
    table, to_move = gains_table(done), moved.filter("move_in_base_schedule")["flight"].to_list()
    total = money(float(table["expected_gain"].sum()), cases[0].currency)
    sentence = f"Over {counted(len(done), 'day')} the expected gain is {total}. "
    if len(done) < 3:
        sentence += "Give three days or more to see which legs the base schedule should move."
    elif to_move:
        sentence += (
            f"The base schedule should move {counted(len(to_move), 'leg')} re-timed often "
            f"and always one way: {listed(to_move)}."
        )
    else:
        sentence += "No leg is re-timed often and always one way, so the base schedule can stay."
    return Finding(
        sentence, {"study": table, "legs_retimed": moved}, [Chart("bar", "Gain by day", "day", gain_columns(table))]
    )
