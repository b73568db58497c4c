"""The flights of an SSIM file, and which of them fly on a date."""

import datetime as dt
from dataclasses import dataclass, field

from ..case.clocks import DAY
from ..case.problems import Findings
from .ssim import FieldError, Record, records


@dataclass(frozen=True)
class Leg:
    """Times are UTC minutes from midnight on the flight's date."""

    record: Record
    departure: int
    arrival: int

    @property
    def local_departure(self) -> int:
        return self.departure + self.record.offset("origin")

    @property
    def local_arrival(self) -> int:
        return self.arrival + self.record.offset("destination")


@dataclass
class Flight:
    """One itinerary variation: its legs and all its records, segment data included."""

    utc: bool
    planned_for: dt.date | None = None
    records: list[Record] = field(default_factory=list)
    legs: list[Leg] = field(default_factory=list)

    @property
    def first(self) -> Record:
        return self.legs[0].record

    def flies_on(self, date: dt.date) -> bool:
        first = self.first
        start = first.date("first_day")
        if not start <= date <= first.date("last_day") or str(date.isoweekday()) not in first["days"]:
            return False
        return (date - start).days // 7 % int(first["rate"] or 1) == 0

    def operation(self, day: dt.date) -> dt.date | None:
        """The date, in the file's time mode, of the operation that starts on this local day."""
        if self.planned_for:
            return self.first.date("first_day") if day == self.planned_for else None
        date = day - dt.timedelta(self.legs[0].local_departure // DAY if self.utc else 0)
        return date if self.flies_on(date) else None

    def add_leg(self, record: Record) -> None:
        """Later legs are dated as the first departure after the arrival before, since sources disagree."""
        times = {
            column: record.minutes(column) - (0 if self.utc else record.offset(end))
            for column, end in (("departure", "origin"), ("arrival", "destination"))
        }
        departure = times["departure"]
        if self.legs:
            departure = self.legs[-1].arrival + (departure - self.legs[-1].arrival) % DAY
        elif record["departure_day"] == "1" and record.minutes("departure") < DAY:
            departure += DAY
        for end in ("origin", "destination"):
            record.offset(end)
        for end in ("first_day", "last_day"):
            record.date(end)
        if record["rate"] not in ("", "1", "2", "3", "4"):
            raise FieldError("rate", "This is not a frequency rate.", "Leave it blank, or write 2 for fortnightly.")
        if not record["days"] or set(record["days"]) - set("1234567 "):
            raise FieldError("days", "These are not days of operation.", "Write digits 1 to 7, Monday being 1.")
        self.legs.append(Leg(record, departure, departure + (times["arrival"] - departure) % DAY))


def read_parts(file: str, text: str, findings: Findings) -> list[Record | Flight]:
    """The file in order: flights, and the header, carrier and trailer records between them."""
    parts: list[Record | Flight] = []
    flights: dict[tuple[str, ...], Flight] = {}
    utc, flight, last, serials = None, None, None, set[str]()
    repeated, planned_for = 0, None
    for last in records(text):
        repeated += last["serial"] in serials
        serials.add(last["serial"])
        if last.kind == "3" and utc is not None:
            key = (last.flight, last["variation"], last["overflow"])
            if key not in flights or last["sequence"].lstrip("0") in ("", "1"):
                flights[key] = Flight(utc, planned_for)
                parts.append(flights[key])
            flight = flights[key]
            flight.records.append(last)
            try:
                flight.add_leg(last)
            except FieldError as fault:
                findings.error(file, fault.message, fault.remedy, last.line, fault.field, last[fault.field])
        elif last.kind == "4" and flight:
            flight.records.append(last)
        elif last.kind in "15" or last.text[:2] in ("2U", "2L"):
            utc, flight, flights = last.text[1] == "U" if last.kind == "2" else None, None, {}
            planned_for = last.planned_for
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
