import datetime as dt
from dataclasses import replace

import numpy as np
import pytest
import rustyssim
from hypothesis import given, settings
from hypothesis import strategies as st

from engine import InputError, ReoptimizeSettings, Result, asm_messages, load_case, save_case, ssim_file
from engine.case.clocks import clock_text
from engine.case.parsing import ROW
from engine.case.problems import ChoiceNeeded, Findings
from engine.formats.ssim import Record, file_text, records
from engine.formats.ssim_day import read_day
from engine.network.day import day_of

from .builders import read_schedule

MONDAY = dt.date(2026, 6, 15)
OFFSETS = {"CDG": "+0200", "LHR": "+0100", "JFK": "-0400", "NCE": "+0200"}


def leg(number, origin, leaves, destination, lands, **fields):
    usual = {
        "airline": "ZZ", "number": str(number).rjust(4), "variation": "01", "sequence": "01", "service": "J",
        "first_day": "01JUN26", "last_day": "30JUN26", "days": "1234567", "origin": origin, "destination": destination,
        "passenger_departure": leaves, "departure": leaves, "arrival": lands, "passenger_arrival": lands,
        "origin_offset": OFFSETS[origin], "destination_offset": OFFSETS[destination],
        "aircraft_type": "320", "classes": "JY", "layout": "J12Y150VV162",
    }  # fmt: skip
    record = Record(0, "3".ljust(200)).changed(**usual | fields)
    return Record(0, record.text[:52] + "2F" + record.text[54:100] + "MEAL" + record.text[104:])


def ssim(legs, mode="L"):
    header = Record(0, "1AIRLINE STANDARD SCHEDULE DATA SET".ljust(191) + "001")
    return file_text(
        [
            header,
            Record(0, f"2{mode}ZZ          01JUN2630JUN26".ljust(71) + "P"),
            *legs,
            Record(0, "5 ZZ".ljust(193) + "E"),
        ]
    )


SOURCE = ssim(
    [
        leg(1, "CDG", "0800", "LHR", "0820", onward_airline="ZZ", onward_number="   2"),
        Record(0, "4 ZZ    10101J              AB010CDGLHRYY 1234".ljust(200)),
        leg(2, "LHR", "0920", "CDG", "1140"),
        leg(3, "NCE", "2200", "CDG", "2355", aircraft_type="321", layout="Y200"),
        leg(3, "CDG", "0100", "JFK", "0300", sequence="02", aircraft_type="321", layout="Y200"),
        leg(4, "CDG", "0700", "NCE", "0830", rate="2", days="1 3", aircraft_type="321", layout="Y200"),
        leg(5, "CDG", "1000", "NCE", "1130", service="F"),
        leg(6, "CDG", "1100", "NCE", "1230", disclosure="L"),
        leg(7, "CDG", "2400", "NCE", "0130", days=" 2"),
    ]
)


def flown(case):
    day = day_of(case)
    types = [day.types[kind] for kind in day.published.aircraft_type]
    return sorted(zip(day.index, day.published.departure.tolist(), day.published.arrival.tolist(), types, strict=True))


def legs_of(text, date):
    return sorted(read_day("file", text, date, None, Findings()).schedule.cells.drop(ROW, "tail").rows())


def result_of(case, shift, types=None):
    day = day_of(case)
    return Result(case, ReoptimizeSettings(), day.with_tails(day.moved(np.array(shift), types)), {}, {})


def test_a_day_of_the_file():
    case = read_schedule(SOURCE, date=MONDAY)
    assert case.schedule.select("flight", "origin", "departure", "arrival").rows() == [
        ("ZZ1", "CDG", 480, 500), ("ZZ2", "LHR", 560, 700), ("ZZ3", "NCE", 1320, 1435), ("ZZ3", "CDG", 1500, 1620),
        ("ZZ4", "CDG", 420, 510),
    ]  # fmt: skip
    assert case.fleet.select("aircraft_type", "seats").rows() == [("320", 162), ("321", 200)]
    assert case.schedule["tail"][0] == case.schedule["tail"][1]
    assert all(
        words in " ".join(map(str, case.warnings)) for words in ("1 codeshare duplicates", "1 non-passenger legs")
    )
    assert ("ZZ7", 1440) in read_schedule(SOURCE, date=MONDAY + dt.timedelta(1)).schedule.select(
        "flight", "departure"
    ).rows()


def test_fortnightly_flights_skip_a_week():
    flies = [
        "ZZ4" in read_schedule(SOURCE, date=dt.date(2026, 6, day)).schedule["flight"]
        for day in (1, 2, 3, 8, 10, 15, 17)
    ]
    assert flies == [True, False, True, False, False, True, True]


def test_utc_mode_can_change_the_weekday():
    file = ssim([leg(1, "JFK", "0200", "CDG", "0900", days=" 2")], "U")
    assert read_schedule(file, date=MONDAY).schedule.select("departure", "arrival").rows() == [(22 * 60, 35 * 60)]
    with pytest.raises(ChoiceNeeded, match="No passenger flight"):
        read_schedule(file, date=MONDAY + dt.timedelta(1))


@pytest.mark.parametrize(
    "data",
    [
        SOURCE.replace("\n", "\r\n").encode("utf-8-sig"),
        SOURCE.replace("\n", "").encode(),
        "\n".join(line[:194].rstrip() for line in SOURCE.splitlines()).encode(),
    ],
    ids=["bom and crlf", "no line breaks", "trimmed"],
)
def test_files_as_they_come(data):
    assert flown(read_schedule(data, date=MONDAY)) == flown(read_schedule(SOURCE, date=MONDAY))


def test_a_file_that_is_cut_off_or_wrong_is_named():
    with pytest.raises(InputError, match="cut off"):
        read_schedule(SOURCE[:2700].encode(), date=MONDAY)
    with pytest.raises(InputError, match='row 13, departure, value "0970"'):
        read_schedule(SOURCE.replace("09200920", "09700970"), date=MONDAY)


def second_opinion(text, tmp_path):
    (path := tmp_path / "plan.ssim").write_text(text)
    return rustyssim.parse_ssim_to_dataframe(str(path))


def test_a_new_file_reads_back_the_same_with_both_readers(workshop_result, tmp_path):
    text, schedule = ssim_file(workshop_result), workshop_result.schedule.sort("flight")
    columns = ("flight", "origin", "destination", "departure", "arrival", "aircraft_type")
    back = read_schedule(text, date=workshop_result.case.date)
    assert back.schedule.sort("flight").select(columns).equals(schedule.select(columns))
    assert (
        set(day_of(back).published.turns()) and len(day_of(back).published.rotations()) == schedule["tail"].n_unique()
    )
    theirs = second_opinion(text, tmp_path).select(
        "departure_station", "scheduled_time_of_aircraft_departure", "aircraft_type"
    )
    assert theirs.rows() == [
        (o, f"{t // 60 % 24:02d}{t % 60:02d}", k)
        for o, t, k in schedule.select("origin", "departure", "aircraft_type").rows()
    ]
    assert {len(line) for line in text.splitlines()} == {200}
    assert len(text.splitlines()) % 5 == 0


@given(st.lists(st.integers(-30, 1500), min_size=1, max_size=4))
@settings(max_examples=15)
def test_any_day_round_trips_through_a_new_file(departures):
    ends = ["JFK,CDG", "CDG,JFK"]
    rows = [
        f"ZZ{n + 1},{ends[n % 2]},{clock_text(time)},{clock_text((time + 600) % 1440)},789"
        for n, time in enumerate(departures)
    ]
    case = read_schedule("\n".join(["flight,from,to,std,sta,type", *rows]), date=MONDAY)
    assert flown(read_schedule(ssim_file(result_of(case, [0] * len(rows))))) == flown(case)


def test_an_unchanged_plan_gives_the_file_back(tmp_path):
    save_case(read_schedule(SOURCE, date=MONDAY), tmp_path)
    assert ssim_file(result_of(load_case(tmp_path), [0] * 5)) == SOURCE


@settings(max_examples=10)
@given(st.lists(st.sampled_from([-15, 0, 0, 10]), min_size=5, max_size=5), st.booleans())
def test_only_the_date_of_the_changed_legs_differs(shift, swap):
    case = read_schedule(SOURCE, date=MONDAY)
    result = result_of(case, shift, np.array([1, 1, 1, 1, 0]) if swap else None)
    text = ssim_file(result)
    assert flown(read_schedule(text, date=MONDAY)) == flown(replace(case, schedule=result.schedule))
    for other in (1, 14, 17, 22, 29):
        date = dt.date(2026, 6, other)
        assert legs_of(text, date) == legs_of(SOURCE, date)
    legs = [record for record in records(text) if record.kind == "3"]
    assert {(record.text[52:54], record.text[100:104], record["classes"]) for record in legs} == {("2F", "MEAL", "JY")}
    assert sum(record.kind == "4" for record in records(text)) == sum(record.flight == "ZZ1" for record in legs)


def test_a_revised_file_reads_with_the_second_reader_and_may_cross_midnight(tmp_path):
    case = read_schedule(ssim([leg(1, "CDG", "2355", "NCE", "0125")]), date=MONDAY)
    theirs = second_opinion(ssim_file(result_of(case, [10])), tmp_path)
    assert theirs.select(
        "period_of_operation_from", "period_of_operation_to", "scheduled_time_of_aircraft_departure"
    ).rows() == [
        ("01JUN26", "14JUN26", "2355"),
        ("16JUN26", "30JUN26", "2355"),
        ("16JUN26", "16JUN26", "0005"),
    ]


def test_asm_messages():
    case = read_schedule(SOURCE, date=MONDAY)
    assert asm_messages(result_of(case, [0] * 5)) == ""
    assert asm_messages(result_of(case, [-10, 0, 0, 5, 0], np.array([1, 0, 1, 1, 1]))).splitlines() == [
        "ASM", "UTC", "EQT COMM", "ZZ001/15JUN26 CDG/LHR", "J 321 Y.Y200", "//", "TIM COMM", "ZZ001/15JUN26",
        "CDG150550 LHR150710", "//", "TIM COMM", "ZZ003/15JUN26", "NCE152000 CDG152155", "CDG152305 JFK160705",
    ]  # fmt: skip
