"""A plan's legs as SSIM states them: their names, dates and times."""

import datetime as dt
import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import count
from typing import NamedTuple

from ..case.aircraft import iata_type
from ..case.clocks import DAY
from ..case.problems import InputError
from .ssim import Record, arrival_time, date_text
from .ssim_flights import Leg

UNKNOWN_AIRLINE = "YY"
SPARE_SUFFIXES = "ZYXWVUTSRQPONMLKJIHGFEDCBA"


class Flown(NamedTuple):
    """A leg of a plan. Times are UTC minutes from midnight on the case's date."""

    flight: str
    origin: str
    destination: str
    departure: int
    arrival: int
    origin_offset: int
    destination_offset: int
    aircraft_type: str
    type_code: str
    seats: int
    tail: str

    @property
    def name(self) -> tuple[str, str, str]:
        return self.flight, self.origin, self.destination


class Stated(NamedTuple):
    """A leg as the airline's systems hold it, and the plan's leg that it stands for, if the case has one."""

    leg: Leg
    flown: Flown | None


Operation = list[Stated]
"""One flight on one date, leg by leg."""


class Change(NamedTuple):
    old: Operation
    new: Operation


def designator(flight: str) -> tuple[str, str, str]:
    """Airline, number and suffix."""
    found = re.fullmatch(r"([A-Z]{2,3}|[A-Z]\d|\d[A-Z])?0*(\d{1,4})([A-Z]?)", flight.upper(), re.ASCII)
    if not found:
        raise InputError(
            f'The flight "{flight}" cannot be written in SSIM, ASM or SCR. '
            "Name it by airline and number, such as XX123."
        )
    return found[1] or UNKNOWN_AIRLINE, found[2], found[3]


def station(code: str) -> str:
    if not re.fullmatch("[A-Z0-9]{3}", code):
        raise InputError(f'The airport "{code}" cannot be written in SSIM, ASM or SCR. Use its three-letter code.')
    return code


def type_codes(names: Iterable[str]) -> list[str]:
    """Three characters for each type: its IATA code where known, else Z01, Z02 and so on."""
    spare = (f"Z{number:02d}" for number in count(1))
    return [iata_type(name) or next(spare) for name in names]


def message_flight(record: Record) -> str:
    """The flight as messages name it, with at least three digits."""
    return record["airline"] + record["number"].lstrip("0").zfill(3) + record["suffix"]


def departures(legs: Sequence[Leg]) -> set[tuple[bool, str, int]]:
    """What no two flights of one number may share: the day on which they start, or leave a station, in either time."""
    places = [("", legs[0]), *((leg.record["origin"], leg) for leg in legs)]
    return {(utc, place, leg.departure_day(utc)) for utc in (True, False) for place, leg in places}


def renamed(legs: Sequence[Leg], **fields: str) -> list[Leg]:
    """With these fields, of those that segment records repeat, changed in all records."""
    return [
        replace(leg, record=leg.record.changed(**fields), segments=tuple(s.changed(**fields) for s in leg.segments))
        for leg in legs
    ]


def dated(legs: Sequence[Leg], date: dt.date, utc: bool) -> list[Leg]:
    """A flight on one date. Each leg's period is the day of its own departure; variations count from the first's."""
    flight_day = legs[0].departure_day(utc)

    def variation(day: int) -> str:
        return "A" if day < flight_day else str(day - flight_day)

    def on_its_day(leg: Leg) -> Record:
        record, day = leg.record, leg.departure_day(utc)
        own_date = date + dt.timedelta(day)
        return record.changed(
            first_day=date_text(own_date),
            last_day=date_text(own_date),
            days=str(own_date.isoweekday()).rjust(own_date.isoweekday()),
            rate="",
            departure_day=variation(day),
            arrival_day=variation(arrival_time(leg.arrival if utc else leg.local_arrival)[0]),
            **{field: "2400" for field in ("arrival", "passenger_arrival") if record[field] == "0000"},
        )

    return [replace(leg, record=on_its_day(leg)) for leg in legs]


def utc_date(date: dt.date, minutes: int) -> dt.date:
    return date + dt.timedelta(minutes // DAY)
