"""Studies of block times: the surface of profit against both levels, and what each setting does."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import polars as pl

from ..case.case import Case
from ..case.problems import NoPlanError
from ..planning.settings import BlocktimeSettings, StudySettings
from ..results.words import money
from .design import Chart, Done, Finding, Job, Study, day_name, means, outcome_table

LEVELS = (0.5, 0.6, 0.7, 0.8)


def _job(case: Case, study: StudySettings, labels: dict[str, Any], after: Sequence[Job], **changes: Any) -> Job:
    usual = BlocktimeSettings(
        on_time=study.on_time, connections=study.connections, window=study.window, seed=study.seed
    )
    return Job(case, replace(usual, **changes), {"day": day_name(case)} | labels, tuple(after), ranked=False)


def _table(done: Done, **more: str) -> pl.DataFrame:
    columns = {
        "plan_profit": "plan_profit",
        "expected_gain": "gain",
        "departures_changed": "retimed",
        "connections_kept": "connections_kept",
    }
    table = outcome_table(done, **more, **columns, revenue_given_up="revenue_given_up")
    if "plan_profit" not in table.columns:
        raise NoPlanError(done[-1][1]["error"])
    return table


def surface_jobs(cases: Sequence[Case], study: StudySettings) -> list[Job]:
    jobs: list[Job] = []
    levels = sorted(set(study.points or LEVELS), reverse=True)
    for case in cases:
        for on_time in levels:
            for n, connections in enumerate(levels):
                labels = {"on_time_level": on_time, "connection_level": connections}
                jobs.append(_job(case, study, labels, jobs[-1:] if n else (), on_time=on_time, connections=connections))
    return jobs


def surface(cases: Sequence[Case], study: StudySettings, done: Done) -> Finding:
    table, currency = _table(done), cases[0].currency
    met = table.drop_nulls("plan_profit").sort("on_time_level", "connection_level")
    low, high = (
        f"{money(row['expected_gain'], currency, True)} at {row['on_time_level']:.0%} on time and "
        f"{row['connection_level']:.0%} of connections"
        for row in (met.row(0, named=True), met.row(-1, named=True))
    )
    blocked = f" {table.height - met.height} pairs of levels cannot be met." * (met.height < table.height)
    titles = {
        "plan_profit": "Profit",
        "departures_changed": "Departures changed",
        "connections_kept": "Connections kept",
    }
    charts = [
        Chart("surface", f"{title} against both levels", "on_time_level", (name,), "connection_level")
        for name, title in titles.items()
    ]
    return Finding(
        f"Against today, expected profit changes by {low}, and by {high}.{blocked}", {"study": table}, charts
    )


def setting_study(
    title: str, setting: str, column: str, usual: Sequence[float], kind: Callable[[float], Any], **fixed: Any
) -> Study:
    """The effect of one block-time setting. Each run starts from the departures of the one before."""

    def jobs(cases: Sequence[Case], study: StudySettings) -> list[Job]:
        made: list[Job] = []
        for case in cases:
            for n, value in enumerate(sorted(set(map(kind, study.points or usual)), reverse=setting == "penalty")):
                made.append(
                    _job(
                        case, study, {column: value}, made[-1:] if n and not fixed else (), **{setting: value}, **fixed
                    )
                )
        return made

    def conclude(cases: Sequence[Case], study: StudySettings, done: Done) -> Finding:
        table = _table(done, on_time_level="on_time", connection_level="connections")
        shown = [("on_time_level", "connection_level")] if fixed else [("plan_profit",), ("departures_changed",)]
        first, second = (means(table, column, name) for names in shown for name in names)

        def at(value: float) -> str:
            if fixed:
                return f"{value:g} gives {first[value]:.0%} on time and {second[value]:.0%} of connections"
            return (
                f"{value:g} gives a profit of {money(first[value], cases[0].currency)} with "
                f"{second[value]:,.0f} departures changed"
            )

        sentence = f"A {setting} of {at(min(first))}; one of {at(max(first))}."
        return Finding(
            sentence,
            {"study": table},
            [Chart("line", f"The effect of the {setting}", column, names) for names in shown],
        )

    question = f"What does the {setting} do to a block-time plan?"
    return Study(title, question, jobs, conclude, f"Values of the {setting}", reads_history=True)
