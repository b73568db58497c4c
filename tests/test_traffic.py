import polars as pl
import pytest

from engine import ImportOptions, InputError, ReoptimizeSettings, reoptimize
from engine.case.problems import ChoiceNeeded
from engine.formats import traffic_files
from engine.formats.files import zip_bytes
from engine.formats.writing import case_files
from engine.intake.loading import read_case
from engine.intake.markets import load_factor
from engine.intake.traffic import traffic_notes
from engine.network.day import day_of

# Two round trips. Boise connects to Los Angeles and not back.
SCHEDULE = b"""flight,origin,destination,departure,arrival,tail
AS1,SEA,BOI,06:00,08:30,N101AS
AS2,BOI,SEA,09:20,10:00,N101AS
AS3,SEA,LAX,11:00,13:45,N202AS
AS4,LAX,SEA,14:45,17:30,N202AS
"""
REGISTER = b"""YEAR,CARRIER,TAIL_NUMBER,NUMBER_OF_SEATS,AIRCRAFT_TYPE,MODEL
2019,AS,N101AS,144,6121,B737-790
2023,AS,N101AS,120,6121,B737-790ALLPAX
2023,AS,N202AS,180,8881,B737-990ERALLPAX
2023,AS,N303AS,none,8881,B737-990ERALLPAX
"""
DAILY = {"SEA-BOI": 90, "BOI-SEA": 90, "SEA-LAX": 140, "LAX-SEA": 140, "BOI-LAX": 10}


def imported(traffic=None, aircraft=REGISTER, schedule=SCHEDULE, name="traffic.csv", **options):
    traffic = traffic.encode() if isinstance(traffic, str) else traffic
    options |= {"aircraft": {"register.csv": aircraft}, "traffic": traffic and {name: traffic}}
    return read_case({"mine.csv": schedule, "case.csv": b"setting,value\ndate,2024-09-04"}, ImportOptions(**options))


def totals(times, header="origin,dest,passengers,fare", before="", pairs=DAILY):
    return "\n".join([header, *(f"{before}{pair.replace('-', ',')},{n * times},200" for pair, n in pairs.items())])


def passengers(case):
    return dict(case.markets.select("market", "passengers").rows())


def said(case):
    return " ".join(map(str, case.warnings))


def test_a_register_gives_each_tail_its_type_and_seats():
    case = imported()
    assert case.schedule["aircraft_type"].to_list() == ["737", "737", "739", "739"]
    assert case.fleet.select("aircraft_type", "family", "seats").rows() == [("737", "737", 120), ("739", "737", 180)]
    assert "aircraft_types" not in case.estimated


def test_one_model_with_two_cabins_is_two_types():
    case = imported(aircraft=b"reg;type;seats\nn-101as;A321-231;102\n202AS;A321-211;190")
    assert case.fleet.select("aircraft_type", "seats").rows() == [("321/102", 102), ("321/190", 190)]


def test_a_tail_that_the_register_lacks_is_named_and_marked_as_estimated():
    case = imported(aircraft=b"tail,model,seats\nN202AS,737-900,180\nN101AS,737-700,0")
    assert set(case.schedule["aircraft_type"]) == {"739"}
    assert "2 of the 4 legs" in said(case) and "N101AS" in said(case)
    assert "unlisted_tails" in case.estimated


def test_a_case_imported_as_one_generic_jet_can_be_given_a_register():
    generic = read_case({"mine.csv": SCHEDULE})
    case = read_case(case_files(generic), ImportOptions(aircraft={"register.csv": REGISTER}))
    assert sorted(case.fleet["seats"]) == [120, 180]
    assert load_factor(day_of(case)) == pytest.approx(0.8, abs=0.01)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (totals(1), {}),
        (totals(91, "year,quarter,origin,dest,passengers,fare", "2024,Q1,"), {}),
        (totals(9.1, "year,quarter,origin,dest,passengers,fare", "2024,1,"), {}),
        (totals(28, "year,month,from,to,pax,avg fare", "2023,2,"), {}),
        (totals(36.5), {"name": "traffic-2022.csv"}),
        (totals(30.4), {"traffic_period": "month"}),
        (totals(0.25, "a,b,c,d"), {"traffic_period": "day", "traffic_sample": 25, "columns": {
            "traffic.origin": "a", "traffic.destination": "b", "traffic.passengers": "c", "traffic.fare": "d"}}),
    ],
)  # fmt: skip
def test_the_period_and_the_sample_are_worked_out_or_told(text, options):
    case = imported(text, **options)
    assert passengers(case) == pytest.approx(DAILY)
    assert ("traffic" in case.estimated, "markets" in case.estimated) == (True, False)


@pytest.mark.parametrize(
    ("text", "option"),
    [
        (totals(33), "traffic-period"),  # a month, or a tenth of a year
        (totals(0.1, "year,quarter,origin,dest,passengers,fare", "2024,1,"), "traffic-sample"),
        ("market,pax,fare\nBOI-SEA,180,100\nLAX-SEA,280,200", "traffic-directions"),
    ],
)
def test_what_the_seats_do_not_settle_is_asked(text, option):
    with pytest.raises(ChoiceNeeded) as asked:
        imported(text)
    assert asked.value.option == option


def test_two_way_totals_are_halved(workshop):
    routes = workshop.schedule.join(workshop.fleet, "aircraft_type").filter(origin="STL")
    text = routes.group_by(market=pl.format("{}-STL", "destination")).agg(pax=pl.col("seats").sum() * 1.5, fare=200)
    case = read_case(
        case_files(workshop.without("history")), ImportOptions(traffic={"t.csv": text.write_csv().encode()})
    )
    seats = routes.filter(destination="ORD")["seats"].sum()
    assert passengers(case)["STL-ORD"] == passengers(case)["ORD-STL"] == pytest.approx(0.75 * seats)
    assert case.demand.is_empty() and "demand and bookings are left out" in said(case)


def test_what_did_not_match_is_told_and_earns_nothing():
    case = imported(totals(1, pairs={"SEA-LAX": 140, "LAX-SEA": 140, "LAX-BOI": 15, "SEA-JFK": 5}))
    assert set(passengers(case)) == {"SEA-LAX", "LAX-SEA"}
    assert "2 of the 4 pairs, with 6.7% of the passengers" in said(case) and "LAX-BOI, SEA-JFK" in said(case)
    assert traffic_notes(case)[0] == "Read as all passengers over one day, with one direction a row."
    assert case.schedule["locked"].to_list() == ["type", "type", None, None]


@pytest.mark.parametrize(("quarter", "warned"), [(1, True), (3, False)])
def test_another_seasons_traffic_is_warned_of(quarter, warned):
    case = imported(totals(91, "year,quarter,origin,dest,passengers,fare", f"2023,{quarter},"))
    assert ("another season" in said(case)) == warned


def test_traffic_is_scaled_to_a_load_factor_only_if_wanted():
    assert load_factor(day_of(imported(totals(1)))) == pytest.approx(480 / 600)
    assert load_factor(day_of(imported(totals(1), load_factor=0.6))) == pytest.approx(0.6, abs=0.002)


def db1b():
    """As BTS packs it. Of the 20 tickets on each route, 15 are Alaska's, and one of those is a bulk fare."""
    names = "ItinID MktID Year Quarter OriginAirportID Origin Dest RPCarrier TkCarrier OpCarrier BulkFare Passengers"
    header = "".join(f'"{name}",' for name in [*names.split(), "MktFare"])
    sold = [("AS", "AS", 0, 100)] * 7 + [("AS", "99", 0, 300)] * 7 + [("AS", "AS", 1, 0)] + [("DL", "OO", 0, 900)] * 5
    rows = [
        f'{n},{n}01,2024,1,14747,"{origin}","{destination}","OO","{seller}","{operator}",{bulk}.00,1.00,{fare}.00,'
        for origin, destination in (("SEA", "LAX"), ("LAX", "SEA"))
        for n, (seller, operator, bulk, fare) in enumerate(sold)
    ]
    return "\n".join([header, *rows])


@pytest.mark.parametrize("block", [2**20, 300])
def test_db1b_market_is_a_tenth_of_every_carriers_tickets(block, monkeypatch):
    monkeypatch.setattr(traffic_files, "BLOCK_BYTES", block)
    case = imported(zip_bytes({"DB1BMarket.csv": db1b().encode(), "readme.html": b"<html>"}), name="download.zip")
    assert case.markets.select("passengers", "fare", "share").rows() == [(round(150 / 91, 3), 200, 0.75)] * 2


def test_a_bad_cell_in_a_late_block_is_named_by_its_row(monkeypatch):
    monkeypatch.setattr(traffic_files, "BLOCK_BYTES", 300)
    with pytest.raises(InputError, match='row 41, fare, value "lots"'):
        imported(db1b().removesuffix("900.00,") + "lots,")


def test_public_files_among_the_others_are_known_and_the_case_re_optimizes():
    """Boise has the demand, and the larger aircraft is free to take its round trip."""
    swapped = {"SEA-BOI": 170, "BOI-SEA": 170, "SEA-LAX": 100, "LAX-SEA": 100}
    traffic = totals(91, "year,quarter,origin,dest,passengers,fare", "2024,1,", swapped)
    case = read_case({"mine.csv": SCHEDULE, "b43.csv": REGISTER, "flows.csv": traffic.encode()})
    result = reoptimize(case, ReoptimizeSettings(dbd=300, retime=False))
    assert result.schedule["aircraft_type"].to_list() == ["739", "739", "737", "737"]


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"traffic": "origin,dest,passengers\nSEA,LAX,5"}, "No column for fare"),
        ({"traffic": "origin,dest,passengers,fare"}, "no rows"),
        ({"traffic": "origin,dest,passengers,fare\nSEA,LAX,-5,100"}, "row 2, passengers"),
        ({"traffic": "origin,dest,passengers,fare\nCDG,NCE,5,100"}, "serves none of these airport pairs"),
        ({"traffic": "origin,dest,carrier,passengers,fare\nSEA,LAX,DL,5,100"}, "this is the traffic of DL"),
        ({"traffic": totals(1), "traffic_period": "fortnight"}, "Choose from: day"),
        ({"traffic": b"PK\x03\x04 cut short"}, "damaged"),
        ({"aircraft": b"tail,model\nN9,A320"}, "None of the schedule's tails"),
        ({"aircraft": b"tail,seats\nN101AS,120"}, "No column for model"),
        ({"aircraft": b"tail,model,seats\nN101AS,A320,many"}, "row 2, seats"),
        ({"schedule": SCHEDULE.replace(b"N101AS", b"").replace(b"N202AS", b"")}, "no tails"),
    ],
)
def test_bad_input_is_named(given, message):
    with pytest.raises(InputError, match=message):
        imported(**given)
