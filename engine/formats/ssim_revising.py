"""The planner's own SSIM file with one date revised. Every other record and field stays as it was."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ..case.problems import Findings
from .ssim import Record, date_text, file_text, time_text
from .ssim_day import left_out_as
from .ssim_equipment import Equipment
from .ssim_flights import Flight, Leg, read_parts
from .ssim_plans import SPARE_SUFFIXES, Flown, Operation, Stated, dated, departures, renamed

WEEK = dt.timedelta(7)
NEARBY_DAYS = range(-3, 4)
"""The operations that a moved one could share a day with, given time zones and later legs."""
ENDS = ("first_day", "last_day")


class Source:
    """An SSIM file, seen from one date and a case with these aircraft types."""

    def __init__(self, text: str, date: dt.date, types: Sequence[str]) -> None:
        self._parts, self._date = read_parts("The SSIM file", text, Findings()), date
        flights = [part for part in self._parts if isinstance(part, Flight)]
        self._today = {flight: legs for flight in flights if (legs := flight.legs_on(date))}
        flown_today = [leg for legs in self._today.values() for leg in legs if not left_out_as(leg.record)]
        self.names = {leg.name for leg in flown_today}
        self._equipment = Equipment(flown_today, types)
        self._numbered: dict[tuple[str, str], list[Flight]] = defaultdict(list)
        for flight in flights:
            self._numbered[_number(flight.first)].append(flight)

    def operations(self, plan: Sequence[Flown]) -> dict[Flight, Operation]:
        """The date's flights as the plan flies them."""
        planned = {leg.name: leg for leg in plan}
        moved: dict[Flight, list[Leg]] = {}
        operations = {}
        for flight, held in self._today.items():
            flown = [None if left_out_as(leg.record) else planned.get(leg.name) for leg in held]
            legs = [self._revised(leg, new) if new else leg for leg, new in zip(held, flown, strict=True)]
            if departures(legs) != departures(held):
                legs = moved[flight] = renamed(legs, suffix=self._free_suffix(flight, legs, moved))
            operations[flight] = list(map(Stated, legs, flown))
        return operations

    def revised(self, plan: Sequence[Flown]) -> str:
        """The whole file. A changed flight becomes its other dates, as they were, and the date itself."""
        operations = self.operations(plan)
        used = {number: set(map(_variation, flights)) for number, flights in self._numbered.items()}
        body: list[Record] = []
        for part in self._parts:
            if isinstance(part, Record):
                body.append(part)
                continue
            legs = [stated.leg for stated in operations.get(part, [])]
            if legs == self._today.get(part, []):
                body += part.records
                continue
            versions = [_in_period(part, *period) for period in _other_dates(part, self._date)]
            versions.append([record for leg in dated(legs, self._date, part.utc) for record in leg.records])
            for n, version in enumerate(versions):
                keeps_variation = n == 0 and version[0].flight == part.first.flight
                body += version if keeps_variation else _renumbered(version, used[_number(part.first)])
        return file_text(body)

    def _revised(self, old: Leg, new: Flown) -> Leg:
        record = old.record
        for end, minutes in (("departure", new.departure - old.departure), ("arrival", new.arrival - old.arrival)):
            fields = [field for field in (end, f"passenger_{end}") if minutes and record[field]]
            record = record.changed(**{field: time_text(record.minutes(field) + minutes) for field in fields})
        return self._equipment.fitted(replace(old, record=record, departure=new.departure, arrival=new.arrival), new)

    def _free_suffix(self, flight: Flight, legs: list[Leg], moved: dict[Flight, list[Leg]]) -> str:
        """A flight moved over midnight keeps its name, unless that name already departs on its new day."""
        taken: dict[str, set] = defaultdict(set)
        for other in self._numbered[_number(flight.first)]:
            for day in NEARBY_DAYS:
                if other.flies_on(self._date + dt.timedelta(day)):
                    taken[other.first["suffix"]] |= departures([leg.later(day) for leg in other.legs])
            if other in moved:
                taken[moved[other][0].record["suffix"]] |= departures(moved[other])
        own = flight.first["suffix"]
        taken[own] -= departures(self._today[flight])
        return next((suffix for suffix in (own, *SPARE_SUFFIXES) if not taken[suffix] & departures(legs)), own)


def _number(record: Record) -> tuple[str, str]:
    return record["airline"], record["number"].lstrip("0")


def _variation(flight: Flight) -> str:
    return flight.first["overflow"] + flight.first["variation"].zfill(2)


def _renumbered(records: list[Record], used: set[str]) -> list[Record]:
    """Under the first itinerary variation that the flight number has not used, which is added to those."""
    number = next(n for n in range(1, 1000) if n % 100 and f"{n // 100 or ''}{n % 100:02d}" not in used)
    overflow, variation = str(number // 100 or ""), f"{number % 100:02d}"
    used.add(overflow + variation)
    return [
        record.changed(variation=variation, **{"overflow" if record.kind == "3" else "segment_overflow": overflow})
        for record in records
    ]


def _other_dates(flight: Flight, date: dt.date) -> Iterator[tuple[dt.date, dt.date, bool]]:
    """Periods for the operations before and after the date's, and whether each keeps the frequency rate."""
    operation, day = flight.operation(date) or date, dt.timedelta(1)
    start, end = map(flight.period, ENDS)
    periods = [(start, operation - day, True), (operation + day, end, True)]
    if (rate := int(flight.first["rate"] or 1)) > 1:
        # A fortnightly period counts its weeks from its first day, so the rest must start on that beat.
        week = start + (operation - start) // WEEK * WEEK
        periods[1:] = [(operation + day, min(week + WEEK - day, end), False), (week + rate * WEEK, end, True)]
    for first, last, keeps_rate in periods:
        dates = (first + day * n for n in range(min((last - first).days + 1, 7)))
        if any(map(flight.flies_on, dates)):
            yield first, last, keeps_rate


def _in_period(flight: Flight, first: dt.date, last: dt.date, keeps_rate: bool) -> list[Record]:
    """The flight's records for a part of its period. An end that stays is left as written, open or not."""
    new_ends = {end: date for end, date in zip(ENDS, (first, last), strict=True) if date != flight.period(end)}
    records = []
    for leg in flight.legs:
        ends = {end: date_text(date + _dated_ahead(leg, flight)) for end, date in new_ends.items()}
        records += [leg.record.changed(**ends, rate=leg.record["rate"] if keeps_rate else ""), *leg.segments]
    return records


def _dated_ahead(leg: Leg, flight: Flight) -> dt.timedelta:
    """How far the file dates a later leg on from its flight. Some files give a leg after midnight the flight's date."""
    for end in ENDS:
        if not leg.record.is_open(end) and not flight.first.is_open(end):
            return leg.record.date(end) - flight.first.date(end)
    same_weekdays = leg.record["days"] == flight.first["days"] != "1234567"
    return dt.timedelta(0 if same_weekdays else leg.departure_day(flight.utc))
