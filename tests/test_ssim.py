import datetime as dt
from dataclasses import replace

import numpy as np
import pytest
import rustyssim
from hypothesis import given, settings
from hypothesis import strategies as st

from engine import InputError, ReoptimizeSettings, Result, load_case, save_case, ssim_file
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


def ssim(legs, mode="L", validity="01JUN2630JUN26"):
    header = Record(0, "1AIRLINE STANDARD SCHEDULE DATA SET".ljust(191) + "001")
    return file_text(
        [
            header,
            Record(0, f"2{mode}ZZ          {validity}".ljust(71) + "P"),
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
    return sorted(read_day("file", text, date, (), Findings()).schedule.cells.drop(ROW, "tail").rows())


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


def fleet_of(*legs, **options):
    return read_schedule(ssim(legs), date=MONDAY, **options).fleet.select("aircraft_type", "seats").rows()


@pytest.mark.parametrize(
    ("classes", "layout"),
    [("C012Y174", ""), ("C012DJY174BMH", "VV186"), ("CY", "C12Y174LL7PP2VV320"), ("C006Y100", "C12Y174")],
)
def test_seats_are_in_either_field_and_cargo_units_are_not_seats(classes, layout):
    assert fleet_of(leg(1, "CDG", "0800", "LHR", "0820", classes=classes, layout=layout)) == [("320", 186)]


def test_seats_may_be_in_booking_classes_too_long_for_the_leg():
    long_classes = Record(0, "4 ZZ    10101J              AB106CDGLHRJ012CDIZY174BMHKLQTVWXNS".ljust(200))
    assert fleet_of(leg(1, "CDG", "0800", "LHR", "0820", classes="XX", layout=""), long_classes) == [("320", 186)]


def test_a_bus_is_not_an_aircraft():
    legs = leg(1, "CDG", "0800", "LHR", "0820"), leg(2, "CDG", "0800", "NCE", "2000", aircraft_type="BUS")
    assert fleet_of(*legs) == [("320", 162)]


@pytest.mark.parametrize("flag", ["", "0", "1"])
def test_2400_adds_its_day_once(flag):
    file = ssim([leg(1, "CDG", "2400", "NCE", "0130", departure_day=flag), leg(2, "NCE", "2230", "CDG", "2400")])
    assert [row[3:5] for row in legs_of(file, MONDAY)] == [("00:00+1", "01:30+1"), ("22:30", "00:00+1")]


def test_a_first_leg_is_dated_by_its_period():
    file = ssim([leg(1, "CDG", "0030", "NCE", "0200", days="1", departure_day="1", arrival_day="1")])
    assert [row[3:5] for row in legs_of(file, MONDAY)] == [("00:30", "02:00")]


def test_an_open_period_is_the_carriers():
    legs = [leg(1, "CDG", "0800", "LHR", "0820", first_day="00XXX00", last_day="00XXX00", rate="2")]
    assert legs_of(ssim(legs), dt.date(2026, 6, 1)) == legs_of(ssim(legs), MONDAY)
    for date in (dt.date(2026, 5, 18), dt.date(2026, 6, 8), dt.date(2026, 7, 13)):
        with pytest.raises(ChoiceNeeded, match="2026-06-01 to 2026-06-30"):
            legs_of(ssim(legs), date)
    assert legs_of(ssim(legs, validity="01JUN2600XXX00"), dt.date(2026, 7, 13))


WET_LEASE = [
    leg(1, "CDG", "0800", "LHR", "0820", onward_airline="ZZ", onward_number="   2"),
    leg(2, "LHR", "0920", "CDG", "1140", owner="WL", cockpit_crew="WL", disclosure="S"),
    leg(3, "CDG", "1300", "LHR", "1320"),
    leg(4, "LHR", "1500", "CDG", "1720", owner="ZZ"),
]


def test_aircraft_of_different_owners_never_mix():
    case = read_schedule(ssim(WET_LEASE), date=MONDAY)
    tails = case.schedule["tail"].to_list()
    assert tails.count(tails[1]) == 1
    assert tails[3] in (tails[0], tails[2])
    assert case.fleet["aircraft_type"].to_list() == ["320/WL", "320/ZZ"]
    assert case.fleet["family"].n_unique() == 2
    assert ssim_file(result_of(case, [0] * 4)) == ssim(WET_LEASE)


def test_several_carriers_can_be_taken_together():
    file = ssim([leg(1, "CDG", "0800", "LHR", "0820", airline=code) for code in ("AA", "MQ", "ZZ")])
    cells = read_day("file", file, MONDAY, ("AA", "MQ"), Findings()).schedule.cells
    assert cells.select("flight", "operator").rows() == [("AA1", "AA"), ("MQ1", "MQ")]
    with pytest.raises(ChoiceNeeded, match="No flight is OO's"):
        read_day("file", file, MONDAY, ("AA", "OO"), Findings())
