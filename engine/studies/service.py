"""Studies of block times: the surface of profit against both levels, and what each setting does."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import polars as pl

from ..case.case import Case
from ..case.problems import NoPlanError
from ..planning.settings import BlocktimeSettings, StudySettings
from ..results.words import money
from .design import Chart, Done, Finding, Job, Outcome, Study, day_name, means, outcome_table

LEVELS = (0.5, 0.6, 0.7, 0.8)
PAPER_WEIGHT = 1 / 1.7
"""The paper's figures 9 and 10 weigh connections 0.7 times as much as punctuality."""


def _job(case: Case, study: StudySettings, labels: dict[str, Any], after: Sequence[Job], **changes: Any) -> Job:
    usual = BlocktimeSettings(
        on_time=study.on_time,
        connections=study.connections,
        window=study.window,
        cut_blocks=study.cut_blocks,
        seed=study.seed,
    )
    return Job(case, replace(usual, **changes), {"day": day_name(case)} | labels, tuple(after), ranked=False)


def _table(done: Done, **more: str) -> pl.DataFrame:
    columns = {
        "plan_profit": "plan_profit",
        "expected_gain": "cash_gain",
        "mean_on_time_share": "plan_on_time",
        "mean_connections_share": "plan_connections",
        "departures_changed": "retimed",
        "connections_kept": "connections_kept",
    }
    table = outcome_table(done, **more, **columns, revenue_given_up="revenue_given_up")
    if "plan_profit" not in table.columns:
        raise NoPlanError(done[-1][1]["error"])
    return table


def _unconverged(done: Done) -> str:
    runs = sum(outcome.get("converged") is False for _, outcome in done)
    return f" {runs} of {len(done)} searches had not converged, so more time may change this." if runs else ""


def _never_worse_when_freer(done: Done) -> Done:
    """A plan for a narrower window or a higher profit is also one for a freer run, which may have found less."""

    def score(outcome: Outcome) -> float:
        return PAPER_WEIGHT * outcome.get("on_time", -1) + (1 - PAPER_WEIGHT) * outcome.get("connections", -1)

    def within(other: Any, settings: Any) -> bool:
        return other.window <= settings.window and other.keep_profit >= settings.keep_profit

    best = []
    for job, own in done:
        others = [found for other, found in done if other.case is job.case and within(other.settings, job.settings)]
        best.append((job, max([own, *others], key=score)))
    return best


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
        f"Against today, expected profit changes by {low}, and by {high}.{blocked}{_unconverged(done)}",
        {"study": table},
        charts,
    )


@dataclass(frozen=True)
class Sweep:
    """One block-time setting over some values, with others `fixed`. `name` is the setting in words."""

    name: str
    setting: str
    column: str
    usual: Sequence[float]
    kind: Callable[[float], Any] = float
    fixed: dict[str, float] = field(default_factory=dict)

    @property
    def finds_levels(self) -> bool:
        return "keep_profit" in (self.setting, *self.fixed)

    def study(self, title: str, question: str) -> Study:
        return Study(title, question, self.jobs, self.conclude, f"Values of the {self.name}", reads_history=True)

    def jobs(self, cases: Sequence[Case], study: StudySettings) -> list[Job]:
        """For given levels, each run starts from the departures of the one before, which had less freedom."""
        values = sorted(set(map(self.kind, study.points or self.usual)), reverse=self.setting == "penalty")
        jobs: list[Job] = []
        for case in cases:
            for n, value in enumerate(values):
                after = jobs[-1:] if n and not self.finds_levels else ()
                jobs.append(_job(case, study, {self.column: value}, after, **{self.setting: value}, **self.fixed))
        return jobs

    def conclude(self, cases: Sequence[Case], study: StudySettings, done: Done) -> Finding:
        nested = self.finds_levels and self.setting != "weight"
        table = _table(
            _never_worse_when_freer(done) if nested else done, on_time_level="on_time", connection_level="connections"
        )
        shown: list[tuple[str, ...]]
        if self.finds_levels:
            shown = [("on_time_level", "connection_level"), ("mean_on_time_share", "mean_connections_share")]
            titles = ["Levels for each leg", "Means over the legs"]
            first, second = (means(table, self.column, name) for name in shown[0])
            told = {at: f"{first[at]:.0%} on time and {second[at]:.0%} of connections" for at in first}
        else:
            shown, titles = [("plan_profit",), ("departures_changed",)], ["Profit", "Departures changed"]
            first, second = (means(table, self.column, name) for (name,) in shown)
            profits = {at: money(profit, cases[0].currency) for at, profit in first.items()}
            told = {at: f"a profit of {profits[at]} with {second[at]:,.0f} departures changed" for at in first}
        low, high = min(told), max(told)
        charts = [
            Chart("line", f"{title} against the {self.name}", self.column, names)
            for title, names in zip(titles, shown, strict=True)
        ]
        sentence = f"A {self.name} of {low:g} gives {told[low]}; one of {high:g} gives {told[high]}."
        if "keep_profit" in self.fixed and not study.cut_blocks:
            sentence += " No block time is cut, unlike in the paper, so only new connections can pay for service."
        return Finding(sentence + _unconverged(done), {"study": table}, charts)


SAME_PROFIT = {"keep_profit": 1.0}
STUDIES = {
    "service": Study(
        "Block times: profit against both levels",
        "What do punctuality and safe connections cost?",
        surface_jobs,
        surface,
        "Levels, from 0 to 1",
        reads_history=True,
    ),
    "penalty": Sweep("penalty", "penalty", "penalty_a_minute", (0, 5, 20, 50, 200)).study(
        "Block times: the penalty", "What does the penalty do to a block-time plan?"
    ),
    "weight": Sweep("weight", "weight", "weight_of_on_time", (0.1, 0.3, 0.5, 0.7, 0.9), fixed=SAME_PROFIT).study(
        "Block times: the weight", "At today's profit, how do the two levels trade against each other?"
    ),
    "block-window": Sweep("window", "window", "window_minutes", (15, 30, 45, 60, 90), round).study(
        "Block times: the window", "What does the window do to a block-time plan?"
    ),
    "service-window": Sweep(
        "window", "window", "window_minutes", (10, 20, 30, 45, 60), round, SAME_PROFIT | {"weight": PAPER_WEIGHT}
    ).study("Block times: levels against the window", "At today's profit, what service does a wider window buy?"),
    "service-profit": Sweep(
        "share of profit",
        "keep_profit",
        "profit_kept_share",
        (0.9, 0.925, 0.95, 0.975, 1),
        fixed={"weight": PAPER_WEIGHT},
    ).study("Block times: levels against profit", "What service does giving up some profit buy?"),
}
