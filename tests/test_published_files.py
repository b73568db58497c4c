"""Small files in the layouts of real exports, each with its right reading in `expected.json`."""

import json
from pathlib import Path

import pytest

from engine import load_case
from engine.case.clocks import clock_text
from engine.cli.app import run

FILES = Path(__file__).parent / "fixtures" / "files"
EXPECTED = json.loads((FILES / "expected.json").read_text("utf-8"))


def imported(name, tmp_path, *options):
    assert run(["import", str(FILES / name), *options, "--out", str(tmp_path)]) == 0
    return load_case(tmp_path)


@pytest.mark.parametrize("expected", [e for e in EXPECTED if "names" not in e], ids=lambda e: e["file"])
def test_the_legs_and_seats_are_right(expected, tmp_path):
    case = imported(expected["file"], tmp_path, *expected["options"])
    legs = case.schedule.join(case.fleet, "aircraft_type", maintain_order="left")
    if "legs" in expected:
        times = legs.select("flight", "departure", "arrival").rows()
        assert [f"{flight} {clock_text(out)} {clock_text(back)}" for flight, out, back in times] == expected["legs"]
    seats = dict(legs.select("flight", "seats").rows())
    for flight, (least, most) in expected.get("seats", {}).items():
        assert least <= seats[flight] <= most


@pytest.mark.parametrize("expected", [e for e in EXPECTED if "names" in e], ids=lambda e: e["file"])
def test_the_message_names_the_fault(expected, capsys):
    run(["check", str(FILES / expected["file"]), *expected["options"]])
    said = "".join(capsys.readouterr()).replace(expected["file"], "")
    assert expected["names"] in said


@pytest.mark.parametrize(
    ("name", "said"),
    [
        ("codeshares-and-trucks-kept.csv", ["1 row: codeshare duplicates", "1 row: freight, surface or"]),
        ("footer-rows.csv", ['row 4, value "Report made on 2 June with these filters:": This is a note']),
        ("implausible-block.csv", ["15 h 0 min for 547 km, but the file's duration is 1 h 10 min"]),
    ],
)
def test_what_is_left_out_or_doubted_is_said(name, said, tmp_path, capsys):
    imported(name, tmp_path, "--date", "2026-06-16")
    printed = capsys.readouterr().out
    assert [words for words in said if words not in printed] == []


def test_makers_names_of_one_family_may_swap(tmp_path):
    fleet = imported("type-names-unknown.csv", tmp_path).fleet
    assert dict(fleet.select("aircraft_type", "family").rows()) == {
        "ATR 72-600": "ATR", "Airbus A320": "A320", "Airbus A321": "A320",
    }  # fmt: skip


def test_thousands_are_not_decimals(tmp_path):
    fleet = imported("thousands-commas", tmp_path).fleet
    assert fleet.select("cost_per_departure", "cost_per_block_hour").rows() == [(1100, 4200)]


def test_the_advice_on_rows_without_times_works_and_counts_them(tmp_path, capsys):
    assert run(["check", str(FILES / "null-times.csv")]) == 2
    said = capsys.readouterr().err
    assert 'row 3, departure, value "null"' in said
    assert "--drop-untimed" in said
    assert imported("null-times.csv", tmp_path, "--drop-untimed").schedule["flight"].to_list() == ["QQ1"]
    assert "1 row: legs without times (row 3)" in capsys.readouterr().out
