"""Whole exports, each with many kinds of trouble at once, give the day that they were written from."""

from functools import partial

import polars as pl
import pytest

from engine import ImportOptions, InputError, ReoptimizeSettings, reoptimize
from engine.case.problems import ChoiceNeeded
from engine.formats import text
from engine.formats.writing import case_files
from engine.intake.loading import read_case
from engine.network.day import day_of

from . import exports
from .builders import read_schedule
from .exports import TUESDAY, truth
from .test_bts import BTS, DAY

LAYOUTS = {
    "weekly extract": (exports.weekly_extract, "QQ,RR"),
    "database extract": (exports.database_extract, "QQ"),
    "analyser report": (exports.analyser_report, None),
    "own workbook": (exports.own_workbook, None),
    "own workbook of 1904": (partial(exports.own_workbook, date_1904=True), None),
    "notebook": (exports.notebook_parquet, ["qq", "rr"]),
    "unnamed columns": (exports.unnamed_columns, None),
}


def read(data, **options):
    """Without demand, which takes longer to estimate than the file takes to read."""
    no_markets = b"market,origin,destination,max_stops,segment,fare,passengers"
    return read_case({"export": data, "markets.csv": no_markets}, ImportOptions(**options))


def legs(case):
    seated = case.schedule.join(case.fleet, "aircraft_type")
    return sorted(seated.select("flight", "origin", "destination", "departure", "arrival", "seats").rows())


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_export_gives_the_true_day_in_a_few_lines(layout):
    write, carrier = LAYOUTS[layout]
    case = read(write(), date=TUESDAY, carrier=carrier)
    assert legs(case) == truth()
    assert len(case.warnings) <= 8
    assert not [warning for warning in case.warnings if warning.column == "block time"]
    assert read_case(case_files(case)).fingerprint == case.fingerprint


@pytest.mark.parametrize("layout", ["weekly extract", "unnamed columns"])
def test_a_large_file_reads_as_a_small_one(layout, monkeypatch):
    monkeypatch.setattr(text, "LARGE", 0)
    write, carrier = LAYOUTS[layout]
    assert legs(read(write(), date=TUESDAY, carrier=carrier)) == truth()


def test_the_questions_lead_to_the_day():
    data = exports.weekly_extract()
    with pytest.raises(ChoiceNeeded, match="several with commas") as asked:
        read(data)
    assert asked.value.choices == ["QQ", "RR"]
    with pytest.raises(ChoiceNeeded, match="2026-06-01 to 2026-07-31"):
        read(data, carrier="QQ")
    mainline = read(data, carrier="QQ", date=TUESDAY)
    assert legs(mainline) == truth(["QQ"])
    assert any("flown by RR are left out" in warning.message for warning in mainline.warnings)


def test_asking_for_utc_against_the_header_is_refused():
    with pytest.raises(InputError, match="Local Dep Time says that the times are local"):
        read(exports.analyser_report(), date=TUESDAY, utc=True)


def test_times_on_the_wrong_clocks_are_noticed_either_way():
    def said(data, **options):
        try:
            return " ".join(map(str, read(data, date=TUESDAY, **options).warnings))
        except InputError as error:
            return str(error)

    rows = [["flight", "origin", "destination", "departure", "arrival"]]
    for f in {f.number: f for f in exports.flights()}.values():
        times = (f"{time.astimezone(exports.dt.UTC):%H:%M}" for time in (f.leaves(), f.lands()))
        rows.append([f.number, f.origin, f.destination, *times])
    assert "look like UTC" in said(exports.as_text(rows))
    assert "look" not in said(exports.as_text(rows), utc=True)
    assert "look local" in said(exports.unnamed_columns(), utc=True)


def test_one_slip_does_not_bring_the_advice_to_read_everything_as_utc():
    with pytest.raises(InputError, match="23 h 50 min") as raised:
        read_schedule("flight,from,to,std,sta\nQQ1,BOS,JFK,08:00,07:50")
    assert "UTC" not in str(raised.value)


SHARED_HUB = """
    carrier,flight,from,to,std,sta,type
    QQ,1,BOS,JFK,0700,0810,E75
    QQ,2,JFK,BOS,1200,1310,E75
    RR,3,BOS,JFK,0705,0815,E90
    RR,4,JFK,BOS,0900,1010,E90
    RR,5,DCA,JFK,0700,0810,E75
    RR,6,JFK,DCA,0900,1010,E75
    ZZ,7,JFK,DCA,0900,1010,E75
"""
# QQ's flights are too full for its E75, and RR's larger E90 flies beside it, empty.
WORTH_A_SWAP = b"""market,origin,destination,earliest,latest,max_stops,segment,fare,passengers
M1,BOS,JFK,07:00,07:00,0,economy,900,300
M2,JFK,BOS,12:00,12:00,0,economy,900,300"""


def test_carriers_share_neither_tails_nor_swaps():
    def planned(schedule, **options):
        files = {"s.csv": schedule.encode(), "markets.csv": WORTH_A_SWAP}
        case = read_case(case_files(read_case(files, ImportOptions(TUESDAY, **options))))
        return case, reoptimize(case, ReoptimizeSettings(dbd=200, shifts=(0,)))

    case, result = planned(SHARED_HUB, carrier="QQ, rr")
    assert sorted(case.fleet.select("aircraft_type", "family").rows()) == [
        ("E75/QQ", "E-Jet QQ"), ("E75/RR", "E-Jet RR"), ("E90", "E-Jet RR"),
    ]  # fmt: skip
    assert result.summary["refleeted"] == 0
    carriers = result.schedule.group_by("tail").agg(pl.col("flight").str.head(2).n_unique())["flight"]
    assert carriers.to_list() == [1, 1, 1]
    _, as_one = planned(SHARED_HUB.replace("RR", "QQ"), carrier="QQ")
    assert as_one.summary["refleeted"] > 0


def test_an_on_time_file_gives_several_carriers_with_their_history():
    both = (
        BTS + "2024-09-04,YY,,9,PDX,BOI,0950,0950,1200,1200,0,0,0\n2024-09-04,XX,,9,PDX,BOI,0950,0950,1200,1200,0,0,0"
    )
    case = read_schedule(both, date=DAY, carrier="ZZ,YY")
    assert {"ZZ1", "YY9"} <= set(case.history["flight"]) and "XX9" not in case.schedule["flight"]
    assert case.fleet["family"].to_list() == ["JET YY", "JET ZZ"]
    assert day_of(case).published.tail[-1] == "JET/YY-1"
    with pytest.raises(ChoiceNeeded, match="No flight is WW's"):
        read_schedule(both, date=DAY, carrier="ZZ,WW")
