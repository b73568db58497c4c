import gzip
import io
import subprocess
import sys
import zipfile
from contextlib import suppress
from pathlib import Path

import polars as pl
import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

from engine import HubshiftError, ImportOptions, InputError, ReoptimizeSettings, reoptimize, ssim_file
from engine.formats.files import zip_bytes
from engine.intake.loading import read_case
from engine.report.workbook import sheets_bytes
from engine.runs.workspace import Workspace

from .builders import case_bytes, make_case, random_tables
from .test_bts import BTS, DAY
from .test_ssim import MONDAY, SOURCE


def test_all_problems_come_at_once_with_file_row_value_and_remedy():
    with pytest.raises(InputError) as raised:
        make_case(
            schedule="F1,AAA,HUB,25:61,09:00,S,T1\n\nF2,HUB,QQ9,10:00,11:00,XL,T1\nF2,HUB,BBB,12:00,13:00,S,T1\nF3,BBB,HUB,14:00,13:50,S,T1",
            fleet="S,F,many,30,0,0",
            markets="M,AAA,HUB,09:00,08:00,0,economy,-5,10",
            bookings="AAA,F1 F9,1,100,30",
        )
    errors = [problem for problem in raised.value.problems if problem.severity == "error"]
    assert {(problem.file, problem.row, problem.value) for problem in errors} == {
        ("schedule.csv", 2, "25:61"),
        ("schedule.csv", 4, "QQ9"),
        ("schedule.csv", 4, "XL"),
        ("schedule.csv", 5, "F2"),
        ("schedule.csv", 6, "13:50"),
        ("fleet.csv", 2, "many"),
        ("markets.csv", 2, "-5"),
        ("markets.csv", 2, "M"),
        ("bookings.csv", 2, "F1 F9"),
    }
    assert all(problem.remedy for problem in errors)


@pytest.mark.parametrize(
    ("data", "said"),
    [
        (b"", "No schedule"),
        (b"flight,origin,destination,departure,arrival\n", "has no legs"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)), "not a table"),
        (b"PK\x03\x04 cut off", "damaged"),
        (b"flight,origin,destination,departure,arrival\nX1,BOS,JFK,08:00,09:00,stray", "no header above it"),
        (
            b'flight,origin,destination,departure,arrival,tail\nX1,BOS,JFK,08:00,09:00,"T1\nX2,JFK,BOS,10:00,11:00,T1',
            "quotation mark",
        ),
        (b"flight,origin,destination,departure,arrival\n" + b"X1,BOS,JFK,08:00,09:00\n" * 20_001, "limit of 20,000"),
    ],
    ids=range(7),
)
def test_a_file_that_is_no_schedule_says_why(data, said):
    with pytest.raises(InputError, match=said):
        read_case({"schedule.csv": data})


def test_a_long_run_of_one_mistake_ends_in_a_count():
    with pytest.raises(InputError, match="900 more rows") as raised:
        make_case(schedule="\n".join(f"F{n},AAA,HUB,soon,09:00,S," for n in range(1000)))
    assert len(raised.value.problems) < 105


def test_a_case_from_a_newer_release_is_refused():
    with pytest.raises(InputError, match="newer Hubshift"):
        make_case(schedule="F1,AAA,HUB,08:00,09:00,S,T1", case="format,99")


def bomb(kind, path):
    with (
        gzip.open(path, "wb", 1)
        if kind == "gzip"
        else zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive
    ):
        stream = archive if kind == "gzip" else archive.open("schedule.csv", "w")
        for _ in range(600):
            stream.write(b"\n" * 2**20)
        stream.close()


@pytest.mark.skipif(sys.platform != "linux", reason="the memory cap is set with Linux's RLIMIT_DATA")
@pytest.mark.parametrize("kind", ["gzip", "zip", "rows"])
def test_input_beyond_the_limits_is_refused_under_a_memory_cap(kind, tmp_path):
    path = tmp_path / "big"
    path.write_bytes(b"date,flight,origin,independent_delay\n" + b"1,2,3,4\n" * 5_000_100) if kind == "rows" else bomb(
        kind, path
    )
    # The cap leaves 400 MB above what the imports take: less than the file would unpack to.
    program = (
        "import resource, sys, psutil; from engine.cli.app import run; import polars "
        "as pl; pl.DataFrame({'a': [1]}).sort('a');"
        "cap = psutil.Process().memory_info().data + 400 * 2**20; resource.setrlimit(resource.RLIMIT_DATA, (cap, cap));"
        "sys.exit(run(['check', sys.argv[1]]))"
    )
    done = subprocess.run(
        [sys.executable, "-c", program, path], capture_output=True, text=True, cwd=Path(__file__).parents[1]
    )
    assert (done.returncode, "more than the limit" in done.stderr) == (2, True), done.stderr


def test_a_stray_cell_far_out_is_refused_before_it_takes_the_memory():
    with xlsxwriter.Workbook(buffer := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        sheet.write("A1", "flight")
        sheet.write("XFD1000000", "oops")
    with pytest.raises(InputError, match="cell XFD1000000"):
        read_case({"schedule.xlsx": buffer.getvalue()})


def test_an_archive_cannot_write_outside_its_folder(tmp_path):
    space = Workspace(tmp_path / "deep" / "space")
    with pytest.raises(InputError):
        space.import_run(
            "run.zip",
            zip_bytes(
                {
                    "run.json": b"{}",
                    "../../../out.csv": b"x",
                    "case/../../../out.csv": b"x",
                    f"{tmp_path}/out.csv": b"x",
                }
            ),
        )
    assert [path for path in tmp_path.rglob("*") if path.is_file()] == []


def mutations(data):
    edit = st.tuples(
        st.integers(0, len(data) - 1),
        st.integers(0, 12),
        st.one_of(st.binary(max_size=3), st.sampled_from([b",", b"\n", b'"', b"-", b"9999", b" ", b"+1"])),
    )

    def apply(edits):
        changed = bytearray(data)
        for at, length, new in edits:
            changed[at : at + length * (length < 4 or not new)] = new
        return bytes(changed)

    return st.lists(edit, min_size=1, max_size=3).map(apply)


TABLES = case_bytes(**random_tables(1), crew="P,F01,AAA,30", history="2026-05-01,F02,HUB,12")
TABLES["crew.csv"] = b"pairing,flight,origin\nP,F02,HUB"


BOOK = sheets_bytes({"schedule": pl.read_csv(io.BytesIO(TABLES["schedule.csv"]), infer_schema=False)})
WHOLE = {
    "ssim": (SOURCE.encode(), MONDAY),
    "bts": (BTS.encode(), DAY),
    "xlsx": (BOOK, None),
    "zip": (zip_bytes(TABLES), None),
}


@pytest.mark.parametrize("name", [*TABLES, *WHOLE])
@settings(max_examples=15)
@given(data=st.data())
def test_mutated_input_gives_a_legal_case_or_our_own_error(name, data):
    original, date = WHOLE.get(name) or (TABLES[name], None)
    files = ({} if name in WHOLE else TABLES) | {name: data.draw(mutations(original))}
    with suppress(HubshiftError):
        result = reoptimize(read_case(files, ImportOptions(date)), ReoptimizeSettings(shifts=(0, 10)))
        assert result.summary["gain"] > -1e-3
        if name == "ssim":
            ssim_file(result)
