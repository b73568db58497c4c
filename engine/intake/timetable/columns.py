"""Which column of a schedule is which: by the user's word, else by header and values together."""

from dataclasses import dataclass, field

from ...case.aircraft import layout_seats
from ...case.parsing import Sheet
from ...case.schema import TABLES, plain
from ...formats.headers import ambiguous, header_named, not_found, unclear
from ...formats.vocabulary import FIELDS, QUALIFIERS, read_header, unnumbered
from ..options import ImportOptions
from . import cells
from .durations import is_duration
from .flags import is_service
from .guessing import guess_by_values, looks_like_flights
from .sample import Sample
from .weekdays import read_weekdays, weekday_headers

OWN_COLUMNS = {column.name for column in TABLES["schedule"].columns}
ALL_FIELDS = [*FIELDS, *sorted(OWN_COLUMNS - FIELDS.keys())]
TIMES = ("departure", "arrival")
ENDS = ("origin", "destination")
MOST = 0.5
FEWEST_WEEKDAY_COLUMNS = 5
MOST_SEATS = 1000

# What most of a column's cells must be, for its header to be believed at once.
TESTS: dict[str, cells.Test] = {
    **dict.fromkeys(ENDS, lambda text: cells.is_code(cells.airport_in(text))),
    **dict.fromkeys(TIMES, cells.is_time),
    **dict.fromkeys(("first_day", "last_day"), lambda text: cells.is_date(text) or cells.is_open_end(text)),
    **dict.fromkeys(("carrier", "operator", "owner"), lambda t: cells.is_carrier(t) and t.lower() not in ("no", "yes")),
    "route": cells.route_in,
    "flight": lambda text: cells.is_number(text) or cells.is_designator(text),
    "suffix": lambda text: len(text) == 1,
    "service": is_service,
    "tail": lambda text: cells.is_registration(text) and not cells.is_type(text),
    "aircraft_type": cells.is_type,
    "seats": lambda text: (cells.is_number(text) and float(text) <= MOST_SEATS) or layout_seats(text),
    "layout": layout_seats,
    "duration": is_duration,
    "stops": cells.is_number,
    "period": cells.period_in,
    "year": lambda text: cells.is_number(text) and float(text) > 1900,
    "month": cells.month_number,
    "day": lambda text: cells.is_number(text) and 1 <= float(text) <= 31,
    "days": lambda text: read_weekdays([text])[text],
    "date": lambda text: cells.is_date(text) or cells.month_in(text),
    "week": cells.is_date,
}
# These are taken by their header even if their cells look wrong, so that errors name the cells.
BY_HEADER_ALONE = (*TIMES, *ENDS, "flight", "aircraft_type", "tail", "carrier")


@dataclass
class Columns:
    """Where a sheet has each field. `unused` are the headers left over."""

    unused: list[str]
    headers: dict[str, str] = field(default_factory=dict)
    weekdays: dict[int, str] = field(default_factory=dict)
    cabins: list[str] = field(default_factory=list)
    guessed: list[str] = field(default_factory=list)
    """The fields known by their values alone."""
    faults: dict[str, str] = field(default_factory=dict)

    def take(self, name: str, header: str) -> None:
        self.headers[name] = header
        if header in self.unused:
            self.unused.remove(header)

    def says(self, name: str, meaning: str) -> bool:
        return name in self.headers and meaning in read_header(self.headers[name]).meanings

    @property
    def is_record(self) -> bool:
        """Whether the sheet tells what happened. A flight canceled on the day was scheduled all the same."""
        return any("actual" in read_header(header).meanings or "delay" in header.lower() for header in self.unused)

    @property
    def lacking(self) -> list[str]:
        """The fields without which there are no legs."""
        given = set(self.headers)
        given |= set(ENDS) if "route" in given else set()
        given |= {"arrival"} if "duration" in given else set()
        return [name for name in (*ENDS, *TIMES) if name not in given]


def match_schedule(sheet: Sheet, sample: Sample, options: ImportOptions) -> Columns:
    """Raises ColumnsUnclear."""
    columns = find_columns(sheet, sample, options)
    faults = columns.faults | {name: not_found(sheet, name) for name in columns.lacking if name not in columns.faults}
    flight_is_open = "flight" not in columns.headers | options.columns_of("schedule") | faults
    if flight_is_open and (numbers := [header for header in columns.unused if looks_like_flights(sample, header)]):
        faults["flight"] = f'Is {numbers[0]} the flight number? If the file has none, match flight to "".'
    if faults:
        raise unclear(sheet, "schedule", faults, columns.headers)
    return columns


def find_columns(sheet: Sheet, sample: Sample, options: ImportOptions) -> Columns:
    chosen = options.columns_of("schedule")
    ignored = {header_named(sheet, name) for name in options.ignore}
    columns = Columns([header for header in sheet.headers if header not in ignored])
    for name, wanted in chosen.items():
        if header := header_named(sheet, wanted):
            columns.take(name, header)
    for name in _own_names(columns.unused):
        if name not in chosen:
            columns.take(name, name)
    if columns.unused:
        _take_weekdays(columns)
        open_fields = [name for name in ALL_FIELDS if name not in chosen]
        _take_named(columns, sample, open_fields)
        _take_cabins(columns, sample)
        skipped = columns.headers.keys() | columns.faults.keys() | chosen.keys()
        for name, header in guess_by_values(sample, columns.unused, columns.lacking, skipped).items():
            columns.take(name, header)
            columns.guessed.append(name)
    return columns


def _own_names(headers: list[str]) -> list[str]:
    """A table wholly in Hubshift's own words needs no look at its values."""
    return list(headers) if OWN_COLUMNS.issuperset(headers) else []


def _take_weekdays(columns: Columns) -> None:
    days = weekday_headers(columns.unused)
    if len(days) >= FEWEST_WEEKDAY_COLUMNS:
        columns.weekdays = days
        columns.unused = [header for header in columns.unused if header not in days.values()]


def _take_named(columns: Columns, sample: Sample, names: list[str]) -> None:
    """First the headers that their values bear out, then those that only some or none of them do."""
    for by_header_alone in (False, True):
        for name in sorted(names, key=lambda name: by_header_alone and name not in (*TIMES, "aircraft_type")):
            if name in columns.headers or name in columns.faults or not _is_wanted(name, columns):
                continue
            named = [header for header in columns.unused if name in read_header(header).fields]
            headers = [header for header in named if _fits(sample, header, name, by_header_alone)]
            if best := _best(headers, name, columns):
                if len(best) == 1 or name == "duration" or sample.same(best):
                    columns.take(name, best[0])
                else:
                    columns.faults[name] = ambiguous(best, name)


def _is_wanted(name: str, columns: Columns) -> bool:
    if name == "route":
        return not set(ENDS) <= columns.headers.keys()
    if name in ENDS:
        return "route" not in columns.headers
    return name != "day" or "month" in columns.headers


def _fits(sample: Sample, header: str, name: str, by_header_alone: bool) -> bool:
    if plain(header) == plain(name) and name in OWN_COLUMNS - {*ENDS, *TIMES}:
        return True
    if name == "days" and _is_plain_number(sample, header):
        return False
    if name == "seats" and "worse" in read_header(header).meanings and sample.has_header_for("frequency"):
        return False  # a total over all the row's flights
    if name not in TESTS:
        return bool(sample.values(header))
    if not by_header_alone:
        return sample.share(header, TESTS[name]) > MOST
    if sample.share(header, TESTS[name]) > 0:
        return True
    fields = read_header(header).fields
    if any(sample.share(header, TESTS[other]) > MOST for other in fields.keys() & TESTS.keys()):
        return False
    is_plainest = fields[name] == 0 or name == "aircraft_type"
    return name in BY_HEADER_ALONE and is_plainest and (name in OWN_COLUMNS or bool(sample.values(header)))


def _is_plain_number(sample: Sample, header: str) -> bool:
    """A vendor's frequency of 7 is a count and not Sunday, and day 16 is not Monday and Saturday."""
    meanings, values = read_header(header).meanings - QUALIFIERS, sample.values(header)
    if not all(text.isdigit() and len(text) < 3 for text in values):
        return False
    return meanings == {"frequency"} or (meanings == {"day"} and any(len(text) == 2 for text in values))


def _best(headers: list[str], name: str, columns: Columns) -> list[str]:
    """The headers that tie for the best claim to the field."""
    if name == "arrival" and "departure" in columns.headers:
        headers = [header for header in headers if not _is_actual(header, columns)]
    ranks = {header: _rank(header, name, columns) for header in headers}
    return [header for header in headers if ranks[header] == max(ranks.values())]


def _is_actual(arrival: str, columns: Columns) -> bool:
    """An actual arrival never goes with a scheduled departure. `arr_time` is one if `dep_time` lost to a better."""
    departure = _timing(columns.headers["departure"])
    twins = (read_header(header).meanings ^ read_header(arrival).meanings for header in columns.unused)
    return _timing(arrival) < departure and (_timing(arrival) < 0 or frozenset({"dep", "arr"}) in twins)


def _timing(header: str) -> int:
    meanings = read_header(header).meanings
    return ("scheduled" in meanings) - ("actual" in meanings)


def _rank(header: str, name: str, columns: Columns) -> tuple[int, ...]:
    """Scheduled before actual, local before UTC, then the plainest words and the most exact code."""
    fields, meanings = read_header(header)
    timing = _timing(header)
    if name in TIMES and plain(header) in ("std", "sta") and not _both_ends_twice(columns):
        timing = 0  # beside a lone `Dep Time`, either may be the one that is meant
    exactness = ("better" in meanings) - ("worse" in meanings) - 2 * ("name" in meanings)
    is_exact = plain(unnumbered(header)) == plain(name)
    return timing, "utc" not in meanings, -fields[name], is_exact, exactness, "local" in meanings


def _both_ends_twice(columns: Columns) -> bool:
    headers = [*columns.unused, *columns.headers.values()]
    return all(sum(name in read_header(header).fields for header in headers) > 1 for name in TIMES)


def _take_cabins(columns: Columns, sample: Sample) -> None:
    if not {"seats", "layout"} & columns.headers.keys():
        cabins = (h for h in columns.unused if read_header(h).meanings - QUALIFIERS == {"cabin", "seats"})
        columns.cabins = [header for header in cabins if sample.share(header, cells.is_number) > MOST]
        columns.unused = [header for header in columns.unused if header not in columns.cabins]
