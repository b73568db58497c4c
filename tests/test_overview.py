"""The figures of the overview, on cases worked out by hand."""

import numpy as np
import pytest

from engine.network.day import day_of
from engine.passengers.pricing import price
from engine.passengers.sales import sales_at
from engine.report import overview
from engine.report.figures.matrix import matrix_chart
from engine.report.figures.places import places
from engine.results import transfers
from engine.results.earnings import largest_spills, leg_profit, route_profit

from .builders import HEADERS, make_case, to_come

# At HUB a connection needs 25 to 180 minutes. From IN they are 20, 60, 190 and 5; BACK returns to where IN came from.
SCHEDULE = """
    IN,AAA,HUB,08:00,09:00,S,T1
    SHORT,HUB,BBB,09:20,10:20,S,T2
    FINE,HUB,CCC,10:00,13:00,L,T3
    LONG,HUB,DDD,12:10,13:10,S,T4
    HOPELESS,HUB,DDD,09:05,10:05,S,T5
    BACK,HUB,AAA,10:00,11:00,S,T1"""
MARKETS = """
    M1,AAA,CCC,00:00,23:59,1,economy,200,60
    M2,AAA,BBB,00:00,23:59,1,economy,100,7"""


def accounts_of(case):
    day = day_of(case)
    return price(sales_at(day, 21), day.published)


@pytest.fixture(scope="module")
def accounts():
    fleet = f"{HEADERS['fleet']},cost_per_day\nS,F,50,30,100,0,60\nL,F,100,30,0,10,0"
    return accounts_of(make_case(schedule=SCHEDULE, fleet=fleet, bookings="AAA,IN,10,50,30", **to_come(MARKETS)))


def test_a_connecting_fare_is_shared_by_block_time_and_spill_falls_on_the_full_leg(accounts):
    legs = leg_profit(accounts).select("flight", "passengers", "spill", "revenue", "cost").rows_by_key("flight")
    # 40 of M1's 60 fit beside the 10 booked. IN is a quarter of their flying, and half of its aircraft's day.
    assert legs["IN"] == [pytest.approx((50, 20, 500 + 2000, 100 + 30))]
    assert legs["FINE"] == [pytest.approx((40, 0, 6000, 30))]
    routes = route_profit(accounts).select("from", "to", "legs", "load_share", "profit")
    assert routes.row(1) == ("HUB", "AAA", 2, pytest.approx(0.5), pytest.approx(2500 - 260))


def test_profit_by_leg_and_by_route_adds_up_to_the_days(workshop):
    accounts = accounts_of(workshop)
    for table in (leg_profit(accounts), route_profit(accounts)):
        assert table["profit"].sum() == pytest.approx(accounts.profit)


def test_each_spill_has_its_cause(accounts):
    assert largest_spills(accounts).rows() == [
        ("AAA", "CCC", "Flights are full", pytest.approx(20), pytest.approx(4000)),
        ("AAA", "BBB", "No itinerary", 7, 700),
    ]


def test_the_matrix_marks_near_misses_and_what_a_plan_makes_of_them(accounts):
    day = accounts.sales.day
    hub = day.airports.index("HUB")

    def states(**shifts):
        plan = day.moved(np.array([shifts.get(flight, 0) for flight in day.flight]))
        return {day.flight[second]: state for _, second, _, state in transfers.transfers(day, plan, hub).rows()}

    assert states() == {"SHORT": transfers.TOO_SHORT, "FINE": transfers.CONNECTS, "LONG": transfers.TOO_LONG}
    assert states(SHORT=5, FINE=-60, LONG=-10) == {
        "SHORT": transfers.TYPE_I,
        "FINE": transfers.LOST,
        "LONG": transfers.TYPE_II,
    }
    assert transfers.near_misses(accounts, hub).rows() == [
        ("IN AAA-HUB", "09:00", "SHORT HUB-BBB", "09:20", "5 min too short", 7, 700)
    ]
    _, *marks = matrix_chart(day, day.published, "HUB", overview.pair_passengers(accounts)).data
    assert {trace.name: trace.x for trace in marks} == {
        transfers.TOO_SHORT: (0,),
        transfers.CONNECTS: (1,),
        transfers.TOO_LONG: (None,),
    }


def test_every_arrival_is_in_one_bank_that_fits_a_chart(workshop):
    day = day_of(workshop)
    hub = day.airports.index(workshop.hubs[0])
    banks = transfers.arrival_banks(day, day.published, hub)
    assert sorted(np.concatenate(banks)) == np.flatnonzero(day.destination == hub).tolist()
    assert max(map(len, banks)) <= transfers.MOST_IN_BANK < sum(map(len, banks))


def network(*legs):
    codes = {code for leg in legs for code in leg[:2]}
    rows = [f"F{n},{origin},{to},00:00,{hours:02d}:00,S,T{n}" for n, (origin, to, hours) in enumerate(legs)]
    return make_case(schedule="\n".join(rows), airports="\n".join(f"{code},+00:00" for code in sorted(codes)))


def test_the_map_places_known_airports_truly_and_others_by_flying_time():
    where = places(day_of(network(("NRT", "HNL", 8), ("HNL", "SFO", 5), ("SFO", "QQ9", 1))))
    assert where.guessed == ["QQ9"] and len(where.land)
    assert where.at["NRT"][0] < where.at["HNL"][0] < where.at["SFO"][0], "west to east, across the date line"
    assert np.linalg.norm(where.at["HNL"] - where.at["SFO"]) == pytest.approx(3860, rel=0.1)
    assert np.linalg.norm(where.at["QQ9"] - where.at["SFO"]) == pytest.approx(660)


def test_codes_that_only_happen_to_be_real_give_a_diagram_and_every_section_copes():
    accounts = accounts_of(network(("SYD", "LHR", 1), ("JFK", "NRT", 1)))
    [drawn] = overview.map_items(accounts)
    assert "diagram" in drawn.note and np.isfinite(drawn.content.data[-1].x).all()
    _, near_misses = overview.connection_items(accounts, "LHR", np.array([0]))
    [spills], [legs], [_, routes] = (
        items(accounts) for items in (overview.spill_items, overview.leg_items, overview.route_items)
    )
    assert [item.content.height for item in (near_misses, spills, legs, routes)] == [0, 0, 2, 2]
