"""What every question answers with."""

from dataclasses import dataclass
from typing import Any, NotRequired, TypedDict, TypeVar, cast

import polars as pl

from ..case.case import Case
from ..case.schema import ESTIMATES
from ..network.day import Day, day_of
from ..network.plan import Plan
from ..solve.watch import Watch
from .settings import ReoptimizeSettings, Settings, SimulateSettings


class PlanFigures(TypedDict):
    """What every plan's summary has. Each question declares its own figures on top of these.

    A figure that an earlier release did not save is declared `NotRequired`.
    """

    status: str
    legs: int
    retimed: int
    refleeted: int
    changed: int
    tails_ending_elsewhere: NotRequired[int]
    currency: str
    estimated: list[str]
    seed: int
    seconds: float


Figures = TypeVar("Figures")


@dataclass(frozen=True, eq=False)
class Result:
    """`summary` has the figures and the `headline`; `tables` has the detail. A study has no `plan`."""

    case: Case
    settings: Settings
    plan: Plan | None
    summary: dict[str, Any]
    tables: dict[str, pl.DataFrame]

    @property
    def kind(self) -> str:
        return self.settings.kind

    def figures(self, declared: type[Figures]) -> Figures:
        """The summary as its question declares it, so that mypy checks each name."""
        return cast(Figures, self.summary)

    @property
    def headline(self) -> str:
        return self.summary["headline"]

    @property
    def day(self) -> Day:
        return day_of(self.case)

    @property
    def flown(self) -> Plan:
        """The plan, or the published day where the result has none."""
        return self.plan or self.day.published

    @property
    def schedule(self) -> pl.DataFrame:
        """The plan as a `schedule` table, with times in local minutes."""
        return self.day.schedule_of(self.flown)

    @property
    def estimates(self) -> list[str]:
        """The estimated inputs, in words."""
        return [ESTIMATES[name] for name in self.summary["estimated"]]


def replay_settings(made_with: Settings | None) -> SimulateSettings:
    """A plan that changes what is sold is replayed with the passengers it would have."""
    if isinstance(made_with, ReoptimizeSettings):
        return SimulateSettings(passengers="resold", dbd=made_with.dbd)
    return SimulateSettings(passengers="resold" if made_with and made_with.kind in ("depeak", "blocktime") else "kept")


def status_of(watch: Watch, proven: bool) -> str:
    return "optimal" if proven else "stopped" if watch.stop.is_set() else "best found"


def ending_elsewhere(day: Day, plan: Plan) -> list[str]:
    """The tails that spend the night at another airport than in the original schedule."""
    had, has = day.original.rotations(), plan.rotations()
    return [
        tail
        for tail, route in had.items()
        if day.destination[route[-1]] != (day.destination[has[tail][-1]] if tail in has else day.origin[route[0]])
    ]


def base_summary(
    day: Day, plan: Plan, settings: Settings, watch: Watch, status: str, *estimated: str
) -> dict[str, Any]:
    retimed, refleeted = day.shift(plan) != 0, plan.aircraft_type != day.published.aircraft_type
    return {
        "status": status,
        "legs": day.size,
        "retimed": int(retimed.sum()),
        "refleeted": int(refleeted.sum()),
        "changed": int(day.changed(plan).sum()),
        "tails_ending_elsewhere": len(ending_elsewhere(day, plan)),
        "currency": day.case.currency,
        "estimated": [*day.case.estimated, *estimated],
        "seed": settings.seed,
        "seconds": round(watch.elapsed, 2),
    }
