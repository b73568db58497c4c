from dataclasses import replace

import numpy as np
import polars as pl
import pytest

from engine import ReoptimizeSettings, load_case, reoptimize, sample_case, save_case
from engine.network.day import day_of
from engine.network.itineraries import find_itineraries
from engine.passengers.pricing import price
from engine.passengers.sales import sales_at
from engine.results.hubs import banks
from engine.rules.maintenance import overdue_routes
from engine.samples.generator import SHIPPED, generate, week_of
from engine.samples.specs import SPECS
from engine.samples.travelers import sample_markets


@pytest.mark.parametrize(("name", "legs"), [("workshop", 120), ("single-hub", 1000), ("three-hub", 600)])
def test_a_sample_is_calibrated_to_the_papers(name, legs):
    case = sample_case(name)
    day = day_of(case)
    sales = sales_at(day, 21, "perfect")
    accounts = price(sales, day.published)
    figures, trips = accounts.figures, accounts.trips
    assert day.size == pytest.approx(legs, rel=0.06)
    assert 0.75 <= figures["load_factor"] <= 0.85
    assert figures["profit"] / figures["revenue"] == pytest.approx(0.25, abs=0.03)
    assert sum(n for path, n in trips.items() if len(path) > 1) / figures["passengers"] == pytest.approx(
        1 / 3, abs=0.06
    )
    assert sum(booking.passengers for booking in sales.bookings) / figures["passengers"] == pytest.approx(0.5, abs=0.1)
    assert (case.history["arrival_delay"] > 15).mean() == pytest.approx(0.23, abs=0.02)
    assert case.history["cancelled"].any()
    assert case.crew.height == day.size
    assert not overdue_routes(day, day.published, 3)
    assert not case.warnings
    assert case.schedule["departure"].is_between(5 * 60 + 30, 23 * 60).all()
    assert len(set(find_itineraries(day, day.published).market)) == case.markets.height
    widths = case.markets.select("segment", pl.col("latest") - pl.col("earliest")).unique()
    assert dict(widths.rows()) == {"business": 120, "economy": 360}
    arrivals = banks(day, day.published, day.airports.index(case.hubs[0]))["arrivals"].to_numpy()
    assert arrivals.max() > 3 * arrivals[42:132].mean()


def test_the_rolling_hub_is_flat_and_fleeted_for_its_average_day():
    case = sample_case("rolling-hub", history=False)
    day = day_of(case)
    assert not case.warnings
    assert case.schedule["departure"].min() >= 5 * 60 + 30
    assert banks(day, day.published, day.airports.index("STL")).drop("minute").to_numpy().max() == 2
    before_sales_open = ReoptimizeSettings(dbd=999, forecast="average", retime=False, time_limit=600)
    assert reoptimize(case, before_sales_open).summary["changed"] == 0


def test_a_week_is_drawn_on_the_cases_own_markets(workshop):
    halved = replace(workshop, markets=workshop.markets.with_columns(pl.col("passengers") / 2))
    week = week_of(halved)
    assert [case.date.weekday() for case in week] == list(range(7))
    assert week[1] is halved
    assert week[0].demand["forecast"].sum() < 0.6 * workshop.demand["forecast"].sum()


def test_the_shipped_data_is_the_generators_and_is_small():
    made, shipped = generate(SPECS["workshop"]), sample_case("workshop", history=False)
    assert made.schedule.equals(shipped.schedule)
    assert np.allclose(made.markets["passengers"], shipped.markets["passengers"], rtol=0.02, atol=0.11)
    assert sum(path.stat().st_size for path in SHIPPED.rglob("*.csv")) < 5e6


def test_each_weekday_has_its_own_seeded_demand():
    friday, again, saturday = (sample_case("workshop", day, history=False) for day in ("fri", "Friday", "sat"))
    assert friday.fingerprint == again.fingerprint
    assert (friday.date.strftime("%a"), saturday.date.strftime("%a")) == ("Fri", "Sat")
    assert friday.demand["actual"].sum() > saturday.demand["actual"].sum()


def test_a_near_miss_draws_no_more_demand_than_a_wide_one(workshop):
    """The last flight of the evening leaves a minute, or five hours, too late for anyone to connect to it."""
    day = day_of(workshop)
    leg = int(np.argmax(day.published.departure))
    last_arrival = day.published.arrival[day.destination == day.origin[leg]].max()
    just_missed = last_arrival + day.max_connect[day.origin[leg]] + 1 - day.published.departure[leg]
    drawn = []
    for delay in (just_missed, just_missed + 300):
        shift = np.where(np.arange(day.size) == leg, delay, 0)
        case = replace(workshop, schedule=day.schedule_of(day.moved(shift)))
        drawn.append(sample_markets(case, np.random.default_rng(1)).filter(pl.col("max_stops") == 1))
    assert drawn[0].height > 100
    assert drawn[0].drop("market").equals(drawn[1].drop("market"))


def test_forecasts_draw_ahead_of_the_average_day_as_bookings_come_in():
    """Any forecast's error shrinks with the demand still to come, so it is set against the static average's."""
    day = day_of(sample_case("three-hub", history=False))

    def avoidable_error(dbd, forecast):
        sales = sales_at(day, dbd, forecast)
        chance = sales.actual.mean()  # the variance of a Poisson count, which no forecast removes
        return np.mean((sales.to_come - sales.actual) ** 2) - chance

    early, middle, late = (avoidable_error(dbd, "given") / avoidable_error(dbd, "average") for dbd in (79, 35, 7))
    assert 0.8 > early > middle > late


def test_a_case_saved_from_a_sample_is_not_replaced_by_the_sample_of_that_name(workshop, tmp_path):
    """An earlier release's sample has other legs, demand and history under the same name."""
    earlier = replace(workshop, generated="single-hub", history=workshop.history.head(500))
    save_case(earlier, tmp_path)
    assert load_case(tmp_path).fingerprint == earlier.fingerprint
