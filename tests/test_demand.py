import numpy as np
import polars as pl
import pytest

from engine import InputError, ReoptimizeSettings, html_report, reoptimize
from engine.formats.writing import case_files
from engine.intake.editing import as_own, with_load_factor, with_upload
from engine.intake.loading import read_case
from engine.models import shortlist
from engine.models.profit import ProfitModel
from engine.network.day import day_of
from engine.passengers.pricing import price
from engine.passengers.sales import planning_sales, sales_at
from engine.planning.reoptimize import rules_of

from .builders import make_case, read_schedule

ONE_LEG = {"schedule": "F1,AAA,HUB,08:00,09:00,L,T1", "markets": "M,AAA,HUB,07:00,09:00,0,economy,100,100"}
LISTED = {"demand": "M,30,60,5,66\nM,10,20,3,10", "bookings": "AAA,F1,70,100,30\nAAA,F1,14,100,10"}


def at(dbd, forecast=None, **tables):
    return sales_at(day_of(make_case(**ONE_LEG | tables)), dbd, forecast)


@pytest.mark.parametrize(
    ("dbd", "to_come", "actual", "booked"),
    [(30, 60, 66, 70), (20, 40, 38, 70), (10, 20, 10, 84), (5, 10, 5, 84), (0, 0, 0, 84)],
)
def test_listed_demand_is_interpolated_down_to_zero(dbd, to_come, actual, booked):
    sales = at(dbd, **LISTED)
    assert (sales.to_come[0], sales.actual[0], sales.booked[0]) == pytest.approx((to_come, actual, booked))


def test_the_four_forecasts():
    given, average, updated, perfect = (
        at(21, name, **LISTED).to_come[0] for name in ("given", "average", "updated", "perfect")
    )
    assert (given, average, perfect) == pytest.approx((42, 44, 40.8))
    assert updated == pytest.approx(44 * (1 / 0.09 + 70) / (1 / 0.09 + 56))


def test_a_forecast_that_the_case_lacks_is_refused():
    with pytest.raises(InputError, match="perfect forecast needs"):
        at(21, "perfect")


def test_without_bookings_the_demand_so_far_is_sold_under_booking_limits():
    assert at(21).booked[0] == pytest.approx(56)
    assert at(21, markets="M,AAA,HUB,07:00,09:00,0,economy,100,1000").booked[0] == pytest.approx(76)


def test_a_preferred_time_gives_each_segment_its_window():
    markets = (
        "market,origin,destination,preferred,max_stops,segment,fare,passengers\nB,AAA,HUB,09:00,0,"
        "Business,1,1\nE,AAA,HUB,02:00,0,economy,1,1"
    )
    assert make_case(**ONE_LEG | {"markets": markets}).markets.select("earliest", "latest").rows() == [
        (480, 600),
        (-60, 300),
    ]


@pytest.mark.parametrize("load_factor", [0.6, 0.9])
def test_a_schedule_alone_gets_markets_at_the_load_factor(workshop, load_factor):
    text = workshop.schedule.select(
        "flight",
        "origin",
        "destination",
        *(pl.col(c) // 60 % 24 * 100 + pl.col(c) % 60 for c in ("departure", "arrival")),
    )
    case = with_load_factor(read_schedule(text.write_csv()), load_factor)
    assert {"markets", "fleet", "aircraft_types", "timezones", "hubs", "rotations", "date"} == set(case.estimated)
    assert case.hubs == ["STL"]
    assert price(planning_sales(day_of(case)), day_of(case).published).figures["load_factor"] == pytest.approx(
        load_factor, abs=0.01
    )


def test_demand_by_itinerary_is_pooled_into_markets():
    case = make_case(schedule="F1,AAA,HUB,08:00,09:00,L,T1\nF2,HUB,BBB,10:00,11:00,L,T1", markets=None)
    pooled = with_upload(case, "itineraries", {"mine.csv": b"flights,pax,fare\nF1,10,100\nF1,30,200\nF1 F2,5,300"})
    columns = ("origin", "destination", "earliest", "latest", "max_stops", "passengers", "fare")
    assert pooled.markets.select(columns).rows() == [
        ("AAA", "HUB", 300, 660, 0, 40, 175),
        ("AAA", "BBB", 300, 660, 1, 5, 300),
    ]
    assert ("markets" in case.estimated, "markets" in pooled.estimated) == (True, False)
    assert np.isclose(price(planning_sales(day_of(pooled)), day_of(pooled).published).profit, 8500)


def test_the_shortlist_for_large_networks_changes_no_optimum(workshop, workshop_result, monkeypatch):
    monkeypatch.setattr(shortlist, "LARGE", 0)
    summary = reoptimize(workshop, ReoptimizeSettings(retime=False, refleet=False)).summary
    assert summary["static_profit"] == pytest.approx(workshop_result.summary["static_profit"])
    sales = sales_at(day_of(workshop), 21)
    model = ProfitModel(sales.day, rules_of(sales, ReoptimizeSettings()), sales.to_come, sales.booked, 0)
    recourse = model.recourse()
    before, after = (
        recourse.complete(model.vector(plan)).objective for plan in (sales.day.published, workshop_result.plan)
    )
    assert after - before == pytest.approx(workshop_result.summary["gain"])


def estimated(onward):
    """Boston connects at Chicago to Denver, nearly on its way, and to Atlanta, far out of it."""
    legs = f"F1,BOS,ORD,08:00,09:40\nF2,ORD,DEN,{onward}\nF3,ORD,ATL,10:30,13:25"
    return read_schedule(f"flight,origin,destination,departure,arrival\n{legs}")


def between(case, origin, destination):
    return case.markets.filter(origin=origin, destination=destination)


@pytest.mark.parametrize("onward", ["10:00,11:35", "12:45,14:20"])
def test_an_estimate_gives_a_near_miss_no_demand(onward):
    case = estimated(onward)
    assert between(case, "BOS", "DEN").is_empty()
    assert not between(case, "BOS", "ATL").is_empty()


def test_an_estimate_prefers_a_connection_on_the_way_and_prices_by_distance():
    case = estimated("10:30,12:05")
    denver, atlanta = (between(case, "BOS", end) for end in ("DEN", "ATL"))
    assert denver["passengers"].sum() > 3 * atlanta["passengers"].sum()
    for markets, km in ((denver, 2815), (atlanta, 1522)):
        mean = (markets["fare"] * markets["passengers"]).sum() / markets["passengers"].sum()
        assert mean == pytest.approx(137 + 0.054 * km, abs=1.5)


def test_no_annual_figure_rests_on_estimated_markets():
    case = estimated("10:30,12:05")
    reopened, own = read_case(case_files(case)), as_own(case, "markets")
    assert [("Over a year" in html_report(reoptimize(each))) for each in (reopened, own)] == [False, True]
