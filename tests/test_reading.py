"""A file gives the same case however it was saved."""

import csv
import datetime as dt
import gzip
import io
import re

import polars as pl
import pytest
import xlsxwriter
import xlwt
from hypothesis import given
from hypothesis import strategies as st

from engine import ImportOptions, InputError, load_case, save_case
from engine.case.clocks import clock_text
from engine.case.problems import ChoiceNeeded
from engine.case.values import read_time
from engine.formats.files import zip_bytes
from engine.formats.headers import ColumnsUnclear
from engine.formats.writing import case_files, csv_bytes, templates
from engine.intake.loading import read_case
from engine.network.day import day_of
from engine.report.workbook import sheets_bytes

from .builders import make_case, read_schedule

NUMBER, CLOCK = re.compile(r"-?\d+(\.\d+)?"), re.compile(r"(\d\d):(\d\d)")


def text(rows, separator=",", ending="\n", **options):
    buffer = io.StringIO()
    csv.writer(buffer, delimiter=separator, lineterminator=ending, **options).writerows(rows)
    return buffer.getvalue()


def cells(rows, pattern, change):
    return [[change(found) if (found := pattern.fullmatch(cell)) else cell for cell in row] for row in rows]


def typed(cell):
    if NUMBER.fullmatch(cell):
        return float(cell)
    if CLOCK.fullmatch(cell):
        return dt.time.fromisoformat(cell)
    return dt.date.fromisoformat(cell) if re.fullmatch(r"\d{4}-\d\d-\d\d", cell) else cell


def workbook(sheets, above=2):
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer) as book:
        forms = {
            dt.time: book.add_format({"num_format": "hh:mm"}),
            dt.date: book.add_format({"num_format": "dd/mm/yy"}),
        }
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            sheet.write(0, 1, "Summer plan")
            for r, row in enumerate(rows, above):
                for c, cell in enumerate(map(typed, row), 1):
                    sheet.write(r, c, cell, forms.get(type(cell)))
    return buffer.getvalue()


def old_workbook(rows):
    book, buffer = xlwt.Workbook(), io.BytesIO()
    sheet, forms = (
        book.add_sheet("Sheet1"),
        {dt.time: xlwt.easyxf(num_format_str="hh:mm"), dt.date: xlwt.easyxf(num_format_str="yyyy-mm-dd")},
    )
    for r, row in enumerate(rows):
        for c, cell in enumerate(map(typed, row)):
            sheet.write(r, c, cell, forms.get(type(cell), xlwt.Style.default_style))
    book.save(buffer)
    return buffer.getvalue()


def parquet(rows):
    pl.read_csv(text(rows).encode(), infer_schema_length=None).write_parquet(buffer := io.BytesIO())
    return buffer.getvalue()


def twelve_hours(found):
    return dt.time(int(found[1]), int(found[2])).strftime("%I:%M %p").lstrip("0")


WAYS = {
    "bom and crlf": lambda rows: text(rows, ending="\r\n").encode("utf-8-sig"),
    "old mac": lambda rows: text(rows, ending="\r").encode(),
    "utf-16 tabs": lambda rows: text(rows, "\t").encode("utf-16"),
    "utf-16 without a mark": lambda rows: text(rows).encode("utf-16-le"),
    "code page and title": lambda rows: text([["Été 2026"], [], *rows]).encode("cp1252"),
    "decimal comma": lambda rows: text(cells(rows, NUMBER, lambda f: f[0].replace(".", ",")), ";").encode(),
    "quoted": lambda rows: text(rows, quoting=csv.QUOTE_ALL).encode(),
    "padded, with empty rows": lambda rows: text(
        [part for row in rows for part in ([f" {c} " for c in row] + [""], [""] * 3)]
    ).encode(),
    "loud headers": lambda rows: text([[c.upper().replace("_", " ") for c in rows[0]], *rows[1:]], "|").encode(),
    "columns reversed": lambda rows: text([row[::-1] for row in rows]).encode(),
    "7:05": lambda rows: text(cells(rows, CLOCK, lambda f: f"{int(f[1])}:{f[2]}:00")).encode(),
    "705": lambda rows: text(cells(rows, CLOCK, lambda f: str(int(f[1] + f[2])))).encode(),
    "7:05 PM": lambda rows: text(cells(rows, CLOCK, twelve_hours)).encode(),
    "timestamps": lambda rows: text(cells(rows, CLOCK, lambda f: f"2026-06-16T{f[0]}:00")).encode(),
    "icao": lambda rows: text(rows).replace("STL", "KSTL").replace("ORD", "kord").encode(),
    "gzip": lambda rows: gzip.compress(text(rows).encode()),
    "xlsx": lambda rows: workbook({"Sheet1": rows}),
    "xls": old_workbook,
    "parquet": parquet,
}


@pytest.fixture(scope="module")
def clean(workshop):
    files = case_files(workshop) | {"history.csv": b"\n".join(case_files(workshop)["history.csv"].splitlines()[:300])}
    return read_case(files), {name: list(csv.reader(io.StringIO(data.decode()))) for name, data in files.items()}


@pytest.mark.parametrize("way", WAYS)
def test_every_table_reads_the_same_however_it_was_saved(clean, way):
    """The names all end in .csv: the content says what a file is."""
    case, tables = clean
    assert read_case({name: WAYS[way](rows) for name, rows in tables.items()}).fingerprint == case.fingerprint


def test_a_zip_a_workbook_and_a_folder_hold_a_whole_case(clean, tmp_path):
    case, tables = clean
    nested = {f"my case/{name.title()}": data for name, data in case_files(case).items()} | {"__MACOSX/._x": b"\0"}
    assert read_case({"all": zip_bytes(nested)}).fingerprint == case.fingerprint
    assert (
        read_case({"all": workbook({name[:-4].title(): rows for name, rows in tables.items()})}).fingerprint
        == case.fingerprint
    )
    save_case(case, tmp_path)
    assert load_case(tmp_path).fingerprint == case.fingerprint


def test_references_match_whatever_their_letter_case(clean):
    case, tables = clean
    files = {name: text(rows).encode() for name, rows in tables.items()}
    lowered = read_case(files | {name: files[name].lower() for name in ("demand.csv", "airports.csv", "history.csv")})
    assert lowered.demand.equals(case.demand)
    assert lowered.airports.equals(case.airports)
    assert lowered.history["flight"].equals(case.history["flight"])


def test_a_tail_is_one_aircraft_whatever_its_letter_case():
    case = read_schedule("flight,from,to,std,sta,tail\nX1,BOS,JFK,0800,0900,N1a\nX2,JFK,BOS,1000,1100,n1A")
    assert case.schedule["tail"].to_list() == ["N1a", "N1a"]


def test_the_templates_open():
    as_csv = {f"{name}.csv": csv_bytes(frame) for name, frame in templates().items()}
    assert read_case(as_csv).fingerprint == read_case({"t.xlsx": sheets_bytes(templates())}).fingerprint


def times(case):
    return [
        (clock_text(leaves), clock_text(lands)) for leaves, lands in case.schedule.select("departure", "arrival").rows()
    ]


def test_usual_headers_codes_and_midnights():
    case = read_schedule("""
        Flt No,Orig,Dest,STD,STA,Equip,Reg
        XX 1,KLAX,JFK,2230,0655,738,NA
        NA,JFK,BOS,24:00,1:10,738,007
        3,BOS,JFK,22:50,2400,738,
        4,NRT,HNL,00:30,12:30-1,789,
    """)
    assert times(case) == [("22:30", "06:55+1"), ("00:00+1", "01:10+1"), ("22:50", "00:00+1"), ("00:30", "12:30-1")]
    assert case.schedule["flight"].to_list() == ["XX1", "NA", "3", "4"]
    assert case.schedule["tail"].to_list()[:2] == ["NA", "007"]
    assert case.fleet.select("aircraft_type", "seats").rows() == [("738", 166), ("789", 285)]
    assert day_of(case).published.block.tolist() == [325, 70, 70, 420]


@pytest.mark.parametrize(
    ("header", "row", "utc"),
    [
        ("STD,STA", "02:00,07:00", True),
        ("STD UTC,STA UTC", "02:00,07:00", False),
        ("STD,STA", "2026-06-17T02:00Z,2026-06-17T09:00+02:00", False),
    ],
)
def test_times_in_utc(header, row, utc):
    case = read_schedule(f"flight,from,to,{header}\nX1,LAX,JFK,{row}", utc=utc, date=dt.date(2026, 6, 16))
    assert times(case) == [("19:00", "03:00+1")]


def test_the_night_when_clocks_change():
    red_eye = "flight,origin,destination,departure,arrival\nX1,LAX,JFK,22:00,06:00"
    blocks = [
        day_of(read_schedule(red_eye, date=dt.date(2026, *day))).published.block[0]
        for day in ((3, 6), (3, 7), (10, 31))
    ]
    assert blocks == [300, 240, 360]


def test_a_schedule_of_several_days_asks_for_one():
    dated = "date,flight,origin,destination,std,sta\n15/06/2026,X1,BOS,JFK,0800,0900\n16/06/2026,X1,BOS,JFK,0830,0930"
    periods = """
        Flight,Orig,Dest,STD,STA,Effective,Discontinue,Days
        X1,BOS,JFK,0800,0900,01JUN26,30JUN26,1.3.5..
        X1,BOS,JFK,0830,0930,01JUN26,30JUN26,Tue Thu
        X1,BOS,JFK,0900,1000,01JUL26,,Daily
    """
    for schedule in (dated, periods):
        with pytest.raises(ChoiceNeeded, match="Choose the date"):
            read_schedule(schedule)
        assert times(read_schedule(schedule, date=dt.date(2026, 6, 16))) == [("08:30", "09:30")]


def test_unknown_headers_can_be_matched():
    schedule = "Vol,Origin,Destination,Off,On\nX1,BOS,JFK,0800,0900"
    with pytest.raises(ColumnsUnclear) as raised:
        read_schedule(schedule)
    assert raised.value.guess == {"origin": "Origin", "destination": "Destination"}
    assert times(read_schedule(schedule, columns={"flight": "vol", "departure": "Off", "arrival": "On"})) == [
        ("08:00", "09:00")
    ]


@pytest.mark.parametrize(
    "files",
    [
        {"schedule.csv": b"date,flight,origin,destination,std,sta\n01/02/2026,X1,BOS,JFK,0800,0900"},
        {"schedule.csv": b"flight,origin,destination,std,sta\nX1,BOS,JFK,0.25,0.5"},
        {"schedule.csv": b"flight,origin,destination,std,sta\nX1,BOS,JFK,7,9"},
        {"schedule.csv": b"flight,origin,destination,std,dep time,sta\nX1,BOS,JFK,0800,0810,0900"},
        {
            "schedule.csv": b"flight,origin,destination,std,sta\nX1,BOS,JFK,0800,0900",
            "itineraries.csv": b"flights;passengers;fare\nX1;1.200;150",
        },
    ],
)
def test_what_is_ambiguous_is_named_not_guessed(files):
    with pytest.raises(InputError, match="ambiguous"):
        read_case(files, ImportOptions())


@given(st.integers(-1440, 3 * 1440))
def test_clock_times_round_trip(minutes):
    time = read_time(clock_text(minutes))
    assert time.minutes + 1440 * (time.days or 0) == minutes


@pytest.mark.parametrize(
    ("tables", "warned"),
    [
        ({"markets": "M,AAA,HBU,00:00,23:59,0,economy,100,10"}, 'row 2, destination, value "HBU": No leg lands'),
        ({"airports": "AAA,+00:00\nHBU,+00:00"}, 'row 3, airport, value "HBU": No leg flies here, and HUB has no row'),
        ({"bookings": ""}, "bookings.csv: This table has no rows"),
    ],
)
def test_a_slip_that_would_lose_data_gets_a_warning(tables, warned):
    assert any(warned in str(w) for w in make_case(schedule="F1,AAA,HUB,08:00,09:00,S,T1", **tables).warnings)


def test_one_stray_byte_does_not_spoil_the_rest_of_a_utf8_file():
    data = "flight,origin,destination,departure,arrival,tail\nX1,BOS,JFK,08:00,09:00,Zürich-Genève\n".encode()
    case = read_schedule(data + b"X2,BOS,JFK,10:00,11:00,T\x92")
    assert case.schedule["tail"][0] == "Zürich-Genève"
    assert any(warning.row == 3 and "stray byte" in warning.message for warning in case.warnings)
