"""What the published day already breaks. These are warnings: they may stay, and may not get worse."""

from typing import SupportsIndex

import numpy as np

from ..case.links import Draft
from ..case.parsing import ROW
from ..network.day import Day
from ..passengers.sales import Sales, listed_bookings
from ..rules.book import Rules, SlotLimits, movements
from ..rules.check import connection_time, slot_text

MAY_STAY = "It may stay, but no plan makes it worse."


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
    for leg in np.flatnonzero(day.short_turn >= 0):
        needed = day.min_turn[published.aircraft_type[leg]]
        warn(
            leg,
            "arrival",
            f"The turn after {day.name(leg)} is {day.short_turn[leg]} minutes, under the minimum of {needed}.",
        )
    for leg in np.flatnonzero(published.block > day.max_block[published.aircraft_type]):
        warn(leg, "aircraft_type", f"{day.name(leg)} is beyond its type's range.")
    curfew = day.curfew_minutes(day.origin, published.departure) + day.curfew_minutes(
        day.destination, published.arrival
    )
    for leg in np.flatnonzero(curfew):
        warn(leg, "departure", f"{day.name(leg)} is outside airport hours.")

    sales = Sales(day, listed_bookings(day, 0), np.zeros(0))
    seats = day.seats[published.aircraft_type]
    for leg in np.flatnonzero(sales.booked > seats + 1e-6):
        warn(leg, "seats", f"{day.name(leg)} is oversold: {sales.booked[leg]:.0f} booked on {seats[leg]} seats.")
    for connection in sales.connections(published):
        if (gap := connection_time(published, connection)) < day.min_connect[day.destination[connection.first]]:
            warn(
                connection.first,
                "connection",
                f"Booked passengers have only {gap} minutes to {day.name(connection.second)}.",
            )
    _warn_of_airports(day, draft)


def _warn_of_airports(day: Day, draft: Draft) -> None:
    limits, crowded = SlotLimits(day, Rules()), dict[int, list[tuple[int, str]]]()
    for slot, count in sorted(movements(day, day.published).items()):
        if (limit := limits.stated(slot)) is not None and count > limit:
            crowded.setdefault(slot.airport, []).append(
                (count, f"{slot_text(day, slot, count)}, over its limit of {limit}")
            )
    for found in crowded.values():
        others = f"; {len(found) - 1} more intervals are over too" if len(found) > 1 else ""
        draft.findings.warn(draft.files["airports"], f"{max(found)[1]}{others}.", MAY_STAY)
    uneven = sorted({day.airports[station.airport] for station, stock in day.stock.items() if stock.change})
    if uneven:
        places = ", ".join(uneven[:12]) + (f" and {len(uneven) - 12} more" if len(uneven) > 12 else "")
        message = f"The day does not balance: it ends with other aircraft than it starts with at {places}."
        draft.findings.warn(draft.files["schedule"], message, "Plans end the day where the published day does.")
