import numpy as np
import pytest

from engine import sample_case
from engine.network.day import day_of
from engine.passengers.pricing import price
from engine.passengers.sales import sales_at
from engine.planning.route.cycles import overdue_routes
from engine.results.hubs import banks
from engine.samples.generator import SHIPPED, generate
from engine.samples.specs import SPECS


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
    assert sum(booking.passengers for booking in sales.bookings) / figures["passengers"] == pytest.approx(0.5, abs=0.05)
    assert (case.history["arrival_delay"] > 15).mean() == pytest.approx(0.23, abs=0.02)
    assert case.history["cancelled"].any()
    assert case.crew.height == day.size
    assert not overdue_routes(day, day.published, 3)
    errors = [abs((s := sales_at(day, dbd)).to_come - s.actual).mean() for dbd in (79, 21, 7)]
    assert errors == sorted(errors, reverse=True)
    arrivals = banks(day, day.published, day.airports.index(case.hubs[0]))["arrivals"].to_numpy()
    assert arrivals.max() > 3 * arrivals[42:132].mean()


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
