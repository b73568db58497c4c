"""The settings of each question. They are frozen, checked on creation, and saved with every run."""

import math
from dataclasses import dataclass, fields
from typing import Any, ClassVar

from ..case.problems import InputError
from ..passengers.forecasts import FORECASTS

DEFAULT_CHANGE_COST = 100.0
MOST_SHIFTS = 49
OBJECTIVES = {
    "delay": "propagated delay",
    "misconnects": "misconnected passengers",
    "recovery": "connecting passengers without a same-day recovery option",
}


def shifts_within(window: int, step: int) -> tuple[int, ...]:
    """The multiples of `step` up to `window` minutes either way."""
    within("window", window, 0, 720)
    within("step", step, 1, 720)
    if 0 < window < step:
        raise InputError(f"The step ({step}) is larger than the window ({window}). Lower the step.")
    return tuple(range(-(window // step) * step, window + 1, step))


def within(name: str, value: float | None, least: float, most: float = math.inf) -> None:
    if value is not None and not (least <= value <= most and math.isfinite(value)):
        limits = f"of {least:g} or more" if most == math.inf else f"from {least:g} to {most:g}"
        raise InputError(f"The {name} is {value:g}. Give a number {limits}.")


def one_of(name: str, value: str | None, choices: Any) -> None:
    if value is not None and value not in choices:
        raise InputError(f'The {name} "{value}" is not known. Choose from: {", ".join(choices)}.')


def _check_shifts(shifts: tuple[int, ...]) -> None:
    for shift in shifts:
        within("shift", shift, -720, 720)
    if len(set(shifts)) > MOST_SHIFTS:
        raise InputError(f"That makes {len(shifts)} shifts; the most is {MOST_SHIFTS}. Use a larger step.")


def _frozen(value: Any) -> Any:
    return tuple(map(_frozen, value)) if isinstance(value, list | tuple) else value


@dataclass(frozen=True, kw_only=True)
class Settings:
    kind: ClassVar[str]
    time_limit: float = 60.0
    seed: int = 0

    def __post_init__(self) -> None:
        for field in fields(self):
            object.__setattr__(self, field.name, _frozen(getattr(self, field.name)))
        within("time limit", self.time_limit, 0.1)
        within("seed", self.seed, 0)
        self.check()

    def check(self) -> None:
        pass


@dataclass(frozen=True, kw_only=True)
class ReoptimizeSettings(Settings):
    """`families` are those that may swap (default all). `pinned` holds legs: flight, origin, shift, type."""

    kind = "reoptimize"
    dbd: int = 21
    shifts: tuple[int, ...] = shifts_within(15, 5)
    retime: bool = True
    refleet: bool = True
    families: tuple[str, ...] | None = None
    max_retimed: int | None = None
    change_cost: float = DEFAULT_CHANGE_COST
    forecast: str | None = None
    protect_crew: bool = True
    pinned: tuple[tuple[str, str, int, str], ...] = ()

    def check(self) -> None:
        within("DBD", self.dbd, 0, 999)
        within("limit on re-timed legs", self.max_retimed, 0)
        within("change cost", self.change_cost, 0, 1e9)
        one_of("forecast", self.forecast, FORECASTS)
        _check_shifts(self.shifts)


@dataclass(frozen=True, kw_only=True)
class DepeakSettings(Settings):
    """`limit` is the most arrivals, and the most departures, in one interval at each of `hubs`."""

    kind = "depeak"
    hubs: tuple[str, ...]
    limit: int
    shifts: tuple[int, ...] = shifts_within(30, 10)
    refleet: bool = False
    change_cost: float = DEFAULT_CHANGE_COST

    def check(self) -> None:
        if not self.hubs or isinstance(self.hubs, str):
            raise InputError("Choose at least one hub, as a list of airport codes.")
        within("limit", self.limit, 1)
        within("change cost", self.change_cost, 0, 1e9)
        _check_shifts(self.shifts)


@dataclass(frozen=True, kw_only=True)
class RouteSettings(Settings):
    """`hold_out` is the share of history, the latest days, that the fit never sees."""

    kind = "route"
    objective: str = "delay"
    shifts: tuple[int, ...] = shifts_within(10, 5)
    maintenance_days: int = 3
    hold_out: float = 0.0

    def check(self) -> None:
        one_of("objective", self.objective, OBJECTIVES)
        within("number of days between maintenance", self.maintenance_days, 1, 14)
        within("share of days held out", self.hold_out, 0, 0.9)
        _check_shifts(self.shifts)


@dataclass(frozen=True, kw_only=True)
class SimulateSettings(Settings):
    """Who flies: the same passengers on both plans (`kept`), or those each plan would sell to.

    `resold` sells from the DBD point `dbd`, or the whole demand if that is None.
    """

    kind = "simulate"
    passengers: str = "kept"
    dbd: int | None = None

    def check(self) -> None:
        one_of("choice of passengers", self.passengers, ("kept", "resold"))
        within("DBD", self.dbd, 0, 999)


@dataclass(frozen=True, kw_only=True)
class BlocktimeSettings(Settings):
    """Either both levels, or `keep_profit`. `weight` is that of the on-time level against the other.

    `booking_limits` gives a segment's most as a share of the seats. `spread` is used without history:
    the standard deviation of the time to arrival, in minutes.
    """

    kind = "blocktime"
    on_time: float = 0.8
    connections: float = 0.8
    keep_profit: float | None = None
    weight: float = 0.5
    window: int = 30
    penalty: float = 20.0
    budget: float | None = None
    booking_limits: tuple[tuple[str, float], ...] = ()
    spread: float = 15.0
    hold_out: float = 0.25
    gap: float = 0.01

    def check(self) -> None:
        within("on-time level", self.on_time, 0.01, 0.999)
        within("connection level", self.connections, 0, 0.999)
        within("share of profit to keep", self.keep_profit, 0, 10)
        within("weight", self.weight, 0, 1)
        within("window", self.window, 0, 240)
        within("penalty", self.penalty, 0, 1e9)
        within("budget", self.budget, 0)
        within("spread", self.spread, 1, 240)
        within("share of days held out", self.hold_out, 0, 0.9)
        within("gap", self.gap, 0, 1)
        for segment, share in self.booking_limits:
            within(f"booking limit of {segment}", share, 0, 1)


@dataclass(frozen=True, kw_only=True)
class StudySettings(Settings):
    """`study` names the kind; the rest is what its runs have in common. `points` replaces its own range.

    Runs share `time_limit` unless `run_seconds` gives each its own.
    """

    kind = "study"
    study: str
    points: tuple[float, ...] = ()
    run_seconds: float | None = None
    scheduler: str | None = None
    dbd: int = 21
    shifts: tuple[int, ...] | None = None
    change_cost: float = DEFAULT_CHANGE_COST
    forecast: str | None = None
    by_mechanism: bool = False
    hubs: tuple[str, ...] = ()
    draws: int = 200
    on_time: float = 0.7
    connections: float = 0.7
    window: int = 60

    def check(self) -> None:
        within("time for each run", self.run_seconds, 0.1)
        within("number of draws", self.draws, 2, 10_000)
        for point in self.points:
            within("point", point, 0, 1e6)
        ReoptimizeSettings(dbd=self.dbd, shifts=self.shifts or (), change_cost=self.change_cost, forecast=self.forecast)
        BlocktimeSettings(on_time=self.on_time, connections=self.connections, window=self.window)


def settings_from(kind: str, saved: dict[str, Any]) -> Settings:
    return next(cls for cls in Settings.__subclasses__() if cls.kind == kind)(**saved)
