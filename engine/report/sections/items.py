"""What sections are made of, and what the reader can pick in them."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import polars as pl

from ...planning.result import Result
from ..figures.network import LegFilter

READABLE_LEGS = 150


@dataclass(frozen=True, eq=False)
class Item:
    """A figure or a table. `empty` is said in place of a table without rows; `in_full` is what downloads."""

    title: str
    content: Any
    note: str = ""
    empty: str = "None."
    in_full: pl.DataFrame | None = None


@dataclass(frozen=True)
class View:
    """What the reader has picked."""

    airport: str
    legs: LegFilter = field(default_factory=LegFilter)
    leg: int = 0
    bank: int | None = None
    """A position among the airport's `arrival_banks`. By default, the one where most changes."""


@dataclass(frozen=True)
class Section:
    """`control` names the part of the view that it heeds: airport, bank, leg, legs, or legs with a focus.

    A result without the table that it `needs`, such as one saved by an earlier release, leaves it out.
    """

    title: str
    items: Callable[[Result, View], list[Item]]
    control: str = ""
    needs: str = ""


def first_view(result: Result) -> View:
    """The main hub; and on a large network, the type with most changes."""
    day, plan = result.day, result.flown
    airport = (result.summary.get("hubs") or result.case.hubs or result.case.airports_by_traffic)[0]
    busiest = np.bincount(plan.aircraft_type, day.changed(plan) + 0.001).argmax()
    return View(airport, LegFilter((day.types[busiest],) if day.size > READABLE_LEGS else ()))


def brief_item(title: str, table: pl.DataFrame, brief: Callable[[pl.DataFrame], pl.DataFrame], empty: str = "") -> Item:
    return Item(title, brief(table), "An arrow goes from published to plan.", empty, table)
