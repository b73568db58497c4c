"""What all settings share: freezing, and checks that say what to give instead."""

import math
from dataclasses import dataclass, fields
from typing import Any, ClassVar

from ...case.problems import InputError

DEFAULT_CHANGE_COST = 100.0
MOST_SHIFTS = 49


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


def check_shifts(shifts: tuple[int, ...]) -> None:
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
