"""SCR messages: asking an airport's slot coordinator for a plan's changes."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from .ssim import arrival_time, date_text, time_text
from .ssim_plans import Change, Flown, Stated, message_flight, utc_date

REFERENCE = "HUBSHIFT"
MOST_SEATS = 999


class Slot(NamedTuple):
    """An arrival or a departure, in the words of a message. `route` is as in NCE0900 and 1030NCE."""

    flight: str
    date: dt.date
    equipment: str
    route: str
    service: str


class Movement(NamedTuple):
    arriving: bool
    held: Slot
    asked: Slot
    original: Flown
    planned: Flown

    def minute(self, leg: Flown) -> int:
        return leg.arrival if self.arriving else leg.departure


def scr_text(date: dt.date, changes: Sequence[Change], airport: str, sent: dt.date) -> list[str]:
    """The airport's message, in UTC: none if no slot changes, and two if the day runs into a new season."""
    lines: dict[str, list[str]] = defaultdict(list)
    for visit in _visits(list(_movements(date, changes, airport))):
        held, asked = [movement.held for movement in visit], [movement.asked for movement in visit]
        if held != asked:
            # For a departure alone, a space stands in for the arriving flight.
            gap = "" if visit[0].arriving else " "
            lines[season(held[0].date)] += [f"C{gap}{_line(held)}", f"R{gap}{_line(asked)}"]
    return [
        "\n".join(["SCR", f"/{REFERENCE}", name, date_text(sent)[:5], airport, *pairs]) + "\n"
        for name, pairs in lines.items()
    ]


def season(date: dt.date) -> str:
    """Summer runs from the last Sunday of March to the eve of the last Sunday of October."""

    def last_sunday(month: int) -> dt.date:
        last = dt.date(date.year, month, 31)
        return last - dt.timedelta(last.isoweekday() % 7)

    if date < last_sunday(3):
        return f"W{(date.year - 1) % 100:02d}"
    return f"{'S' if date < last_sunday(10) else 'W'}{date.year % 100:02d}"


def _movements(date: dt.date, changes: Sequence[Change], airport: str) -> Iterator[Movement]:
    for change in changes:
        for old, new in zip(*change, strict=True):
            for arriving, end in ((True, "destination"), (False, "origin")):
                if old.flown and new.flown and old.leg.record[end] == airport:
                    yield Movement(
                        arriving, _slot(date, old, arriving), _slot(date, new, arriving), old.flown, new.flown
                    )


def _slot(date: dt.date, stated: Stated, arriving: bool) -> Slot:
    leg, record = stated.leg, stated.leg.record
    seats = leg.seats or (stated.flown.seats if stated.flown else 0)
    if arriving:
        days, lands = arrival_time(leg.arrival)
        day, route = date + dt.timedelta(days), record["origin"] + lands
    else:
        day, route = utc_date(date, leg.departure), time_text(leg.departure) + record["destination"]
    equipment = f"{min(seats, MOST_SEATS):03d}{record['aircraft_type']}"
    return Slot(message_flight(record), day, equipment, route, record["service"] or "J")


def _visits(movements: list[Movement]) -> list[list[Movement]]:
    """In order of time: an arrival with its departure where one line can state both, and the rest alone."""
    held = sorted(movements, key=lambda movement: (movement.original.tail, movement.minute(movement.original)))
    asked = sorted(movements, key=lambda movement: (movement.planned.tail, movement.minute(movement.planned)))
    turns = {pair for pair in set(pairwise(held)) & set(pairwise(asked)) if _is_one_turn(*pair)}
    linked = {movement for turn in turns for movement in turn}
    visits = [*map(list, turns), *([movement] for movement in movements if movement not in linked)]
    return sorted(visits, key=lambda visit: (visit[0].minute(visit[0].original), visit[0].held))


def _is_one_turn(first: Movement, second: Movement) -> bool:
    """Whether one aircraft arrives and leaves on one UTC date, in the original and in the plan."""
    tails = first.original.tail == second.original.tail and first.planned.tail == second.planned.tail
    slots = ((first.held, second.held), (first.asked, second.asked))
    alike = all((inbound.date, inbound.equipment) == (out.date, out.equipment) for inbound, out in slots)
    return first.arriving and not second.arriving and tails and alike


def _line(slots: list[Slot]) -> str:
    flights, routes = [slot.flight for slot in slots], [slot.route for slot in slots]
    services = "".join(slot.service for slot in slots)
    return " ".join([*flights, date_text(slots[0].date)[:5], slots[0].equipment, *routes, services])
