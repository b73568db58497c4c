"""What a study is made of."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

import polars as pl

from ..case.case import Case
from ..planning.settings import Settings, StudySettings

Outcome = dict[str, Any]
"""A finished job, as plain data: its result's summary and `plan`; or an `error`."""


@dataclass(frozen=True, eq=False)
class Job:
    """One run. It starts from the plans of `after`; with `ranked`, it may not end up below any of them."""

    case: Case
    settings: Settings
    labels: dict[str, Any]
    after: tuple["Job", ...] = ()
    ranked: bool = True
    task: str = "solve"
    extra: dict[str, Any] = field(default_factory=dict)

    @property
    def depth(self) -> int:
        return 1 + max((job.depth for job in self.after), default=0)


@dataclass(frozen=True)
class Chart:
    """`kind` is bar, line, surface, scatter or histogram. Rows with the same `x` and `by` are averaged."""

    kind: str
    title: str
    x: str
    y: tuple[str, ...]
    by: str | None = None
    table: str = "study"


@dataclass(frozen=True, eq=False)
class Finding:
    sentence: str
    tables: dict[str, pl.DataFrame]
    charts: Sequence[Chart]


Done = list[tuple[Job, Outcome]]


@dataclass(frozen=True)
class Study:
    title: str
    question: str
    jobs: Callable[[Sequence[Case], StudySettings], list[Job]]
    conclude: Callable[[Sequence[Case], StudySettings, Done], Finding]
    points: str = ""
    """What `points` means to this study, if anything."""
    reads_history: bool = False


def day_name(case: Case) -> str:
    return f"{case.date:%a %Y-%m-%d}"


def outcome_table(done: Done, **columns: str) -> pl.DataFrame:
    """A row per job: its labels, then each column from the outcome's key. Empty columns are left out."""
    rows = [
        job.labels | {name: outcome.get(key) for name, key in (columns | {"note": "error"}).items()}
        for job, outcome in done
    ]
    table = pl.DataFrame(rows, infer_schema_length=None)
    return table.select(column for column in table if column.null_count() < len(column))


def means(table: pl.DataFrame, key: str, value: str) -> dict[Any, float]:
    """The mean over the days, in the table's order."""
    return dict(table.drop_nulls(value).group_by(key, maintain_order=True).agg(pl.col(value).mean()).iter_rows())
