"""The flights of an SSIM file, and which of them fly on a date."""

import datetime as dt
from contextlib import suppress
from dataclasses import dataclass, field, replace

from ..case.clocks import DAY
from ..case.problems import Findings
from .ssim import FieldError, Record, cabins, records

LONG_CLASSES = "106"
"""The data element that holds booking classes too long for the leg record, which then says XX."""
WIDEST_PERIOD = {"first_day": dt.date(1970, 1, 1), "last_day": dt.date(2069, 12, 31)}


@dataclass(frozen=True)
class Leg:
    """Times are UTC minutes from midnight: on the flight's date in a `Flight`, elsewhere on the day's."""

    record: Record
    departure: int
    arrival: int
    segments: tuple[Record, ...] = ()

    @property
    def local_departure(self) -> int:
        return self.departure + self.record.offset("origin")

    @property
    def local_arrival(self) -> int:
        return self.arrival + self.record.offset("destination")

    @property
    def name(self) -> tuple[str, str, str]:
        return self.record.flight, self.record["origin"], self.record["destination"]

    @property
    def classes(self) -> str:
        long = (segment["data"] for segment in self.segments if segment["element"] == LONG_CLASSES)
        return next(long, "XX") if self.record["classes"] == "XX" else self.record["classes"]

    @property
    def cabins(self) -> dict[str, int]:
        return cabins(self.record["layout"]) or cabins(self.classes)

    @property
    def seats(self) -> int | None:
        return sum(self.cabins.values()) or None

    @property
    def records(self) -> list[Record]:
        return [self.record, *self.segments]

    def later(self, days: int) -> "Leg":
        return replace(self, departure=self.departure + days * DAY, arrival=self.arrival + days * DAY)

    def departure_day(self, utc: bool) -> int:
        """The day on which it leaves, in UTC or local time. A departure at 2400 belongs to the day that ends."""
        clock = self.departure if utc else self.local_departure
        return (clock - (self.record.minutes("departure") == DAY)) // DAY


@dataclass(eq=False)
class Flight:
    """One itinerary variation, in the block of the `carrier` record."""

    carrier: Record
    legs: list[Leg] = field(default_factory=list)

    @property
    def utc(self) -> bool:
        return self.carrier.text[1] == "U"

    @property
    def first(self) -> Record:
        return self.legs[0].record

    @property
    def records(self) -> list[Record]:
        return [record for leg in self.legs for record in leg.records]

    def period(self, end: str) -> dt.date:
        """Its `first_day` or `last_day`. An open end is the carrier's, if that is stated."""
        if not self.first.is_open(end):
            return self.first.date(end)
        with suppress(FieldError):
            return self.carrier.date(end)
        return WIDEST_PERIOD[end]

    def flies_on(self, date: dt.date) -> bool:
        start = self.period("first_day")
        if not start <= date <= self.period("last_day") or str(date.isoweekday()) not in self.first["days"]:
            return False
        return (date - start).days // 7 % int(self.first["rate"] or 1) == 0

    def operation(self, day: dt.date) -> dt.date | None:
        """The date, in the file's time mode, of the operation that starts on this local day."""
        if planned_for := self.carrier.planned_for:
            return self.period("first_day") if day == planned_for else None
        date = day - dt.timedelta(self.legs[0].local_departure // DAY if self.utc else 0)
        return date if self.flies_on(date) else None

    def legs_on(self, day: dt.date) -> list[Leg]:
        """The legs of that operation, if there is one, timed from the day."""
        operation = self.operation(day)
        return [leg.later((operation - day).days) for leg in self.legs] if operation else []

    def add_leg(self, record: Record) -> None:
        """Later legs are dated as the first departure after the arrival before, since sources disagree."""
        _check(record)
        departure, arrival = (
            record.minutes(column) - (0 if self.utc else record.offset(end))
            for column, end in (("departure", "origin"), ("arrival", "destination"))
        )
        if self.legs:
            departure = self.legs[-1].arrival + (departure - self.legs[-1].arrival) % DAY
        self.legs.append(Leg(record, departure, departure + (arrival - departure) % DAY))

    def add_segment(self, record: Record) -> None:
        if self.legs:  # otherwise its leg was faulty
            self.legs[-1] = replace(self.legs[-1], segments=(*self.legs[-1].segments, record))


def _check(record: Record) -> None:
    for end in ("origin", "destination"):
        record.offset(end)
    for end in ("first_day", "last_day"):
        if not record.is_open(end):
            record.date(end)
    if record["rate"] not in ("", "1", "2", "3", "4"):
        raise FieldError("rate", "This is not a frequency rate.", "Leave it blank, or write 2 for fortnightly.")
    if not record["days"] or set(record["days"]) - set("1234567 "):
        raise FieldError("days", "These are not days of operation.", "Write digits 1 to 7, Monday being 1.")


def read_parts(file: str, text: str, findings: Findings) -> list[Record | Flight]:
    """The file in order: flights, and the header, carrier and trailer records between them."""
    parts: list[Record | Flight] = []
    flights: dict[tuple[str, ...], Flight] = {}
    carrier, flight, last = None, None, None
    repeated, serials = 0, set[str]()
    for last in records(text):
        repeated += last["serial"] in serials
        serials.add(last["serial"])
        if last.kind == "3" and carrier:
            key = (last.flight, last["variation"], last["overflow"])
            if key not in flights or last["sequence"].lstrip("0") in ("", "1"):
                flights[key] = Flight(carrier)
                parts.append(flights[key])
            flight = flights[key]
            try:
                flight.add_leg(last)
            except FieldError as fault:
                findings.error(file, fault.message, fault.remedy, last.line, fault.field, last[fault.field])
        elif last.kind == "4" and flight:
            flight.add_segment(last)
        elif last.kind in "15" or last.text[:2] in ("2U", "2L"):
            carrier, flight, flights = last if last.kind == "2" else None, None, {}
            parts.append(last)
        else:
            remedy = "Legs follow a carrier record that starts 2U or 2L. Export the file again."
            findings.error(
                file, "This is not an SSIM record, or it is out of place.", remedy, last.line, value=last.text[:14]
            )
    if last is None or last.kind != "5":
        findings.error(
            file,
            "The file is cut off: it ends without a trailer record.",
            "Export or copy it again.",
            last.line if last else None,
        )
    if repeated:
        findings.warn(file, f"{repeated:,} records repeat a serial number.")
    findings.stop_on_errors()
    return parts
