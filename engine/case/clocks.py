"""Local time and UTC, in minutes from midnight on the case's date."""

import datetime as dt
import re
from collections.abc import Sequence
from functools import cache
from importlib.resources import files
from typing import Any
from zoneinfo import ZoneInfo

import numpy as np

from .arrays import Ints

DAY = 1440


def clock_text(minutes: int) -> str:
    days, rest = divmod(int(minutes), DAY)
    return f"{rest // 60:02d}:{rest % 60:02d}" + (f"{days:+d}" if days else "")


def offset_text(minutes: int) -> str:
    return ("-" if minutes < 0 else "+") + clock_text(abs(minutes))


def offset_minutes(text: str) -> int | None:
    """Minutes east of UTC for +05:30, -0800, UTC+1 and the like."""
    found = re.fullmatch(r"(?:UTC|GMT)?\s*([+-]?)(\d{1,2})(?::?([0-5]\d))?(?::00)?", text.upper())
    if not found or int(found[2]) > 14:
        return None
    return (int(found[2]) * 60 + int(found[3] or 0)) * (-1 if found[1] == "-" else 1)


@cache
def zone_names() -> dict[str, str]:
    return {name.casefold(): name for name in files("tzdata").joinpath("zones").read_text("utf-8").split()}


@cache
def zone_rules(name: str) -> ZoneInfo:
    """From the tzdata package. `ZoneInfo(name)` would prefer the system's rules, which may be years old."""
    with files("tzdata").joinpath("zoneinfo", *name.split("/")).open("rb") as rules:
        return ZoneInfo.from_file(rules, name)


def noon_offset(zone: str, date: dt.date) -> int:
    """Minutes east of UTC at noon on the date."""
    before, after, change = _offsets(zone, date)
    return before if DAY // 2 - before < change else after


@cache
def _offsets(zone: str, date: dt.date) -> tuple[int, int, int]:
    """The offset before and after a clock change near the date, and the UTC minute of the change."""
    fixed = offset_minutes(zone)
    if fixed is not None:
        return fixed, fixed, 0
    midnight, rules = dt.datetime.combine(date, dt.time(), dt.UTC), zone_rules(zone)

    def at(minute: int) -> int:
        offset = (midnight + dt.timedelta(minutes=minute)).astimezone(rules).utcoffset()
        return (offset or dt.timedelta()) // dt.timedelta(minutes=1)

    first, last = -2 * DAY, 4 * DAY
    before, after = at(first), at(last)
    change = 0 if before == after else next(m for m in range(first, last + 1, 15) if at(m) == after)
    return before, after, change


class Clocks:
    """Converts for airports given by position; right on days when clocks change, too."""

    def __init__(self, zones: Sequence[str], date: dt.date) -> None:
        table = np.array([_offsets(zone, date) for zone in zones], dtype=np.int64).reshape(-1, 3)
        self._before, self._after, self._change = table.T

    def offset(self, airport: Any, utc: Any) -> Ints:
        return np.where(utc < self._change[airport], self._before[airport], self._after[airport])

    def local(self, airport: Any, utc: Any) -> Ints:
        return utc + self.offset(airport, utc)

    def utc(self, airport: Any, local: Any) -> Ints:
        """A time that the clock shows twice is taken as its first showing."""
        before, after = self._before[airport], self._after[airport]
        changed = local >= self._change[airport] + np.maximum(before, after)
        return local - np.where(changed, after, before)

    def first_after(self, airport: Ints, clock: Ints, utc: Ints) -> Ints:
        """The first local time after `utc` at which the airport's clock shows `clock`."""
        local = clock % DAY + (self.local(airport, utc) // DAY - 1) * DAY
        for _ in range(3):
            local = np.where(self.utc(airport, local) <= utc, local + DAY, local)
        return local
