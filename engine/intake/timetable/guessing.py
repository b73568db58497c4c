"""Knowing a column by its values, where its header says nothing."""

import re
from collections.abc import Collection

from ...formats.vocabulary import read_header
from . import cells
from .flags import holds_services
from .sample import Sample
from .weekdays import read_weekdays

NEARLY_ALL = 0.8
FEWEST_BARE_TIMES = 5
"""Fewer numbers such as 0805 could be flight numbers that happen to read as times."""
ASIDE = re.compile(r"(?i)creat|updat|modif|chang|print|issu|extract|export|load|file|run|report|snapshot|version")
"""A date under such a header is about the row, not about the flight."""


def guess_by_values(sample: Sample, unused: list[str], lacking: list[str], settled: Collection[str]) -> dict[str, str]:
    """The header for each field that exactly one choice of columns fits. Of two, the departure's comes first."""
    free = [header for header in unused if not read_header(header).fields]
    found: dict[str, str] = {}

    def assign(names: list[str], headers: list[str]) -> None:
        names = [name for name in names if name not in settled]
        headers = sorted((h for h in headers if h not in found.values()), key=_side_of)
        if len(headers) > len(names) == 2:
            headers = [header for header in headers if _side_of(header)]
        if len(headers) == len(names):
            found.update(zip(names, headers, strict=True))

    def holding(test: cells.Test) -> list[str]:
        return [header for header in free if sample.share(header, test) >= NEARLY_ALL]

    if ends := [name for name in lacking if name in ("origin", "destination")]:
        assign(ends, holding(cells.is_known_airport))
        if not found:
            assign(["route"], holding(cells.is_known_route))
    if times := [name for name in lacking if name in ("departure", "arrival")]:
        assign(times, [header for header in free if holds_times(sample, header)])
    assign(["aircraft_type"], holding(cells.is_type))
    assign(["tail"], holding(lambda text: cells.is_registration(text) and len(text) > 4))
    assign(["flight"], holding(cells.is_designator))
    assign(["service"], [header for header in free if holds_services(sample.values(header))])
    assign(["days"], [header for header in free if _holds_weekdays(sample, header)])
    if "date" not in settled:
        dated = [header for header in free if holds_dates(sample, header) and header not in found.values()]
        assign(["period"], holding(cells.period_in))
        assign(["first_day", "last_day"], dated)
    return found


def _side_of(header: str) -> int:
    """1 if a word of the header points to the arrival, -1 if to the departure, else 0."""
    meanings = read_header(header).meanings
    return bool(meanings & {"arr", "destination", "to", "end", "until"}) - bool(meanings & {"dep", "origin", "from"})


def holds_times(sample: Sample, header: str) -> bool:
    if read_header(header).meanings & {"actual", "block", "flying"} or sample.share(header, cells.is_time) < NEARLY_ALL:
        return False
    values = sample.values(header)
    if "time" in read_header(header).meanings and read_header(header).meanings & {"dep", "arr"}:
        return True
    if not all(map(cells.is_number, values)):
        return sample.share(header, lambda text: ":" in text or "h" in text.lower()) >= NEARLY_ALL
    # Schedules are written in steps of five minutes, and reach past six in the morning.
    round_times = sample.share(header, lambda text: float(text) % 5 == 0) >= NEARLY_ALL
    return len(values) >= FEWEST_BARE_TIMES and round_times and max(map(float, values)) >= 600


def _holds_weekdays(sample: Sample, header: str) -> bool:
    days = read_weekdays(sample.values(header))
    plainly = (len(text.removesuffix(".0")) >= 5 or (len(text) > 2 and text.istitle()) for text in days)
    return all(days.values()) and any(plainly)


def holds_dates(sample: Sample, header: str) -> bool:
    """Dates without a time of day, that may be the flights' own. A bare 46189 is more likely a count."""

    def is_plain_date(text: str) -> bool:
        return cells.is_date(text) and not cells.is_time(text) and not re.fullmatch(r"\d{5}(\.0)?", text)

    return not ASIDE.search(header) and sample.share(header, is_plain_date) >= NEARLY_ALL


def looks_like_flights(sample: Sample, header: str) -> bool:
    """Short names with a digit, under a header that means nothing else, and not the same few over and over."""
    values, meanings = sample.values(header), read_header(header).meanings
    if meanings - {"flight", "number", "id"} or re.search(r"(?i)dist|mile|km|pax|passenger|fare|cost", header):
        return False
    is_name = re.compile(r"[A-Za-z]{0,3} ?\d{1,4}[A-Za-z]?").fullmatch
    return sample.share(header, is_name) >= 0.5 and len(values) > values.total() / 10
