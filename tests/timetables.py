"""Timetables of a line or two, and what is read from them."""

from engine import ImportOptions
from engine.case.clocks import clock_text
from engine.intake.loading import read_case

from .builders import HEADERS
from .exports import TUESDAY

OWN = "flight,origin,destination,departure,arrival"
FIRST, SECOND = "QQ1,JFK,BOS,08:00,09:15", "QQ3,JFK,DCA,10:00,11:20"
ONLY_FIRST = ["QQ1 JFK BOS 08:00 09:15"]


def read(schedule, date=TUESDAY, tables=None, **options):
    """Rows are separated by bars here."""
    files = {"mine.csv": schedule, "markets.csv": HEADERS["markets"]} | (tables or {})
    files = {
        name: data.replace("|", "\n").encode() if isinstance(data, str) else data
        for name, data in files.items()
        if data
    }
    return read_case(files, ImportOptions(date, **options))


def legs(case):
    rows = case.schedule.select("flight", "origin", "destination", "departure", "arrival").rows()
    return [" ".join([*row[:3], *map(clock_text, row[3:])]) for row in rows]


def said(case):
    return "\n".join(map(str, case.warnings))


def two_legs(headers, first, second):
    return f"{OWN},{headers}|{FIRST},{first}|{SECOND},{second}"
