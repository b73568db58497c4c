"""The records of an SSIM chapter 7 file."""

import datetime as dt
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

from ..case.clocks import DAY, offset_minutes
from ..case.values import MONTHS, Unreadable

WIDTH = 200
OPEN_ENDED = "00XXX00"
PLAN_TITLE = "HUBSHIFT PLAN "
PASSENGER_SERVICES = "JSGBQRCOL"
# First and last column of each field, counted from 1: of a leg record, then of the other kinds.
FIELDS = {
    "suffix": (2, 2), "airline": (3, 5), "number": (6, 9), "variation": (10, 11), "sequence": (12, 13),
    "service": (14, 14), "first_day": (15, 21), "last_day": (22, 28), "days": (29, 35), "rate": (36, 36),
    "origin": (37, 39), "passenger_departure": (40, 43), "departure": (44, 47), "origin_offset": (48, 52),
    "destination": (55, 57), "arrival": (58, 61), "passenger_arrival": (62, 65), "destination_offset": (66, 70),
    "aircraft_type": (73, 75), "classes": (76, 95), "modifier": (96, 100), "overflow": (128, 128),
    "owner": (129, 131), "cockpit_crew": (132, 134), "cabin_crew": (135, 137), "onward_airline": (138, 140),
    "onward_number": (141, 144), "layover": (145, 145), "onward_suffix": (146, 146), "disclosure": (149, 149),
    "layout": (173, 192), "departure_day": (193, 193), "arrival_day": (194, 194), "serial": (195, 200),

    "plan_date": (50, 56),
    "segment_overflow": (28, 28), "points": (29, 30), "element": (31, 33), "stations": (34, 39), "data": (40, 194),
}  # fmt: skip


def is_ssim(data: bytes) -> bool:
    head = data[:2000].lstrip(b"0\r\n ")
    return head.upper().startswith(b"1AIRLINE STANDARD SCHEDULE") or (
        head[:2] in (b"2L", b"2U") and head[5:10].isspace() and head[14:16].isdigit()
    )


@dataclass(frozen=True)
class Record:
    line: int
    text: str

    def __getitem__(self, field: str) -> str:
        first, last = FIELDS[field]
        return self.text[first - 1 : last].strip()

    def changed(self, **values: str) -> "Record":
        text = self.text
        for field, value in values.items():
            first, last = FIELDS[field]
            text = text[: first - 1] + value.ljust(last - first + 1)[: last - first + 1] + text[last:]
        return Record(self.line, text)

    @property
    def kind(self) -> str:
        return self.text[0]

    @property
    def planned_for(self) -> dt.date | None:
        """Of a carrier record: the one operating day that a file written by Hubshift holds."""
        with suppress(FieldError):
            return self.date("plan_date") if self.text[35:].startswith(PLAN_TITLE) else None
        return None

    @property
    def flight(self) -> str:
        return self["airline"] + self["number"].lstrip("0") + self["suffix"]

    @property
    def onward(self) -> str:
        """The aircraft's next flight, unless it waits a day or more."""
        if not self["onward_number"] or self["layover"] not in ("", "0"):
            return ""
        return (self["onward_airline"] or self["airline"]) + self["onward_number"].lstrip("0") + self["onward_suffix"]

    @property
    def operator(self) -> str:
        """Whose aircraft flies the leg."""
        return self["owner"] or self["airline"]

    def is_open(self, field: str) -> bool:
        return self[field].upper() == OPEN_ENDED

    def date(self, field: str) -> dt.date:
        text = self[field].upper()
        try:
            month = [name[:3].upper() for name in MONTHS].index(text[2:5]) + 1
            year = int(text[5:])
            return dt.date(year + (2000 if year < 70 else 1900), month, int(text[:2]))
        except ValueError:
            raise FieldError(field, "This is not a date.", "Dates are written as 05JUL26.") from None

    def minutes(self, field: str) -> int:
        text = self[field] or self[f"passenger_{field}"] if field in ("departure", "arrival") else self[field]
        if not (len(text) == 4 and text.isascii() and text.isdigit() and text <= "2400" and text[2] < "6"):
            raise FieldError(field, "This is not a time.", "Times are written as 0705.")
        return int(text[:2]) * 60 + int(text[2:])

    def offset(self, end: str) -> int:
        text = self[f"{end}_offset"]
        offset = offset_minutes(text) if len(text) == 5 else None
        if offset is None:
            raise FieldError(f"{end}_offset", "This is not a UTC offset.", "Offsets are written as +0100.")
        return offset


class FieldError(Unreadable):
    def __init__(self, field: str, message: str, remedy: str) -> None:
        super().__init__(message, remedy)
        self.field = field


def records(text: str) -> Iterator[Record]:
    """Real records, padded to full width, with or without line breaks between them."""
    lines = text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\n").split("\n")
    if len(lines) == 1:
        lines = [lines[0][at : at + WIDTH] for at in range(0, len(lines[0]), WIDTH)]
    for number, line in enumerate(lines, 1):
        if line.strip("0 "):
            yield Record(number, line.ljust(WIDTH))


def date_text(date: dt.date) -> str:
    return f"{date.day:02d}{MONTHS[date.month - 1][:3].upper()}{date.year % 100:02d}"


def time_text(minutes: int) -> str:
    return "{:02d}{:02d}".format(*divmod(minutes % DAY, 60))


def arrival_time(minutes: int) -> tuple[int, str]:
    """The day and time of an arrival. One at midnight is at 2400 on the day that ends."""
    return (minutes - 1) // DAY, time_text(minutes) if minutes % DAY else "2400"


def cabins(text: str) -> dict[str, int]:
    """The seats of each cabin in a layout or in booking classes. LL and PP count cargo units; VV starts a version."""
    passenger_part = re.sub(r"(LL|PP)\d+|VV.*", "", text)
    return {letter: int(seats) for letter, seats in re.findall(r"([A-Z])(\d+)", passenger_part)}


def file_text(body: list[Record]) -> str:
    """The records with fresh serials, each group padded with zeros to a multiple of five."""
    lines: list[str] = []
    for serial, record in enumerate(body, 1):
        text = record.text.ljust(WIDTH)[:194] + f"{serial % 10**6:06d}"
        if record.kind == "5":
            text = text[:187] + f"{(serial - 1) % 10**6:06d}" + text[193:]
        lines.append(text)
        following = body[serial].kind if serial < len(body) else ""
        if not (record.kind in "34" and following in ("3", "4")):
            lines += ["0" * WIDTH] * (-len(lines) % 5)
    return "\n".join(lines) + "\n"
