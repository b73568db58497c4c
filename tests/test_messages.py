"""What a plan's SSIM file, ASM messages and slot requests say, against hand-worked examples."""

import datetime as dt
import re
from collections import Counter
from dataclasses import replace
from functools import partial

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine import InputError, as_case, asm_messages, save_run, scr_messages, ssim_file
from engine.case.problems import Findings
from engine.cli.app import run as hubshift
from engine.formats.scr import season
from engine.formats.ssim import Record, records
from engine.formats.ssim_flights import Flight, read_parts

from .builders import read_schedule
from .test_ssim import MONDAY, SOURCE, WET_LEASE, leg, legs_of, result_of, second_opinion, ssim

PERIOD = ("first_day", "last_day")


def changed(legs, shift, types=None, **file):
    return result_of(read_schedule(ssim(legs, **file), date=MONDAY), shift, types and np.array(types))


def from_table(rows, shift, types=None):
    case = read_schedule("\n".join(["flight,origin,destination,departure,arrival,aircraft_type", *rows]), date=MONDAY)
    return result_of(case, shift, types and np.array(types))


def written(result, *fields, kind="3"):
    return [tuple(record[field] for field in fields) for record in records(ssim_file(result)) if record.kind == kind]


def on_the_day(result, *fields):
    return [row[2:] for row in written(result, *PERIOD, *fields) if row[0] == row[1]]


def test_a_swap_takes_its_seats_along_in_whichever_field_they_are():
    legs = [
        leg(1, "CDG", "0800", "LHR", "0820", aircraft_type="321", classes="C020Y215", layout="", service="C"),
        leg(2, "CDG", "0900", "NCE", "1030", classes="C012Y174", layout=""),
    ]
    result = changed(legs, [0, 0], [0, 1])
    assert on_the_day(result, "aircraft_type", "classes", "layout") == [
        ("320", "C012Y174", ""),
        ("321", "C020Y215", ""),
    ]
    assert re.findall(r"^[CJ] .*", asm_messages(result), re.M) == ["C 320 C012Y174", "J 321 C020Y215"]


def test_a_swap_changes_booking_classes_only_with_the_cabins():
    legs = [
        leg(1, "CDG", "0800", "LHR", "0820", classes="JCYBM"),
        leg(2, "CDG", "0900", "NCE", "1030", aircraft_type="321", classes="JDYH", layout="J16Y180"),
        leg(3, "CDG", "1000", "NCE", "1130", aircraft_type="319", classes="YM", layout="Y144", service="G"),
    ]
    lines = re.findall(r"^[GJ] .*", asm_messages(changed(legs, [0, 0, 0], [2, 0, 1])), re.M)
    assert lines == ["J 321 JCYBM.J16Y180", "J 319 YM.Y144", "G 320 JCYBM.J12Y150VV162"]


def test_long_booking_classes_go_with_their_type():
    long_classes = "J012CDIZY174BMHKLQTVWXNS"
    legs = [
        leg(1, "CDG", "0800", "LHR", "0820", classes="XX", layout=""),
        Record(0, f"4 ZZ    10101J              AB106CDGLHR{long_classes}".ljust(200)),
        leg(2, "CDG", "0900", "NCE", "1030", aircraft_type="321", classes="Y220", layout=""),
    ]
    result = changed(legs, [0, 0], [1, 0])
    assert [row[5] for row in legs_of(ssim_file(result), MONDAY)] == ["321", "320"]
    assert written(result, "number", "variation", "stations", "data", kind="4") == [
        ("1", "01", "CDGLHR", long_classes), ("1", "02", "CDGLHR", long_classes), ("2", "03", "CDGNCE", long_classes),
    ]  # fmt: skip
    assert f"J 320 {long_classes}\n" in asm_messages(result)


def test_a_wet_leased_leg_keeps_its_owner_and_its_owners_cabins():
    leased = {"owner": "WL", "cockpit_crew": "WL", "disclosure": "S"}
    legs = [
        leg(8, "CDG", "0600", "NCE", "0730", aircraft_type="321", layout="J20Y180"),
        *WET_LEASE[:2],
        leg(9, "LHR", "0900", "CDG", "1120", aircraft_type="321", layout="Y200", classes="Y", **leased),
    ]
    case = read_schedule(ssim(legs), date=MONDAY)
    types = [case.fleet["aircraft_type"].index_of(name) for name in case.schedule["aircraft_type"]]
    result = result_of(case, [0] * 4, np.array([*types[:2], types[3], types[2]]))
    assert on_the_day(result, "owner", "layout") == [("WL", "Y200"), ("WL", "J12Y150VV162")]
    assert "J 321 Y.Y200 3/WL 4/WL\n" in asm_messages(result)


def test_a_new_file_names_the_owner_of_another_operators_type():
    result = from_table(["ZZ1,CDG,LHR,08:00,08:20,E75/WL", "ZZ2,CDG,NCE,08:00,09:30,E75/ZZ"], [0, 0])
    assert written(result, "aircraft_type", "owner") == [("E75", "WL"), ("E75", "")]


def test_a_move_across_midnight_takes_a_suffix_where_the_flight_already_departs(tmp_path):
    result = changed([leg(1, "CDG", "2355", "NCE", "0125")], [10])
    theirs = second_opinion(ssim_file(result), tmp_path).select(
        "operational_suffix",
        "period_of_operation_from",
        "period_of_operation_to",
        "scheduled_time_of_aircraft_departure",
    )
    assert [(suffix.strip(), *rest) for suffix, *rest in theirs.rows()] == [
        ("", "01JUN26", "14JUN26", "2355"),
        ("", "16JUN26", "30JUN26", "2355"),
        ("Z", "16JUN26", "16JUN26", "0005"),
    ]
    assert asm_messages(result).splitlines()[2:] == [
        "TIM COMM", "ZZ001/15JUN26", "CDG152205 NCE152335", "//", "FLT COMM", "ZZ001/15JUN26 ZZ001Z/15JUN26",
    ]  # fmt: skip
    weekly = changed([leg(1, "CDG", "2355", "NCE", "0125", days="1")], [10])
    assert on_the_day(weekly, "suffix", "days", "departure") == [("", "2", "0005")]


def test_midnight_in_utc_counts_too_and_a_suffix_in_use_is_passed_over():
    evening = leg(1, "JFK", "1955", "CDG", "0900")
    assert on_the_day(changed([evening], [10]), "suffix", "days", "departure") == [("Z", "1", "2005")]
    extra = leg(1, "JFK", "1200", "CDG", "0100", suffix="Z")
    assert on_the_day(changed([evening, extra], [10, 0]), "suffix") == [("Y",)]


def departures_in(text, utc):
    flights = [part for part in read_parts("file", text, Findings()) if isinstance(part, Flight)]
    return Counter(
        (one.record.flight, one.record["origin"], day + (one.departure if utc else one.local_departure) // 1440)
        for flight in flights
        for day in range(-20, 20)
        if flight.flies_on(MONDAY + dt.timedelta(day))
        for one in flight.legs
    )


@settings(max_examples=20)
@given(st.sampled_from("LU"), st.sampled_from([0, 5, 115, 125, 1315, 1325, 1435]), st.sampled_from([-10, 5, 10]))
def test_no_move_loses_or_doubles_a_departure(mode, leaves, shift):
    times = ["{:02d}{:02d}".format(*divmod((leaves + later) % 1440, 60)) for later in (0, 70, 120, 300)]
    legs = [leg(1, "NCE", times[0], "CDG", times[1]), leg(1, "CDG", times[2], "LHR", times[3], sequence="02")]
    text = ssim_file(changed(legs, [shift, shift], mode=mode))
    for utc in (True, False):
        assert list(departures_in(text, utc).values()) == [1] * 60


def test_a_later_leg_after_midnight_has_its_own_date():
    fields = ("sequence", *PERIOD, "days", "departure_day", "arrival_day")
    expected = [("01", "15JUN26", "15JUN26", "1", "0", "0"), ("02", "16JUN26", "16JUN26", "2", "1", "1")]
    rows = ["ZZ3,NCE,CDG,22:00,23:30,320", "ZZ3,CDG,JFK,01:00+1,03:00+1,320"]
    assert written(from_table(rows, [0, 0]), *fields) == expected
    weekly = [
        leg(3, "NCE", "2130", "CDG", "2300", days="1"),
        leg(3, "CDG", "2355", "JFK", "0200", sequence="02", days="1"),
    ]
    assert written(changed(weekly, [0, 10]), *fields)[-2:] == expected


def test_an_arrival_at_midnight_is_at_2400():
    fields = ("arrival", "passenger_arrival", "arrival_day")
    assert written(from_table(["ZZ1,NCE,CDG,22:30,00:00,320"], [0]), *fields) == [("2400", "2400", "0")]
    assert on_the_day(changed([leg(1, "NCE", "2220", "CDG", "2350")], [10]), *fields) == [("2400", "2400", "0")]
    in_utc = changed([leg(1, "NCE", "0020", "CDG", "0150")], [10])
    assert "NCE142230 CDG142400" in asm_messages(in_utc)
    assert "RZZ001 14JUN 162320 NCE2400 J" in scr_messages(in_utc, "CDG")


def test_a_departure_at_2400_stays_on_its_date_when_only_the_type_changes():
    legs = [leg(1, "CDG", "2400", "NCE", "0130"), leg(2, "CDG", "0800", "NCE", "0930", aircraft_type="321")]
    fields = ("suffix", "days", "departure", "departure_day", "arrival_day")
    assert on_the_day(changed(legs, [0, 0], [1, 1]), *fields) == [("", "1", "2400", "0", "1")]


def test_an_open_period_is_split_and_stays_open():
    open_ended = {"first_day": "00XXX00", "last_day": "00XXX00"}
    legs = [
        leg(3, "NCE", "2200", "CDG", "2330", days="1", **open_ended),
        leg(3, "CDG", "0100", "JFK", "0300", sequence="02", days=" 2", **open_ended),
    ]
    assert written(changed(legs, [5, 5]), *PERIOD) == [
        ("00XXX00", "14JUN26"), ("00XXX00", "15JUN26"), ("16JUN26", "00XXX00"), ("17JUN26", "00XXX00"),
        ("15JUN26", "15JUN26"), ("16JUN26", "16JUN26"),
    ]  # fmt: skip
    assert written(changed(legs, [5, 5], validity="15JUN2615JUN26"), "departure") == [("2205",), ("0105",)]


def test_legs_of_one_number_that_do_not_join_up_are_two_flights():
    result = from_table(["ZZ1,CDG,LHR,08:00,08:20,320", "ZZ1,NCE,CDG,12:00,13:30,320"], [0, 0])
    assert written(result, "suffix", "origin") == [("", "CDG"), ("Z", "NCE")]


def test_asm_messages():
    case = read_schedule(SOURCE, date=MONDAY)
    assert asm_messages(result_of(case, [0] * 5)) == ""
    assert asm_messages(result_of(case, [-10, 0, 0, 5, 0], np.array([1, 0, 1, 1, 1]))).splitlines() == [
        "ASM", "UTC", "EQT COMM", "ZZ001/15JUN26 CDG/LHR", "J 321 JY.Y200", "//", "TIM COMM", "ZZ001/15JUN26",
        "CDG150550 LHR150710", "//", "TIM COMM", "ZZ003/15JUN26", "NCE152000 CDG152155", "CDG152305 JFK160705",
    ]  # fmt: skip


@pytest.mark.parametrize("from_ssim", [True, False])
def test_a_chained_plan_exports_every_change_since_the_original(from_ssim):
    case = read_schedule(SOURCE, date=MONDAY)
    case = case if from_ssim else replace(case, ssim="")
    types = np.array([1, 1, 1, 1, 0])
    first, at_once = result_of(case, [-10, 5, 0, 0, 5], types), result_of(case, [-10, 15, 5, 5, 0], types)
    chained = result_of(as_case(first), [0, 10, 5, 5, -5])
    for export in (ssim_file, asm_messages, partial(scr_messages, airports="CDG")):
        assert export(chained) == export(at_once)
    afresh = result_of(as_case(first, published=True), [0, 10, 0, 0, 0])
    assert asm_messages(afresh).splitlines()[2:] == ["TIM COMM", "ZZ002/15JUN26", "LHR150835 CDG150955"]
    assert [row[3] for row in legs_of(ssim_file(afresh), MONDAY)][:2] == ["07:50", "09:35"]


def test_a_long_message_comes_in_parts():
    text = asm_messages(from_table([f"ZZ{n + 1},CDG,NCE,08:00,09:30,320" for n in range(200)], [5] * 200))
    parts = text.split("\n\n")
    assert len(parts) == 3
    assert all(part.startswith("ASM\nUTC\nTIM") and len(part.replace("\n", "\r\n")) <= 3840 for part in parts)
    assert len(set(re.findall(r"ZZ\d+/15JUN26", text))) == 200


def test_slot_requests():
    result = result_of(read_schedule(SOURCE, date=MONDAY), [-10, 0, 0, 5, 0])
    london, paris = (message.splitlines() for message in scr_messages(result, ["lhr", "NCE", "LFPG"]).split("\n\n"))
    assert re.fullmatch(r"SCR /HUBSHIFT S26 \d\d[A-Z]{3} LHR", " ".join(london[:5]))
    assert london[5:] == [
        "CZZ001 ZZ002 15JUN 162320 CDG0720 0820CDG JJ",
        "RZZ001 ZZ002 15JUN 162320 CDG0710 0820CDG JJ",
    ]
    assert paris[4:] == [
        "CDG",
        "C ZZ001 15JUN 162320 0600LHR J",
        "R ZZ001 15JUN 162320 0550LHR J",
        "CZZ003 ZZ003 15JUN 200321 NCE2155 2300JFK JJ",
        "RZZ003 ZZ003 15JUN 200321 NCE2155 2305JFK JJ",
    ]


def test_a_turn_that_the_plan_breaks_is_asked_for_in_halves():
    rows = ["ZZ1,NCE,CDG,08:00,09:30,320", "ZZ2,CDG,NCE,11:00,12:30,320"]
    rows += ["ZZ3,LHR,CDG,07:00,09:20,321", "ZZ4,CDG,LHR,11:10,11:30,321"]
    assert scr_messages(from_table(rows, [0] * 4, [0, 1, 1, 0]), "CDG").splitlines()[5:] == [
        "C ZZ002 15JUN 168320 0900NCE J", "R ZZ002 15JUN 200321 0900NCE J",
        "C ZZ004 15JUN 200321 0910LHR J", "R ZZ004 15JUN 168320 0910LHR J",
    ]  # fmt: skip


def test_seasons_turn_on_the_last_sundays_of_march_and_october():
    dates = [(2026, 3, 28), (2026, 3, 29), (2026, 10, 24), (2026, 10, 25), (2027, 1, 1), (2027, 10, 31)]
    assert [season(dt.date(*date)) for date in dates] == ["W25", "S26", "S26", "W26", "W26", "W27"]


def test_the_command_writes_slot_requests_and_names_what_is_wrong(workshop_result, tmp_path, capsys):
    save_run(workshop_result, tmp_path / "run")
    hub, out = workshop_result.case.hubs[0], tmp_path / "slots.scr"
    export = ["export", str(tmp_path / "run"), "--out", str(out)]
    assert [hubshift(export), hubshift([*export, "--airport", f"{hub},QQQ"]), out.exists()] == [2, 2, False]
    assert re.search(r'--airport SEA,ANC.*\n.*"QQQ"', capsys.readouterr().err)
    assert hubshift([*export, "--airport", hub]) == 0
    assert out.read_text().splitlines()[4:] == scr_messages(workshop_result, [hub]).splitlines()[4:] != []
    with pytest.raises(InputError, match="Name the airports"):
        scr_messages(workshop_result, [])
