"""Aircraft types, seats and families, as timetables give them."""

import pytest

from engine.case.aircraft import indicative_type

from .timetables import read, said, two_legs


def seats(case):
    return (
        case.schedule.join(case.fleet, "aircraft_type", maintain_order="left").select("aircraft_type", "seats").rows()
    )


@pytest.mark.parametrize(
    "columns",
    [
        ("Equip,Seats", "738,189", "738,160"),
        ("Equip,Config", "738,Y189", "738,16C/144Y"),
        ("Equip,Business Seats,Economy Seats", "738,0,189", "738,16,144"),
    ],
)
def test_each_layout_is_a_type_of_one_family(columns):
    case = read(two_legs(*columns), tables={"airports.csv": "airport,allowed_types|JFK,738"})
    assert seats(case) == [("738/189", 189), ("738/160", 160)]
    assert case.fleet["family"].to_list() == ["737", "737"]
    assert case.airports["allowed_types"][0] == "738/160 738/189"


def test_a_partial_fleet_table_keeps_what_it_gives():
    schedule = two_legs("Equip,Seats", "738,189", "Airbus A321,220")
    case = read(schedule, tables={"fleet.csv": "Type;Seats;Turn;cost_per_block_hour|B737-800;186;25;4.200"})
    figures = {
        row[0]: row[1:] for row in case.fleet.select("aircraft_type", "seats", "min_turn", "cost_per_block_hour").rows()
    }
    assert (figures["738"], figures["Airbus A321"][:2]) == ((186, 25, 4200), (220, 45))
    assert "fleet" in case.estimated
    assert "gives 738 189 seats; the 186 here are used" in said(case)


@pytest.mark.parametrize(
    ("names", "family", "usual"),
    [
        ("737-900ER|Boeing 737 MAX 9|B737-990ER|7M9", "737", 180),
        ("737-823|Boeing 737-800 (winglets)|737-8|B38M", "737", 166),
        ("Airbus Industrie A321neo|A321-253NX|32Q", "A320", 200),
        ("Embraer 175|ERJ 170-200 LR|E75L", "E-Jet", 76),
        ("Canadair Regional Jet 900|CL-600-2D24", "CRJ", 86),
        ("De Havilland Canada DHC-8-400|Q400", "Dash 8", 76),
    ],
)
def test_makers_names_and_variants(names, family, usual):
    rows = [indicative_type(name)[0] for name in names.split("|")]
    assert {(row["family"], row["seats"]) for row in rows} == {(family, usual)}
