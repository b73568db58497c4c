"""The routing master: pick day routes that fly every leg once, with the same aircraft."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import pyomo.core as pyo
from scipy import sparse

from ..case.arrays import Floats, Ints
from ..network.day import Day
from ..rules.book import Rules
from ..rules.maintenance import Span, has_stations, overnight_places
from ..solve.columns import Values
from ..solve.matrix import Matrix, Term, compile_model, constraints, total, variables
from .gaps import move_costs
from .maintenance import Nights
from .schedule import ScheduleModel

OVERDUE_COST = 1e4
Side = tuple[list[Term], int]


class Route(NamedTuple):
    """The flights that one aircraft flies, by position among the master's flights, and their expected cost."""

    flights: tuple[int, ...]
    cost: float


def span_of(day: Day, first: int, last: int) -> Span:
    place = overnight_places(day)
    return place[day.origin[first]], place[day.destination[last]]


class RouteMaster:
    """Stated in Pyomo over the current routes; column generation then adds routes of the same pattern.

    Its flights are (`leg`, `shift`). With `rules`, they are every copy of every leg, and the shared
    blocks keep the chosen times legal. Without, they are the legs of `current` at their present times.
    `others` are the routes of the remaining aircraft, which count for maintenance only.
    """

    def __init__(
        self,
        day: Day,
        current: Sequence[list[int]],
        others: Sequence[list[int]],
        shift: Ints,
        days: int,
        rules: Rules | None,
    ) -> None:
        self.day, self.schedule = day, ScheduleModel(day, rules) if rules else None
        if self.schedule:
            model, self.leg, self.shift = (self.schedule.model, self.schedule.copies.leg, self.schedule.copies.shift)
        else:
            model, self.leg = pyo.ConcreteModel(), np.array(sorted(leg for route in current for leg in route))
            self.shift = shift[self.leg]
        flight = {key: n for n, key in enumerate(zip(self.leg.tolist(), self.shift.tolist(), strict=True))}
        self.current = [tuple(flight[leg, shift[leg]] for leg in route) for route in current]
        starts = Counter(self.start_key(route[0]) for route in current)
        self._keys: list[Any] = [*range(len(self.leg)), *starts]
        # What the routes in a row must add up to: some terms and a constant.
        flown: list[Side] = (
            [([(1, v)], 0) for v in self.schedule.choices.fly.members()] if self.schedule else [([], 1)] * len(self.leg)
        )
        sides = flown + [([], aircraft) for aircraft in starts.values()]
        objective: list[Term | Values] = [move_costs(self.schedule)] if self.schedule else []
        self.maintained = has_stations(day)
        if self.maintained:
            objective += self._maintenance(model, current, others, days, sides)

        used = variables(model, "route", len(current), integer=True)
        self.row = {key: n for n, key in enumerate(self._keys)}
        terms: list[list[Term]] = [[(-factor, v) for factor, v in side] for side, _ in sides]
        for v, flights in zip(used, self.current, strict=True):
            for row in self.rows_of(flights):
                terms[row].append((1, v))
        constraints(model, "routes_fly", (total(row) == fixed for row, (_, fixed) in zip(terms, sides, strict=True)))
        self.matrix = self.schedule.compile(objective) if self.schedule else compile_model(model, objective)

    def _maintenance(
        self, model: Any, current: Sequence[list[int]], others: Sequence[list[int]], days: int, sides: list[Side]
    ) -> list[Term]:
        day, objective = self.day, list[Term]()
        for kind in sorted({int(day.published.aircraft_type[route[0]]) for route in current}):
            free, held = (
                [span_of(day, route[0], route[-1]) for route in routes if day.published.aircraft_type[route[0]] == kind]
                for routes in (current, others)
            )
            spans = [(start, end) for start in {s for s, _ in free} for end in {e for _, e in free}]
            nights = Nights(model, [*spans, *held], [*free, *held], days, f"_{kind}")
            self._keys += [("span", kind, span) for span in nights.spans]
            sides += [(nights.flown(span), -held.count(span)) for span in nights.spans]
            objective += [(-OVERDUE_COST, v) for v in nights.overdue]
        return objective

    def start_key(self, leg: int) -> tuple[str, int, int]:
        return "start", int(self.day.published.aircraft_type[leg]), int(self.day.origin[leg])

    def span_key(self, first: int, last: int) -> tuple[str, int, Span]:
        return "span", int(self.day.published.aircraft_type[first]), span_of(self.day, first, last)

    def rows_of(self, flights: Sequence[int]) -> list[int]:
        """A route's rows of `routes_fly`: its flights, where it starts, and where it overnights."""
        first, last = self.leg[flights[0]], self.leg[flights[-1]]
        keys = [self.start_key(first), *([self.span_key(first, last)] if self.maintained else [])]
        return [*flights, *(self.row[key] for key in keys)]

    def columns(self, routes: Sequence[Route]) -> tuple[sparse.csc_array, Floats]:
        rows = [self.matrix.rows["routes_fly"][self.rows_of(route.flights)] for route in routes]
        starts = np.cumsum([0, *map(len, rows)])
        shape = (len(self.matrix.row_lower), len(routes))
        return sparse.csc_array((np.ones(starts[-1]), np.concatenate(rows), starts), shape), -np.array(
            [r.cost for r in routes]
        )

    def with_routes(self, costs: Sequence[float], routes: Sequence[Route]) -> Matrix:
        """The master with these costs on the current routes, and more routes as its last columns."""
        matrix = self.matrix
        value = matrix.value.copy()
        value[matrix.columns["route"]] = np.negative(costs)
        if not routes:
            return replace(matrix, value=value)
        (block, worth), ones = self.columns(routes), np.ones(len(routes))
        return replace(
            matrix,
            value=np.append(value, worth),
            A=sparse.hstack([matrix.A, block], format="csc"),
            lower=np.append(matrix.lower, 0 * ones),
            upper=np.append(matrix.upper, ones),
            integer=np.append(matrix.integer, ones > 0),
        )
