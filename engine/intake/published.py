"""What the published day already breaks. These are warnings: they may stay, and may not get worse."""

from typing import SupportsIndex

import numpy as np

from ..case.links import Draft
from ..case.parsing import ROW
from ..network.connect_times import countries
from ..network.day import Day
from ..passengers.sales import listed_trips
from ..rules.airports import stated_windows
from ..rules.book import Rules, rule_book
from ..rules.connections import connection_time
from ..rules.maintenance import overdue_routes
from ..rules.stands import check_stands
from ..rules.types import ROUNDING

MAY_STAY = "It may stay, but no plan makes it worse."
TO_MEND = "An earlier plan did this. A run that protects it mends it if the shifts allow."
MOST_NAMED = 12


def warn_of_published(day: Day, draft: Draft) -> None:
    published, rows = day.published, draft.tables["schedule"][ROW]

    def warn(leg: SupportsIndex, column: str, message: str, remedy: str = MAY_STAY) -> None:
        draft.findings.warn(draft.files["schedule"], message, remedy, rows[int(leg)], column, day.flight[leg])

    for first, second in day.as_given.turns():
        if not day.can_follow(first, second):
            message = f"{day.as_given.tail[first]} cannot fly {day.name(first)} and then {day.name(second)}."
            warn(second, "tail", message, "Correct the tail; until then, aircraft are reassigned from there.")
    for first, second in day.same_flight:
        if first not in day.through:
            warn(
                second,
                "flight",
                f"This through flight changes aircraft at {day.airports[day.origin[second]]}.",
                "It is planned as separate legs.",
            )
    for first, second in published.turns():
        gap, needed = (
            published.departure[second] - published.arrival[first],
            day.min_turn[published.aircraft_type[first]],
        )
        if gap < needed:
            warn(first, "arrival", f"The turn after {day.name(first)} is {gap} minutes, under the minimum of {needed}.")
    for leg in np.flatnonzero(published.block > day.max_block[published.aircraft_type]):
        warn(leg, "aircraft_type", f"{day.name(leg)} is beyond its type's range.")
    curfew = day.curfew_minutes(day.origin, published.departure) + day.curfew_minutes(
        day.destination, published.arrival
    )
    for leg in np.flatnonzero(curfew):
        warn(leg, "departure", f"{day.name(leg)} is outside airport hours.")

    rules = rule_book(day, trips=listed_trips(day))
    seats, booked = day.seats[published.aircraft_type], rules.promises.booked
    if booked is not None:
        for leg in np.flatnonzero(booked > seats + ROUNDING):
            warn(leg, "seats", f"{day.name(leg)} is oversold: {booked[leg]:.0f} booked on {seats[leg]} seats.")
    for connection in (*rules.promises.passengers, *rules.promises.crews):
        if (gap := connection_time(published, connection)) < connection.minutes:
            who = f"Crew {connection.pairing} has" if connection.pairing else "Booked passengers have"
            message = f"{who} only {gap} minutes to {day.name(connection.second)}; {connection.minutes} are needed."
            inherited = gap < connection_time(day.original, connection)
            warn(
                connection.first,
                "crew" if connection.pairing else "connection",
                message,
                TO_MEND if inherited else MAY_STAY,
            )
    _warn_of_airports(day, rules, draft)


def _warn_of_airports(day: Day, rules: Rules, draft: Draft) -> None:
    def warn(message: str, remedy: str = MAY_STAY) -> None:
        draft.findings.warn(draft.files["airports"], message, remedy)

    for windows in stated_windows(day):
        counts = windows.counts(day, day.published)
        if over := int((counts > windows.limit).sum()):
            worst = windows.text(day, int(counts.argmax()), counts.max())
            others = f"; {over - 1} more intervals are over too" if over > 1 else ""
            warn(f"{worst}, over its limit of {windows.limit}{others}.")
    for fault in check_stands(day, rules, day.published, None):
        warn(fault.text)
    if overdue := overdue_routes(day, day.published, rules.maintenance_days):
        late = f"do not reach a maintenance station within {rules.maintenance_days} days"
        warn(f"These routes {late}: {_some(overdue)}.", "Routing looks for a way; no other plan adds to them.")
    if day.case.connect_times["kind"].is_not_null().any():
        country = countries(day.case)
        if unknown := [code for code in day.case.airports_by_traffic if not country[code]]:
            warn(f"No country is known for {_some(unknown)}, so legs there count as domestic.", "Fill in country.")
    if uneven := sorted({day.airports[station.airport] for station, stock in day.stock.items() if stock.change}):
        message = f"The day does not balance: it ends with other aircraft than it starts with at {_some(uneven)}."
        draft.findings.warn(draft.files["schedule"], message, "Plans end the day where the published day does.")


def _some(names: list[str]) -> str:
    more = f" and {len(names) - MOST_NAMED} more" if len(names) > MOST_NAMED else ""
    return ", ".join(names[:MOST_NAMED]) + more
