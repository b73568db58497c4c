"""Multi-day rotations: which day route each aircraft flies next, and when it reaches maintenance."""

import polars as pl

from ...models.routes import span_of
from ...network.day import Day
from ...network.plan import Plan
from ...rules.maintenance import STATION, route_ages

COLUMNS = {"rotation": int, "day": int, "route": str, "aircraft_type": str, "starts": str, "ends": str, "night": str}
OVERDUE = "overdue"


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
