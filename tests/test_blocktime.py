import datetime as dt
import itertools
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from engine import BlocktimeSettings, NoPlanError, SimulateSettings, as_case, blocktime, simulate
from engine.delays.distributions import LATENESS, best_curve
from engine.delays.fitting import fit_legs
from engine.network.day import day_of
from engine.network.itineraries import connections as legal_connections
from engine.passengers.pricing import price
from engine.passengers.sales import planning_sales
from engine.planning.blocktime import frontier
from engine.report.notes import quality
from engine.solve.watch import Watch

from .builders import HEADERS, make_case

SCHEDULE = "IN,AAA,HUB,08:00,09:00,L,T1\nOUT,HUB,BBB,09:32,10:32,L,T2\nBACK,HUB,CCC,09:36,10:36,L,T1"
MARKETS = "M,AAA,BBB,00:00,23:59,1,economy,{},40\nN,AAA,CCC,00:00,23:59,1,business,{},20"
FLEET = "L,F,100,30,0,600"
SETTINGS = BlocktimeSettings(window=6, on_time=0.9, connections=0.8, penalty=20, cut_blocks=True)
STATED = stats.lognorm(np.sqrt(np.log(1.25)), 30, 30 / np.sqrt(1.25))
"""A leg of 60 minutes without history: a mean of 60, a standard deviation of 15, and never under 30."""


def tiny(first=100, second=50, **tables):
    return make_case(**{"schedule": SCHEDULE, "fleet": FLEET, "markets": MARKETS.format(first, second)} | tables)


def brute_force(fares, settings, on_time, connections):
    """The paper's model as written, over every whole-minute choice of departures. None if there is none."""
    block = max(int(np.ceil(STATED.ppf(on_time))) - 15, 30 if settings.cut_blocks else 60)
    safe = max(int(np.ceil(STATED.ppf(connections))), block)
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
    settings = replace(settings, cut_blocks=bool(seed % 2))
    summary = blocktime(tiny(*fares), settings).summary
    assert summary["status"] == "optimal"
    assert summary["plan_profit"] - summary["penalty"] == pytest.approx(
        brute_force(fares, settings, settings.on_time, settings.connections)
    )


@pytest.mark.parametrize("weight", [0.2, 0.8])
def test_the_service_model_equals_brute_force(weight, monkeypatch):
    monkeypatch.setattr(frontier, "GRID", grid := np.arange(50, 100, 7) / 100)
    settings = replace(SETTINGS, keep_profit=0.95, weight=weight, window=4, every_leg=True)
    summary = blocktime(tiny(), settings).summary

    def cash(on_time, made):
        """Each of three legs takes 60 minutes on average, so a shorter block time saves its 10 a minute on paper."""
        on_paper = 3 * 10 * max(60 - (np.ceil(STATED.ppf(on_time)) - 15), 0)
        return (brute_force((100, 50), settings, on_time, made) or 0) - on_paper

    scores = [
        weight * on_time + (1 - weight) * made
        for on_time, made in itertools.product(grid, grid)
        if cash(on_time, made) >= 0.95 * summary["static_profit"]
    ]
    assert weight * summary["on_time"] + (1 - weight) * summary["connections"] == pytest.approx(max(scores))
    assert summary["plan_profit"] >= 0.95 * summary["static_profit"]


def history(delays):
    """Each leg's independent delays, one a day. A leg is named as "flight,origin"."""
    first = dt.date(2026, 1, 1)
    return "\n".join(f"{first + dt.timedelta(n)},{leg},{late}" for leg in delays for n, late in enumerate(delays[leg]))


def shuttle(delays, turn=40, **tables):
    """One aircraft flying to and fro, with a leg of an hour for each list of delays."""
    ends, rows = ("HUB", "AAA"), []
    for n in range(len(delays)):
        times = (f"{minute // 60:02d}:{minute % 60:02d}" for minute in np.array([360, 420]) + n * (60 + turn))
        rows.append(",".join([f"F{n}", ends[n % 2], ends[1 - n % 2], *times, "L", "T1"]))
    past = history({f"F{n},{ends[n % 2]}": late for n, late in enumerate(delays)})
    return make_case(**{"schedule": "\n".join(rows), "fleet": FLEET, "history": past} | tables)


def bumpy(seed, legs=6, days=40):
    """Most flights are on time and the rest are very late, which no family fits."""
    rng = np.random.default_rng(seed)
    return (rng.random((legs, days)) < 0.3) * rng.integers(10, 70, (legs, days))


@pytest.mark.parametrize(
    ("family", "true"),
    [
        ("truncated normal", stats.truncnorm(-14 / 6, np.inf, -6, 6)),
        ("log-normal", stats.lognorm(0.6, -20, 20)),
        ("log-Laplace", stats.loglaplace(4, -20, 30)),
    ],
)
def test_each_family_is_recognized_and_agrees_with_scipy(family, true):
    curve = best_curve(true.rvs(4000, random_state=1))
    assert curve.family == family
    assert curve.arrived == pytest.approx(true.cdf(LATENESS + 0.5), abs=0.03)


def test_a_family_is_used_only_where_it_fits():
    smooth = stats.norm(0, 10).ppf(np.linspace(0.01, 0.99, 60)).round()
    fit = fit_legs(day_of(shuttle([smooth, [0] * 42 + [50] * 18], turn=200)), 0, 15)
    assert fit.family == ["truncated normal", "empirical"]
    assert fit.today.minutes_for(0.65)[1] == 60
    assert fit.today.minutes_for(0.75)[1] == 110


def test_a_short_record_is_drawn_toward_similar_legs_but_a_telling_one_is_kept():
    rng = np.random.default_rng(0)
    alike = [rng.permutation([0, 1, 2, 3, 4, 40]) for _ in range(4)]
    unlucky, always_late = [0, 1, 2, 3, 40, 40], [30] * 6
    fit = fit_legs(day_of(shuttle([*alike, unlucky, always_late], turn=100)), 0, 15)
    on_time = fit.today.chance(75)
    assert 4 / 6 < on_time[4] < on_time[0]
    assert on_time[5] < 0.15


def test_only_the_leg_that_is_always_late_gets_more_time():
    result = blocktime(shuttle([[30] * 16, [0] * 16], turn=100), BlocktimeSettings())
    assert result.plan.block.tolist() == [75, 60]


@pytest.mark.parametrize("seed", range(3))
def test_promises_count_inherited_delay_and_hold_in_a_replay(seed):
    case = shuttle(bumpy(seed))
    result = blocktime(case, BlocktimeSettings(on_time=0.75, window=60, hold_out=0))
    replayed = simulate(case, SimulateSettings(), [result.plan]).summary
    assert replayed["plan_propagated_delay"] > 0
    for side in ("published_on_time", "plan_on_time"):
        assert replayed[side] == pytest.approx(result.summary[side], abs=0.03)
    assert result.tables["block_times"]["replayed_fitted_share"].min() >= 0.75
    assert not result.summary["promises_missed"]


def test_the_headline_says_when_held_out_days_miss_the_promise():
    result = blocktime(shuttle([[0] * 12 + [40] * 4] * 2), BlocktimeSettings())
    assert [promise["days"] for promise in result.summary["promises_missed"]] == ["held out"]
    assert "on the held-out days, the promise is missed: 0.0% on time (published: 0.0%)" in result.headline


def test_by_default_no_turn_is_tightened_for_profit_at_the_cost_of_punctuality():
    schedule = "IN,AAA,HUB,08:00,09:00,L,T1\nON,HUB,BBB,09:50,10:50,L,T1\nFAR,BBB,CCC,11:05,12:05,L,T2"
    markets = "M,HUB,CCC,00:00,23:59,1,economy,100,50"
    past = history({"IN,AAA": [0, 35] * 10, "ON,HUB": [0] * 20, "FAR,BBB": [0] * 20})
    locks = f"{HEADERS['schedule']},locked\n" + schedule.replace("T1", "T1,time", 1) + ",time"
    settings = BlocktimeSettings(on_time=0.3, connections=0.3, penalty=1)
    assert blocktime(tiny(schedule=locks, markets=markets), settings).summary["gain"] == 5000
    assert blocktime(tiny(schedule=locks, markets=markets, history=past), settings).summary["retimed"] == 0


def test_cuts_are_an_option_with_a_floor_and_savings_on_paper_stand_apart():
    flights = [(-20, -30), (-20, -25), (-20, -26), (-20, -27)] * 5  # 50 to 55 minutes from gate to gate, 53 on average
    days = [dt.date(2026, 1, 1) + dt.timedelta(n) for n in range(20)]
    rows = [f"{date},F,HUB,{left},{landed}" for date, (left, landed) in zip(days, flights, strict=True)]
    past = "\n".join(["date,flight,origin,departure_delay,arrival_delay", *rows])
    case = make_case(schedule="F,HUB,AAA,08:00,09:00,L,T1", fleet=FLEET, history=past)
    assert blocktime(case, BlocktimeSettings(hold_out=0)).plan.block.tolist() == [60]
    cut = blocktime(case, BlocktimeSettings(hold_out=0, cut_blocks=True))
    assert cut.plan.block.tolist() == [50]
    assert [cut.summary[name] for name in ("gain", "cash_gain", "paper_saving")] == pytest.approx([100, 70, 30])
    assert "earn 70 USD more a day, not counting 30 USD saved only on paper" in cut.headline
    assert cut.tables["gain_sources"]["gain"].sum() == pytest.approx(70)


@pytest.mark.parametrize("weight", [0, 1])
def test_keeping_profit_lowers_no_mean(weight, monkeypatch):
    monkeypatch.setattr(frontier, "GRID", np.arange(10, 100, 10) / 100)
    summary = blocktime(tiny(), BlocktimeSettings(keep_profit=0.95, weight=weight, window=6)).summary
    changes = [summary[f"plan_{name}"] - summary[f"published_{name}"] for name in ("on_time", "connections")]
    assert min(changes) >= 0
    assert changes[1 - weight] > 0


def test_the_published_day_is_the_answer_when_its_profit_buys_nothing():
    result = blocktime(shuttle([[30] * 16, [0] * 16], turn=100), BlocktimeSettings(keep_profit=1))
    assert (result.summary["changed"], result.summary["status"]) == (0, "optimal")


def test_block_times_on_their_own_plan_add_nothing():
    for case, level in ((shuttle(bumpy(1)), 0.75), (shuttle(bumpy(1), history=None), 0.95)):
        first = blocktime(case, BlocktimeSettings(on_time=level, window=60))
        second = blocktime(as_case(first), first.settings)
        assert first.summary["block_minutes_added"] > 0
        assert second.summary["changed"] == 0
        assert second.summary["published_on_time"] == pytest.approx(first.summary["plan_on_time"])


def test_the_stop_sell_list_has_every_closed_connection_and_a_case_keeps_it():
    no_demand_today = MARKETS.format(100, 50).replace("business,50,20", "business,50,0")
    result = blocktime(tiny(markets=no_demand_today), replace(SETTINGS, on_time=0.8, connections=0.999))
    assert result.tables["stop_sell"].select("origin", "flights").rows() == [("AAA", "IN OUT"), ("AAA", "IN BACK")]
    assert result.summary["connections_given_up"] == 1
    assert len(legal_connections(result.day, result.plan)[0]) == 2
    day = day_of(as_case(result))
    assert price(planning_sales(day), day.published).profit == pytest.approx(result.summary["plan_profit"])
    assert blocktime(day.case, SETTINGS).tables["stop_sell"].height == 2


def test_a_through_flight_is_never_closed():
    result = blocktime(tiny(schedule=SCHEDULE.replace("BACK", "IN")), replace(SETTINGS, connections=0.999))
    assert result.tables["connections_given_up"]["outbound"].to_list() == ["OUT HUB-BBB"]


def test_a_leg_with_a_high_penalty_of_its_own_stays_and_others_move():
    def shifts(penalties):
        rows = [f"{row},{penalty}" for row, penalty in zip(SCHEDULE.splitlines(), penalties, strict=True)]
        case = tiny(schedule="\n".join([f"{HEADERS['schedule']},shift_penalty", *rows]))
        result = blocktime(case, replace(SETTINGS, window=10))
        return result.day.shift(result.plan).tolist(), result.summary["penalty"]

    assert shifts([1, "", ""]) == ([-3, 0, 0], 3)
    assert shifts([500, "", ""]) == ([0, 3, 0], 60)


def test_a_search_that_is_cut_short_says_so():
    watch = Watch(60)
    finished = blocktime(tiny(), SETTINGS, watch=watch)
    assert finished.summary["converged"]
    assert "converged" not in quality(finished)
    watch.stop.set()
    stopped = blocktime(tiny(), replace(SETTINGS, on_time=0.5), watch=watch)
    assert not stopped.summary["converged"]
    assert "had not converged" in quality(stopped)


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
