import itertools
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from engine import BlocktimeSettings, NoPlanError, blocktime
from engine.delays.distributions import FAMILIES, Distributions, best_fit
from engine.delays.fitting import fit_legs
from engine.network.day import day_of
from engine.planning.blocktime import frontier
from engine.planning.blocktime.levels import Levels
from engine.planning.blocktime.service import connection_room

from .builders import HEADERS, make_case

SCHEDULE = "IN,AAA,HUB,08:00,09:00,L,T1\nOUT,HUB,BBB,09:32,10:32,L,T2\nBACK,HUB,CCC,09:36,10:36,L,T1"
MARKETS = "M,AAA,BBB,00:00,23:59,1,economy,{},40\nN,AAA,CCC,00:00,23:59,1,business,{},20"
FLEET = "L,F,100,30,0,600"
SETTINGS = BlocktimeSettings(window=6, on_time=0.9, connections=0.8, penalty=20)


def tiny(first=100, second=50, **tables):
    return make_case(**{"schedule": SCHEDULE, "fleet": FLEET, "markets": MARKETS.format(first, second)} | tables)


def brute_force(fares, settings, on_time, connections):
    """The paper's model as written, over every whole-minute choice of departures. None if there is none."""
    one = fit_legs(day_of(tiny()), 0, settings.spread).distributions[0]
    block = next(minutes for minutes in range(10, 300) if one.chance(minutes + 15) >= on_time)
    safe = next(minutes for minutes in range(block, 400) if one.chance(minutes) >= connections)
    best = None
    for shifts in itertools.product(range(-settings.window, settings.window + 1), repeat=3):
        gaps = (92 + shifts[1] - shifts[0], 96 + shifts[2] - shifts[0])
        if gaps[1] - block >= 30:
            revenue = sum(
                fare * size for fare, size, gap in zip(fares, (40, 20), gaps, strict=True) if gap - 25 >= safe
            )
            profit = revenue - 3 * 10 * block - settings.penalty * sum(map(abs, shifts))
            best = profit if best is None else max(best, profit)
    return best


@pytest.mark.parametrize("seed", range(8))
def test_the_profit_model_equals_brute_force(seed):
    rng = np.random.default_rng(seed)
    fares = rng.integers(1, 12, 2)
    settings = replace(SETTINGS, on_time=rng.choice([0.7, 0.85, 0.93]), connections=rng.choice([0.6, 0.85, 0.9, 0.99]))
    summary = blocktime(tiny(*fares), settings).summary
    assert summary["status"] == "optimal"
    assert summary["plan_profit"] - summary["penalty"] == pytest.approx(
        brute_force(fares, settings, settings.on_time, settings.connections)
    )


@pytest.mark.parametrize("weight", [0.2, 0.8])
def test_the_service_model_equals_brute_force(weight, monkeypatch):
    monkeypatch.setattr(frontier, "GRID", grid := np.arange(50, 100, 7) / 100)
    settings = replace(SETTINGS, keep_profit=0.95, weight=weight, window=4)
    summary = blocktime(tiny(), settings).summary
    scores = [
        weight * on_time + (1 - weight) * made
        for on_time, made in itertools.product(grid, grid)
        if (brute_force((100, 50), settings, on_time, made) or 0) >= 0.95 * summary["static_profit"]
    ]
    assert weight * summary["on_time"] + (1 - weight) * summary["connections"] == pytest.approx(max(scores))
    assert summary["plan_profit"] >= 0.95 * summary["static_profit"]


def scipy_twin(one):
    center, scale, floor = float(one.center), float(one.scale), float(one.floor)
    return (
        stats.truncnorm(-center / scale, np.inf, floor + center, scale),
        stats.lognorm(scale, floor, np.exp(center)),
        stats.loglaplace(1 / scale, floor, np.exp(center)),
    )[int(one.family)]


@pytest.mark.parametrize(("family", "center", "scale"), [(0, 14.0, 6.0), (1, 3.0, 0.6), (2, 3.4, 0.25)])
def test_each_family_is_recognized_and_agrees_with_scipy(family, center, scale):
    true = Distributions(*(np.array(value) for value in (family, 60.0, center, scale)))
    twin, levels = scipy_twin(true), np.array([0.1, 0.5, 0.95])
    assert true.quantile(levels) == pytest.approx(twin.ppf(levels))
    assert true.chance(twin.ppf(levels)) == pytest.approx(levels)
    fitted = Distributions(*map(np.array, best_fit(twin.rvs(4000, random_state=1))))
    assert FAMILIES[fitted.family] == FAMILIES[family]
    assert twin.cdf(fitted.quantile(0.8)) == pytest.approx(0.8, abs=0.03)


def test_sampling_from_the_fit_confirms_the_promised_levels(workshop):
    settings = BlocktimeSettings(on_time=0.75, connections=0.8, window=45, time_limit=6)
    result = blocktime(workshop, settings)
    day, plan = result.day, result.plan
    fit = fit_legs(day, settings.hold_out, settings.spread)
    levels = Levels(day, fit.distributions, settings)
    room = connection_room(levels.accounts(levels.timing(0.75, 0.8), day.shift(plan)))
    draws = np.array([scipy_twin(fit.distributions[leg]).rvs(20_000, random_state=leg) for leg in range(day.size)])
    assert (draws <= plan.block[:, None] + 15).mean(axis=1).min() >= 0.74
    assert (draws <= room[:, None]).mean(axis=1)[~np.isnan(room)].min() >= 0.79
    assert result.summary["flights_left_out"] == workshop.history["cancelled"].sum()
    assert set(result.tables["punctuality"]["days"]) == {"fitted", "held out"}


def test_connections_given_up_are_counted_with_their_revenue():
    result = blocktime(tiny(), replace(SETTINGS, connections=0.999))
    assert (result.summary["connections_given_up"], result.summary["revenue_given_up"]) == (2, pytest.approx(5000))
    assert "gives up 2 connections that carried 5,000 USD" in result.headline
    assert "block_spread" in result.summary["estimated"]


def test_a_level_that_cannot_be_met_names_the_turn_and_the_highest_that_can():
    highest = max(level for level in range(90, 100) if brute_force((1, 1), SETTINGS, level / 100, 0.5) is not None)
    with pytest.raises(
        NoPlanError, match=f"turn from IN AAA-HUB to BACK HUB-CCC.*highest level that can be met is {highest}%"
    ):
        blocktime(tiny(), replace(SETTINGS, on_time=0.995))
    with pytest.raises(NoPlanError, match="the budget of 1,700 USD"):
        blocktime(tiny(), replace(SETTINGS, budget=1700))


def test_booking_limits_and_levels_of_a_leg_or_market():
    usual = blocktime(tiny(), SETTINGS)
    limited = blocktime(tiny(), replace(SETTINGS, booking_limits=(("economy", 0.3),)))
    assert usual.summary["plan_profit"] - limited.summary["plan_profit"] == pytest.approx(10 * 100)
    own_leg = blocktime(tiny(schedule=f"{HEADERS['schedule']},on_time_level\n{SCHEDULE},0.99"), SETTINGS)
    assert (own_leg.plan.block > usual.plan.block).tolist() == [False, False, True]
    own_market = blocktime(
        tiny(markets=f"{HEADERS['markets']},connection_level\n{MARKETS.format(100, 50)},0.999"), SETTINGS
    )
    assert own_market.tables["connections_given_up"]["outbound"].to_list() == ["BACK HUB-CCC"]
