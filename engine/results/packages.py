"""The table of packages."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import polars as pl

from ..case.arrays import Ints
from ..network.day import Day
from ..passengers.pricing import Accounts
from .package_words import sentence

SCHEMA = {
    "package": int, "legs": int, "gain": float, "needs": str, "total_gain": float, "passengers_to_tell": float,
    "description": str, "unsplit": bool,
}  # fmt: skip


@dataclass(frozen=True, eq=False)
class Package:
    """Changes to `legs`, with the accounts of all earlier packages `before` it and `after` it has joined them."""

    legs: Ints
    before: Accounts
    after: Accounts
    needs: list[int]
    """The earlier packages, by number, without which it would break a rule."""
    obligatory: bool
    """Whether the day is not legal without it: it has the planner's locks, or mends an earlier plan."""

    @property
    def gain(self) -> float:
        return self.after.profit - self.before.profit


def package_table(packages: Sequence[Package], last_is_unsplit: bool) -> pl.DataFrame:
    rows, told = [], _passengers_to_tell(packages) if packages else []
    split = packages[:-1] if last_is_unsplit else packages
    for number, package in enumerate(packages, 1):
        legs, needs, unsplit = len(package.legs), " ".join(map(str, package.needs)), number > len(split)
        if unsplit:
            text = f"Make {'the other' if split else 'all'} {legs:,} changes, which there was no time to split."
        else:
            # This is why a small package can stand before larger ones.
            larger = [n for n, other in enumerate(split, 1) if number in other.needs and other.gain > package.gain]
            room_for = [] if package.obligatory else larger[:1]
            text = sentence(package.legs, package.before, package.after, package.obligatory, room_for)
        total = package.after.profit - packages[0].before.profit
        rows.append((number, legs, package.gain, needs, total, told[number - 1], text, unsplit))
    return pl.DataFrame(rows, SCHEMA, orient="row")


def is_split(table: pl.DataFrame) -> bool:
    """Whether there was time to split the whole plan."""
    return not table["unsplit"].any()


def package_legs(day: Day, changes: pl.DataFrame) -> list[Ints]:
    """The legs of each package, in order."""
    grouped = changes.sort("package", maintain_order=True).partition_by("package")
    return [np.array([day.index[leg] for leg in rows.select("flight", "origin").iter_rows()]) for rows in grouped]


def with_package_numbers(changes: pl.DataFrame, packages: Sequence[Package]) -> pl.DataFrame:
    """`changes` has its legs in the schedule's order."""
    numbers = sorted((leg, number) for number, package in enumerate(packages, 1) for leg in package.legs.tolist())
    return changes.with_columns(package=pl.Series([number for _, number in numbers], dtype=pl.Int64))


def _passengers_to_tell(packages: Sequence[Package]) -> list[float]:
    """Booked on a leg that each package re-times. Someone whose trip is in two packages counts in both."""
    sales, plan = packages[0].before.sales, packages[-1].after.plan
    moved = (sales.day.shift(plan) != 0) & (plan.departure != sales.day.original.departure)
    place = {leg: n for n, package in enumerate(packages) for leg in package.legs[moved[package.legs]].tolist()}
    told = [0.0] * len(packages)
    for booking in sales.bookings:
        for n in {place[leg] for leg in booking.legs if leg in place}:
            told[n] += booking.passengers
    return told
