"""The planner's own SSIM file with one date revised. Every other record and field stays as it was."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator, Sequence

from ..case.clocks import DAY
from ..case.problems import Findings
from .ssim import Record, date_text, file_text, time_text
from .ssim_day import layout_seats, left_out_as, legs_on, type_names
from .ssim_flights import Flight, Leg, read_parts
from .ssim_writing import Flown, new_ssim, on_date, type_codes, with_times

WEEK = dt.timedelta(7)


def revised_ssim(source: str, date: dt.date, legs: Sequence[Flown]) -> str:
    parts = read_parts("The SSIM file", source, Findings())
    reviser = _Reviser([part for part in parts if isinstance(part, Flight)], date, legs)
    if len(reviser.planned) < len(legs):
        return new_ssim(date, legs)  # legs have been added since the file was read
    return file_text([r for part in parts for r in (reviser.records(part) if isinstance(part, Flight) else [part])])


class _Reviser:
    def __init__(self, flights: list[Flight], date: dt.date, legs: Sequence[Flown]) -> None:
        by_name = {(leg.flight, leg.origin): leg for leg in legs}
        published = [leg for leg in legs_on(flights, date) if not left_out_as(leg.record) and _name(leg) in by_name]
        self.planned = {leg.record: by_name[_name(leg)] for leg in published}
        self._date, self._codes, self._names = date, type_codes(legs), type_names(published)
        self._examples = {self._type_of(leg.record): leg.record for leg in published}
        self._variations: dict[str, set[str]] = defaultdict(set)
        for flight in flights:
            self._variations[flight.first.flight].add(flight.first["overflow"] + flight.first["variation"].zfill(2))

    def _type_of(self, record: Record) -> str:
        return self._names[record["aircraft_type"], layout_seats(record)]

    def records(self, flight: Flight) -> list[Record]:
        """A changed flight becomes its other dates, as they were, and the date itself."""
        operation = flight.operation(self._date)
        if operation is None:
            return flight.records
        since = (operation - self._date).days * DAY
        legs = {leg.record: self._revised(leg, since) for leg in flight.legs}
        if all(record == leg.record for record, leg in legs.items()):
            return flight.records
        versions = [
            [_in_period(r, flight, *period) for r in flight.records] for period in _other_dates(flight, operation)
        ]
        versions.append(list(_dated(flight, legs, operation)))
        return [
            record for n, version in enumerate(versions) for record in (self._renumbered(version) if n else version)
        ]

    def _revised(self, old: Leg, since: int) -> Leg:
        record, new = old.record, self.planned.get(old.record)
        if new is None:
            return old
        for end, minutes in (
            ("departure", new.departure - since - old.departure),
            ("arrival", new.arrival - since - old.arrival),
        ):
            fields = [field for field in (end, f"passenger_{end}") if minutes and record[field]]
            record = record.changed(**{field: time_text(record.minutes(field) + minutes) for field in fields})
        if self._type_of(record) != new.aircraft_type:
            like = self._examples.get(new.aircraft_type) or record.changed(
                aircraft_type=self._codes[new.aircraft_type], layout=f"Y{new.seats}"
            )
            record = record.changed(aircraft_type=like["aircraft_type"], layout=like["layout"])
        return Leg(record, new.departure - since, new.arrival - since)

    def _renumbered(self, records: list[Record]) -> list[Record]:
        used = self._variations[records[0].flight]
        number = next(n for n in range(1, 1000) if n % 100 and f"{n // 100 or ''}{n % 100:02d}" not in used)
        overflow, variation = str(number // 100 or ""), f"{number % 100:02d}"
        used.add(overflow + variation)
        return [
            r.changed(variation=variation, **{"overflow" if r.kind == "3" else "segment_overflow": overflow})
            for r in records
        ]


def _name(leg: Leg) -> tuple[str, str]:
    return leg.record.flight, leg.record["origin"]


def _other_dates(flight: Flight, operation: dt.date) -> Iterator[tuple[dt.date, dt.date, bool]]:
    """Periods for the operations before and after, and whether each keeps the frequency rate."""
    start, end, day = flight.first.date("first_day"), flight.first.date("last_day"), dt.timedelta(1)
    periods = [(start, operation - day, True), (operation + day, end, True)]
    if (rate := int(flight.first["rate"] or 1)) > 1:
        # A fortnightly period counts its weeks from its first day, so the rest must start on that beat.
        week = start + (operation - start) // WEEK * WEEK
        periods[1:] = [(operation + day, min(week + WEEK - day, end), False), (week + rate * WEEK, end, True)]
    for first, last, keeps_rate in periods:
        dates = (first + day * n for n in range(min((last - first).days + 1, 7)))
        if any(flight.flies_on(date) for date in dates):
            yield first, last, keeps_rate


def _in_period(record: Record, flight: Flight, first: dt.date, last: dt.date, keeps_rate: bool) -> Record:
    if record.kind != "3":
        return record
    # A later leg may be dated a day on from its flight; it stays so.
    ahead = record.date("first_day") - flight.first.date("first_day")
    ends = {
        name: date_text(date + ahead)
        for name, date in (("first_day", first), ("last_day", last))
        if date != flight.first.date(name)
    }
    return record.changed(**ends, rate=record["rate"] if keeps_rate else "")


def _dated(flight: Flight, legs: dict[Record, Leg], operation: dt.date) -> Iterator[Record]:
    def clock(leg: Leg) -> tuple[int, int]:
        return (leg.departure, leg.arrival) if flight.utc else (leg.local_departure, leg.local_arrival)

    # A first leg moved over midnight takes the flight to another date.
    leaves = clock(legs[flight.first])[0]
    days = 0 if leaves == clock(flight.legs[0])[0] else leaves // DAY
    for record in flight.records:
        if record not in legs:
            yield record
            continue
        leg, old = legs[record], next(leg for leg in flight.legs if leg.record == record)
        ahead = record.date("first_day") - flight.first.date("first_day")
        revised, times = (
            on_date(leg.record, operation + dt.timedelta(days) + ahead),
            [time - days * DAY for time in clock(leg)],
        )
        same_days = [time // DAY for time in times] == [time // DAY for time in clock(old)]
        yield revised if same_days and not days else with_times(revised, *times)
