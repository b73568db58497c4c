import io
import json
import re
import zipfile

import fastexcel
import pytest

from engine import (
    InputError,
    ReoptimizeSettings,
    comparison_report,
    html_report,
    load_case,
    reoptimize,
    save_run,
    ssim_file,
    workbook,
)
from engine.intake.loading import read_case
from engine.report.comparison import differing_legs
from engine.report.kinds import sections_of
from engine.report.sections.items import first_view

from .builders import make_case, to_come
from .test_rules import SETTINGS, near_miss

NAMES = ["=1+1", "<b>x</b>", "'@SUM(A1)", "../up"]


@pytest.fixture(scope="module")
def awkward():
    case = make_case(
        case="date,2026-06-16\nname,</script><b>x</b>",
        schedule="IN,AAA,HUB,08:00,09:00,<b>x</b>,../up\n=1+1,HUB,BBB,09:20,10:20,<b>x</b>,''@SUM(A1)",
        fleet="<b>x</b>,=1+1,50,30,0,0",
        bookings="AAA,IN,0,0,30",
        **to_come("M,AAA,BBB,00:00,23:59,1,economy,100,10"),
    )
    return reoptimize(case, SETTINGS)


def names_in(case):
    schedule = case.schedule
    return [schedule["flight"][1], schedule["aircraft_type"][0], schedule["tail"][1], schedule["tail"][0]]


def test_names_stay_text_in_csv_and_survive_the_round_trip(awkward, tmp_path):
    save_run(awkward, tmp_path)
    assert not [path for path in tmp_path.rglob("*.csv") if re.search(r"(^|,)[=@]", path.read_text(), re.M)]
    assert names_in(load_case(tmp_path / "case")) == NAMES
    assert (
        names_in(
            read_case(
                {
                    name: (tmp_path / folder / name).read_bytes()
                    for folder, name in ((".", "schedule.csv"), ("case", "airports.csv"))
                }
            )
        )
        == NAMES
    )


def test_names_stay_text_in_the_workbook_which_imports_again(awkward):
    book = workbook(awkward)
    with zipfile.ZipFile(io.BytesIO(book)) as parts:
        assert not [name for name in parts.namelist() if b"<f>" in parts.read(name)]
    assert fastexcel.read_excel(book).sheet_names[:3] == ["Summary", "schedule", "Result changes"]
    back = read_case({"run.xlsx": book, "airports.csv": b"airport,timezone\nAAA,UTC\nHUB,UTC\nBBB,UTC"})
    assert names_in(back) == NAMES
    assert back.schedule["departure"].equals(awkward.schedule["departure"])


def test_names_stay_text_in_reports_and_charts(awkward):
    for page in (html_report(awkward), comparison_report([("<b>x</b>", awkward), ("other", awkward)])):
        assert "<b>x</b>" not in page
        assert "&lt;b&gt;x&lt;/b&gt;" in page
    charts = [
        item.content
        for section in sections_of(awkward)
        for item in section.items(awkward, first_view(awkward))
        if hasattr(item.content, "layout")
    ]
    texts = json.dumps([json.loads(chart.to_json()) for chart in charts])
    assert "<b>x" not in texts
    assert "&lt;b&gt;x" in texts


def test_a_flight_name_that_ssim_cannot_hold_is_refused(awkward):
    with pytest.raises(InputError, match="cannot be written in SSIM"):
        ssim_file(awkward)


def test_the_report_stands_alone_and_says_how_it_scales(workshop_result):
    page = html_report(workshop_result)
    assert not re.search(
        r"<(script|link|img)[^>]+(src|href)=", page[page.index("</script>") :] + page[: page.index("<script>")]
    )
    for words in (
        workshop_result.headline,
        "times 365",
        "Banks at STL",
        "New connections",
        "Assumptions",
        "What was estimated",
        "generated",
    ):
        assert words in page


def test_a_comparison_lists_only_the_legs_that_differ():
    case = near_miss()
    runs = [("A", reoptimize(case, SETTINGS)), ("B", reoptimize(case, ReoptimizeSettings(retime=False)))]
    assert differing_legs(runs).rows() == [("OUT HUB-BBB", "09:30–10:30, S, T2", "09:20–10:20, S, T2")]
