"""Multi-day rotations: which day route each aircraft flies next, and when it reaches maintenance."""

import polars as pl
import pyomo.core as pyo

from ...models.maintenance import STATION, Nights
from ...models.routes import span_of
from ...network.day import Day
from ...network.plan import Plan
from ...solve.highs import solve_mip
from ...solve.matrix import compile_model, constraints, total
from ...solve.watch import Watch

COLUMNS = {"rotation": int, "day": int, "route": str, "aircraft_type": str, "starts": str, "ends": str, "night": str}
OVERDUE = "overdue"


def route_ages(day: Day, plan: Plan, days: int) -> dict[str, int | None]:
    """For each tail's route, the nights since a station; None where it fits into no cycle in time."""
    routes, ages = plan.rotations(), dict[str, int | None]()
    if not day.case.airports["maintenance"].any():
        return ages
    for kind in sorted({plan.aircraft_type[route[0]] for route in routes.values()}):
        spans = {tail: span_of(day, r[0], r[-1]) for tail, r in routes.items() if plan.aircraft_type[r[0]] == kind}
        model, flown = pyo.ConcreteModel(), list(spans.values())
        nights = Nights(model, flown, flown, days)
        constraints(model, "flown", (total(nights.flown(span)) == flown.count(span) for span in nights.spans))
        matrix = compile_model(model, [(-1, v) for v in nights.overdue])
        x = solve_mip(matrix, Watch(30)).x
        counts: list[int] = [] if x is None else x[matrix.columns["aged"]].astype(int).tolist()
        places = [key for key, count in zip(nights.keys, counts, strict=False) for _ in range(count)]
        for tail, span in spans.items():
            place = next((place for place in places if place[0] == span), None)
            ages[tail] = place[1] if place else None
            if place:
                places.remove(place)
    return ages


def overdue_routes(day: Day, plan: Plan, days: int) -> list[str]:
    return [tail for tail, age in route_ages(day, plan, days).items() if age is None]


def rotation_table(day: Day, plan: Plan, days: int) -> pl.DataFrame:
    """One row per day route, in the order that an aircraft flies them. A rotation starts after maintenance."""
    routes, ages, rows = plan.rotations(), route_ages(day, plan, days), []
    left = sorted(ages, key=lambda tail: (ages[tail] is None, ages[tail] or 0))
    rotation = 0
    while left:
        tail: str | None = left[0]
        rotation, nth = rotation + 1, 0
        while tail is not None:
            left.remove(tail)
            first, last, age, nth = routes[tail][0], routes[tail][-1], ages[tail], nth + 1
            home, kind = span_of(day, first, last)[1] == STATION, plan.aircraft_type[first]
            night = "maintenance" if home else "away"
            rows.append(
                (
                    rotation,
                    nth,
                    tail,
                    day.types[kind],
                    day.airports[day.origin[first]],
                    day.airports[day.destination[last]],
                    OVERDUE if age is None else night,
                )
            )
            onward = (
                other
                for other in left
                if (day.origin[routes[other][0]], plan.aircraft_type[routes[other][0]]) == (day.destination[last], kind)
                and ages[other] == (None if age is None else age + 1)
            )
            tail = None if home else next(onward, None)
    return pl.DataFrame(rows, COLUMNS, orient="row")
