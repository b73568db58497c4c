"""The schedule as arrays in UTC, with what follows from it leg by leg."""

from collections import defaultdict
from dataclasses import replace
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np
import polars as pl

from ..case.arrays import Ints
from ..case.case import Case
from ..case.clocks import DAY, Clocks
from ..case.links import LegFinder
from .connect_times import ConnectTimes
from .plan import Plan

NO_LIMIT = 10**6


class Legs:
    """Legs, airports and types are known by their row in the case's tables."""

    def __init__(self, case: Case) -> None:
        schedule, fleet, airports = case.schedule, case.fleet, case.airports
        self.case, self.size = case, schedule.height
        self.flight: list[str] = schedule["flight"].to_list()
        self.airports: list[str] = airports["airport"].to_list()
        self.types: list[str] = fleet["aircraft_type"].to_list()
        self.origin, self.destination = (self.airport_rows(schedule[end]) for end in ("origin", "destination"))
        self.clocks = Clocks(airports["timezone"].to_list(), case.date)
        self.seats, self.min_turn = fleet["seats"].to_numpy(), fleet["min_turn"].to_numpy()
        self.max_block = fleet["max_block"].fill_null(NO_LIMIT).to_numpy()
        self.family: list[str] = fleet["family"].to_list()
        self.min_connect, self.max_connect = (airports["min_connect"].to_numpy(), airports["max_connect"].to_numpy())
        self._opens, self._closes = (
            airports["opens"].fill_null(0).to_numpy(),
            airports["closes"].fill_null(DAY).to_numpy(),
        )
        self._connect_times = ConnectTimes(case) if case.connect_times.height else None
        self.as_given = self.read_plan(schedule)
        self.as_original = self._read_original() if case.original.height else self.as_given

    def _read_original(self) -> Plan:
        """A leg that has been added since is its own original."""
        both = self.case.schedule.join(self.case.original, ["flight", "origin"], "left", maintain_order="left")
        plan = self.read_plan(
            both.select(
                departure=pl.coalesce("original_departure", "departure"),
                arrival=pl.coalesce("original_arrival", "arrival"),
                aircraft_type=pl.coalesce("original_type", "aircraft_type"),
                tail="original_tail",
            )
        )
        return replace(plan, arrival=plan.departure + plan.block % DAY)

    def airport_rows(self, codes: pl.Series) -> Ints:
        return codes.cast(pl.Enum(self.airports), strict=False).to_physical().cast(pl.Int64).fill_null(-1).to_numpy()

    def read_plan(self, schedule: pl.DataFrame) -> Plan:
        """The plan in a schedule table whose rows are these legs."""
        return Plan(
            self.clocks.utc(self.origin, schedule["departure"].to_numpy()),
            self.clocks.utc(self.destination, schedule["arrival"].to_numpy()),
            schedule["aircraft_type"].cast(pl.Enum(self.types)).to_physical().cast(pl.Int64).to_numpy(),
            tuple(schedule["tail"].fill_null("")),
        )

    def schedule_of(self, plan: Plan) -> pl.DataFrame:
        return self.case.schedule.with_columns(
            departure=self.local_departure(plan),
            arrival=self.local_arrival(plan),
            aircraft_type=self.case.fleet["aircraft_type"].gather(plan.aircraft_type),
            tail=pl.Series(plan.tail),
        )

    def local_departure(self, plan: Plan) -> Ints:
        return self.clocks.local(self.origin, plan.departure)

    def local_arrival(self, plan: Plan) -> Ints:
        return self.clocks.local(self.destination, plan.arrival)

    def name(self, leg: int | np.integer[Any]) -> str:
        return f"{self.flight[leg]} {self.airports[self.origin[leg]]}-{self.airports[self.destination[leg]]}"

    @cached_property
    def index(self) -> dict[tuple[str, str], int]:
        """The leg that a flight number and an origin name."""
        return {key: leg for leg, key in enumerate(self.case.schedule.select("flight", "origin").iter_rows())}

    def shortest_connection(self, first: Any, second: Any) -> Ints:
        """The minutes that passengers need from one leg to the next. Takes single legs or arrays."""
        usual = self.min_connect[self.destination[first]]
        return usual if self._connect_times is None else self._connect_times.between(first, second, usual)

    @cached_property
    def stop_sell(self) -> Ints:
        """The connections that are not on sale, each as `first * size + second`."""
        finder = LegFinder(self.case.schedule) if self.case.stop_sell.height else None
        paths = [finder.path(*trip) for trip in self.case.stop_sell.iter_rows()] if finder else []
        return np.array([path[0] * self.size + path[1] for path in paths if path], dtype=int)

    def can_follow(self, first: int, second: int, plan: Plan | None = None) -> bool:
        """Whether one aircraft could fly both, however short the turn. By default, as published."""
        given = plan or self.as_given
        return bool(
            self.destination[first] == self.origin[second]
            and given.aircraft_type[first] == given.aircraft_type[second]
            and given.departure[second] >= given.arrival[first]
        )

    @cached_property
    def same_flight(self) -> list[tuple[int, int]]:
        """Consecutive legs of one flight number that join up."""
        by_flight = defaultdict(list)
        for leg in np.argsort(self.as_given.departure, kind="stable").tolist():
            by_flight[self.flight[leg]].append(leg)
        pairs = (pair for legs in by_flight.values() for pair in pairwise(legs))
        return [(first, second) for first, second in pairs if self.destination[first] == self.origin[second]]

    @cached_property
    def through(self) -> dict[int, int]:
        """The next leg of each through flight that the published day keeps on one aircraft."""
        tail, turns = self.as_given.tail, set(self.as_given.turns())
        return {
            first: second
            for first, second in self.same_flight
            if self.can_follow(first, second) and ((first, second) in turns or not (tail[first] or tail[second]))
        }

    @cached_property
    def through_stops(self) -> tuple[Ints, Ints]:
        """The through flight's stop before and after each leg, known by the leg that lands there; else -1."""
        before, after = np.full(self.size, -1), np.full(self.size, -1)
        for first, second in self.through.items():
            before[second] = after[first] = first
        return before, after

    @cached_property
    def short_turn(self) -> Ints:
        """The turn after each leg where the original or the published day has it under the minimum, else -1."""
        short = np.full(self.size, -1)
        for plan in dict.fromkeys((self.as_original, self.as_given)):
            for first, second in (*plan.turns(), *self.through.items()):
                needed = short[first] if short[first] >= 0 else self.min_turn[plan.aircraft_type[first]]
                gap = plan.departure[second] - plan.arrival[first]
                if gap < needed and self.can_follow(first, second, plan):
                    short[first] = gap
        return short

    def turn(self, leg: Any, aircraft_type: Any) -> Ints:
        return np.where(self.short_turn[leg] >= 0, self.short_turn[leg], self.min_turn[aircraft_type])

    def ready(self, plan: Plan) -> Ints:
        """When each leg's aircraft can leave again."""
        return plan.arrival + self.turn(np.arange(self.size), plan.aircraft_type)

    def interval(self, airport: Ints, utc: Ints) -> Ints:
        """The clock-aligned interval of the day in which a movement counts."""
        return self.clocks.local(airport, utc) % DAY // self.case.airports["interval"].to_numpy()[airport]

    def curfew_minutes(self, airport: Ints, utc: Ints) -> Ints:
        """How far outside the airport's hours a movement is."""
        opens, closes = self._opens[airport], self._closes[airport]
        since_opening = (self.clocks.local(airport, utc) - opens) % DAY
        hours = (closes - opens - 1) % DAY + 1
        return np.where(since_opening <= hours, 0, np.minimum(since_opening - hours, DAY - since_opening))
