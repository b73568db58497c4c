"""Single cells as people and spreadsheets write them: numbers, times and dates."""

import datetime as dt
import re
from collections.abc import Iterable
from dataclasses import dataclass, replace

from .clocks import DAY, offset_minutes
from .zones import ALL_YEAR, LETTERS

MISSING = {"na", "n/a", "#n/a", "nan", "null", "none", "-", "\\n", "nat", "<na>"}
ERROR_CELLS = ("#REF!", "#N/A", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#CALC!")
YES_NO = dict.fromkeys(("yes", "y", "true", "t", "1", "1.0", "1.00", "1,0", "x", "ja", "oui", "wahr", "vrai"), True)
YES_NO |= dict.fromkeys(("no", "n", "false", "f", "0", "0.0", "0.00", "0,0", "nein", "non", "falsch", "faux"), False)
MONTHS = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
]
SPREADSHEET_EPOCH = dt.date(1899, 12, 31)
_EITHER_WAY = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_PLAIN_NUMBER = re.compile(r"-?\d{1,15}(\.\d\d?)?", re.ASCII)


class Unreadable(ValueError):
    def __init__(self, message: str, remedy: str) -> None:
        super().__init__(message)
        self.message, self.remedy = message, remedy


def _bare_number(text: str) -> str:
    text = re.sub(r"^[$€£¥]\s*|\s*[$€£¥]$", "", text.replace("−", "-"))
    return re.sub(r"(?<=\d)[\s'’](?=\d{3}(?!\d))", "", text)


def _shown_mark(text: str) -> str | None:
    """The decimal mark that this number proves; 1,234 and 1.234 prove none."""
    if _EITHER_WAY.fullmatch(text):
        return None
    for mark, group in (".,", ",."):
        grouped = rf"[1-9]\d{{0,2}}(?:[{group}]\d{{3}})+"
        if re.fullmatch(rf"[+-]?(?:(?:\d*|{grouped})[{mark}]\d*(?:[eE][+-]?\d+)?|{grouped})", text):
            return mark
    return None


def decimal_mark(texts: Iterable[str]) -> str | None:
    """The one decimal mark that a table's numbers show, if they agree."""
    marked = (text for text in texts if "," in text or "." in text)
    marks = {"." if _PLAIN_NUMBER.fullmatch(text) else _shown_mark(_bare_number(text)) for text in marked} - {None}
    return marks.pop() if len(marks) == 1 else None


def both_readings(text: str) -> dict[str, float]:
    """For a number such as 4,200, its value under each decimal mark; nothing for any other."""
    return {mark: read_number(text, mark) for mark in ".,"} if _EITHER_WAY.fullmatch(_bare_number(text)) else {}


def read_number(text: str, mark: str | None = ".") -> float:
    if _PLAIN_NUMBER.fullmatch(text):
        return float(text)
    bare = _bare_number(text)
    if _EITHER_WAY.fullmatch(bare):
        if mark is None:
            whole = re.sub("[.,]", "", bare)
            raise Unreadable(
                f"This is ambiguous: {whole} with a thousands separator, or a decimal number.",
                "Save the numbers without thousands separators, and decimals with two or four places.",
            )
    else:
        mark = _shown_mark(bare)
    if mark:
        bare = bare.replace("," if mark == "." else ".", "").replace(",", ".")
    if not re.fullmatch(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,2})?", bare):
        raise Unreadable("This is not a number.", "Write a plain number such as 125 or 125.50.")
    return float(bare)


@dataclass(frozen=True)
class Time:
    minutes: int
    days: int | None = None
    date: dt.date | None = None
    offset: int | None = None
    letters: str = ""
    """Zone letters such as CDT, whose offset depends on the airport."""


_NUMERIC_DATE = r"(\d{1,4})[-/.](\d{1,2})[-/.](\d{1,4})"
_NAMED_DATE = r"\d{1,2}[- ]?[^\W\d]{3,9}[- ]?(?:\d{4}|\d\d)"
_STAMP = re.compile(
    rf"((?:{_NUMERIC_DATE})|{_NAMED_DATE})[T ,]+(?P<time>\d.*?)\s*(?P<zone>Z|UTC|[+-]\d\d(?::?\d\d)?)?", re.I
)
_CLOCK = re.compile(
    r"(?:(\d{1,2})[:h.](\d\d)(?::(\d\d)(?:\.\d+)?)?|(\d{1,4})(?:\.0)?)"
    r"\s*(?:([ap])\.?m?\.?|(z))?\s*(?:\(?([+-]\d) ?(?:d|days?)?\)?)?",
    re.I,
)
_OFFSET = r"(?:UTC|GMT)[+-]\d\d?(?::?\d\d)?|[+-]\d\d:?\d\d"
_ZONE = re.compile(
    rf"(?<=[\d\s)])\s*\(?({_OFFSET}|UTC|GMT|LOCAL|LT|L|HRS?|H|{'|'.join([*LETTERS, *ALL_YEAR])})\b\)?", re.I
)


def read_time(text: str, order: str | None = None) -> Time:
    """A clock time with or without a day suffix, a spreadsheet time cell or a timestamp."""
    if stamp := _STAMP.fullmatch(text):
        clock = read_time(stamp["time"])
        zone = stamp["zone"]
        offset = clock.offset if zone is None else offset_minutes(zone) or 0
        return replace(clock, date=read_date(stamp[1], order), offset=offset)
    if re.fullmatch(r"[01][.,]\d{3,}", text):
        days, minutes = divmod(round(float(text.replace(",", ".")) * DAY), DAY)
        return Time(minutes, days or None)
    if re.fullmatch(r"0[.,](?!0$)\d\d?", text):
        raise Unreadable("This is ambiguous: a fraction of a day, or hours and minutes.", "Write times as 07:05.")
    found = _CLOCK.fullmatch(text)
    if found:
        hour, minute = (int(found[1]), int(found[2])) if found[1] else divmod(int(found[4]), 100)
        if found[5] and found[4] and len(found[4]) <= 2:
            hour, minute = minute, 0
        if found[5]:
            hour = hour % 12 + (12 if found[5].lower() == "p" else 0) if 1 <= hour <= 12 else 99
        minutes = hour * 60 + minute + (int(found[3] or 0) >= 30)
        if minute < 60 and minutes <= DAY:
            suffix = int(found[7]) if found[7] else None
            # 24:00 and 24:00+1 both mean the midnight that ends the day.
            days_later = max(suffix or 0, 1) if minutes == DAY else suffix
            return Time(minutes % DAY, days_later, None, 0 if found[6] else None)
    elif len(zones := _ZONE.findall(text)) == 1:
        return _in_zone(read_time(_ZONE.sub("", text)), zones[0].upper())
    raise Unreadable("This is not a clock time.", "Write times as 07:05, or 01:10+1 on the next day.")


def _in_zone(time: Time, zone: str) -> Time:
    if zone in LETTERS or zone in ALL_YEAR:
        return replace(time, letters=zone)
    return replace(time, offset=0 if zone in ("UTC", "GMT") else offset_minutes(zone))


def without_date(text: str) -> str:
    """The clock time and zone of a timestamp."""
    stamp = _STAMP.fullmatch(text)
    return text[stamp.start("time") :] if stamp else text


def date_order(texts: Iterable[str]) -> str | None:
    """Whether a column's dates such as 01/02/2024 put the day or the month first, if any shows it."""
    orders = set()
    for text in texts:
        if (found := re.match(_NUMERIC_DATE, text)) and len(found[1]) <= 2:
            orders |= {"day"} if int(found[1]) > 12 else {"month"} if int(found[2]) > 12 else set()
    return orders.pop() if len(orders) == 1 else None


def read_date(text: str, order: str | None = None) -> dt.date:
    text = stamp[1] if (stamp := _STAMP.fullmatch(text)) else text
    try:
        year, month, day = _date_parts(text, order)
        date = dt.date(year + (0 if year > 99 else 2000 if year < 70 else 1900), month, day)
        if 1950 <= date.year <= 2200:
            return date
    except Unreadable:
        raise
    except ValueError:
        pass
    raise Unreadable("This is not a date.", "Write dates as 2026-06-16.")


def _date_parts(text: str, order: str | None) -> tuple[int, int, int]:
    if re.fullmatch(r"\d{5}(\.0)?", text):
        return (SPREADSHEET_EPOCH + dt.timedelta(float(text) - 1)).timetuple()[:3]
    if found := re.fullmatch(r"(\d{4})(\d\d)(\d\d)", text) or re.fullmatch(_NUMERIC_DATE, text):
        first, second, third = map(int, found.groups())
        if len(found[1]) == 4:
            return first, second, third
        order = date_order([text]) or order or ("day" if "." in text or first == second else None)
        if order is None:
            raise Unreadable("This is ambiguous: the day or the month may come first.", "Write dates as 2026-06-16.")
        return (third, second, first) if order == "day" else (third, first, second)
    words, numbers = re.findall(r"[^\W\d]{3,}", text.lower()), re.findall(r"\d+", text)
    months = [n for word in words for n, name in enumerate(MONTHS, 1) if name.startswith(word)]
    if len(months) != 1 or len(numbers) != 2 or max(map(len, numbers)) > 4:
        raise ValueError(text)
    day, year = numbers[::-1] if len(numbers[0]) == 4 else numbers
    return int(year), months[0], int(day)
