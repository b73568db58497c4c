"""Passengers who choose: worked by hand, priced both ways, and searched for."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from math import exp

import numpy as np
import pytest

from engine import InputError, ReoptimizeSettings, reoptimize, with_bound
from engine.network.day import day_of
from engine.passengers.both_ways import BothWays
from engine.passengers.pricing import Repricer, price
from engine.passengers.sales import sales_at
from engine.planning.reoptimize import rules_of
from engine.report.notes import caveats, headline_figures, quality
from engine.search import formulation
from engine.search.best_plan import best_plan
from engine.solve.matrix import constraints, total, variables
from engine.solve.watch import Watch

from .builders import HEADERS, make_case, random_tables, to_come
from .test_rules import SETTINGS

CHOOSING = replace(SETTINGS, passengers="choice")
TWO_NONSTOPS = "F1,AAA,HUB,08:00,09:00,S,T1\nF2,AAA,HUB,10:00,11:00,L,T2"


def choosers(schedule, markets, **tables):
    flight, origin = schedule.split(",")[:2]
    case = make_case(schedule=schedule, bookings=f"{origin},{flight},0,0,30", **to_come(markets) | tables)
    return sales_at(day_of(case), 21, None, "choice")


def one_connection(leaves, segment="economy", **tables):
    """An inbound leg lands at 09:00, and 10 passengers at 100 want the outbound one."""
    lands = f"{int(leaves[:2]) + 1}{leaves[2:]}"
    schedule = f"IN,AAA,HUB,08:00,09:00,S,T1\nOUT,HUB,BBB,{leaves},{lands},S,T2"
    return choosers(schedule, f"M,AAA,BBB,00:00,23:59,1,{segment},100,10", **tables)


def carried(sales, shifts):
    return price(sales, sales.day.moved(np.array(shifts))).figures["passengers"]


def won(attraction, share=0.5):
    """Of 10 passengers, by a market's only itinerary, when it is so attractive against today."""
    return pytest.approx(10 * attraction / (1 - share + share * attraction))


def test_today_attracts_the_demand_and_a_quicker_trip_wins_more():
    economy, business = one_connection("10:00"), one_connection("10:00", "business")
    assert carried(economy, [0, 0]) == pytest.approx(10)
    assert carried(economy, [10, -20]) == won(exp(0.004 * 30))
    assert carried(business, [10, -20]) == won(exp(0.006 * 30))


def test_a_connection_ends_at_the_shortest_and_fades_after_the_longest():
    sales = one_connection("12:00")
    assert carried(sales, [0, -155]) == won(exp(0.004 * 155))
    assert carried(sales, [0, -156]) == 0
    assert carried(sales, [0, 15]) == won(0.75 * exp(-0.004 * 15))
    assert carried(sales, [0, 60]) == 0


def test_in_a_market_not_served_rivals_connect_in_an_hour():
    assert carried(one_connection("09:20"), [0, 10]) == won(exp(0.004 * 30))


def test_the_case_sets_the_weights_and_the_share():
    markets = f"{HEADERS['markets']},share\nM,AAA,BBB,00:00,23:59,1,economy,100,10,0.2"
    schedule = "IN,AAA,HUB,08:00,09:00,S,T1\nOUT,HUB,BBB,10:00,11:00,S,T2"
    case = make_case(
        schedule=schedule,
        markets=markets,
        demand="M,21,10,1,10",
        bookings="AAA,IN,0,0,30",
        choice="segment,per_minute,per_stop\neconomy,0.02,1",
    )
    assert carried(sales_at(day_of(case), 21, None, "choice"), [0, -30]) == won(exp(0.02 * 30), 0.2)


def test_a_stop_loses_against_a_nonstop():
    schedule = "IN,AAA,HUB,08:00,09:00,S,T1\nOUT,HUB,BBB,10:00,11:00,S,T2\nNON,AAA,BBB,08:00,10:00,S,T3"
    sales = choosers(schedule, "M,AAA,BBB,00:00,23:59,1,economy,100,10")
    connecting, _, nonstop = price(sales, sales.day.published).load
    assert (connecting / nonstop, connecting + nonstop) == pytest.approx((exp(-0.004 * 60 - 2), 10))


@pytest.mark.parametrize(
    ("demand", "loads"),
    [
        (80, [40, 40]),
        (120, [50, 60 + 0.5 * 10]),  # half of the 10 turned away take the other flight
        (400, [50, 100]),
    ],
)
def test_only_a_share_of_those_turned_away_is_recaptured(demand, loads):
    sales = choosers(TWO_NONSTOPS, f"M,AAA,HUB,00:00,23:59,0,economy,100,{demand}")
    accounts = price(sales, sales.day.published)
    assert accounts.load.tolist() == pytest.approx(loads)
    assert accounts.spill.tolist() == pytest.approx([demand - sum(loads)])


def test_nobody_is_recaptured_beyond_what_the_other_flight_would_have_alone():
    schedule = "NON,AAA,BBB,08:00,10:00,S,T3\nIN,AAA,HUB,08:00,09:00,L,T1\nOUT,HUB,BBB,10:00,11:00,L,T2"
    sales = choosers(schedule, "M,AAA,BBB,00:00,23:59,1,economy,100,200")
    attraction = 1 / (1 + exp(0.004 * 60 + 2))
    assert price(sales, sales.day.published).load[1] == pytest.approx(200 * attraction / (0.5 + 0.5 * attraction))


@pytest.mark.parametrize("passengers", ["mix", "choice"])
def test_a_loaded_pricer_agrees_with_a_fresh_one_however_far_legs_move(workshop, passengers):
    sales, rng = sales_at(day := day_of(workshop), 21, None, passengers), np.random.default_rng(0)
    loaded = Repricer(sales, 15)
    for furthest in (15, 15, 200, 15):
        shifts = rng.integers(-furthest, furthest + 1, day.size)
        plan = day.moved(shifts, rng.permutation(day.published.aircraft_type))
        assert loaded.price(plan).profit == pytest.approx(price(sales, plan).profit, abs=0.01)


def test_plans_can_be_priced_in_several_threads_at_once(workshop):
    sales = sales_at(day_of(workshop), 21, None, "choice")
    with ThreadPoolExecutor(4) as threads:
        profits = list(threads.map(lambda _: price(sales, sales.day.published).profit, range(12)))
    assert profits == pytest.approx([price(sales, sales.day.published).profit] * 12)


def test_a_gain_at_the_edge_of_max_connect_goes_when_passengers_choose_and_the_result_says_so():
    """A connection of 185 minutes becomes one of 175."""
    case = one_connection("12:05").day.case
    result = reoptimize(case, replace(SETTINGS, change_cost=1))
    before, after = 55 / 60 * exp(-0.004 * 125), exp(-0.004 * 115)
    gain = 1000 * (after / (0.5 + 0.5 * after) - before / (0.5 + 0.5 * before))
    figures = [result.summary[name] for name in ("gain", "mix_gain", "choice_gain", "new_market_gain")]
    assert figures == pytest.approx([1000, 1000, gain, 1000])
    assert ("If passengers choose", f"+{gain:.0f} USD") in headline_figures(result)
    assert "depends much on how passengers behave" in " ".join(caveats(result))
    assert "does not serve today bring 1,000 USD" in " ".join(caveats(result))


def test_gains_that_agree_in_served_markets_need_no_warning():
    schedule = "F1,AAA,HUB,08:00,09:00,S,T1\nF2,AAA,HUB,10:00,11:00,L,T2"
    sales = choosers(schedule, "M,AAA,HUB,07:00,09:00,0,economy,100,80")
    result = reoptimize(sales.day.case, CHOOSING)
    figures = [result.summary[name] for name in ("gain", "mix_gain", "choice_gain", "new_market_gain")]
    assert figures == pytest.approx([3000, 3000, 3000, 0])
    assert not any("behave" in note or "serve" in note for note in caveats(result))


def test_both_ways_gives_the_same_figures_whichever_model_is_chosen(workshop_result):
    sales, plan = sales_at(workshop_result.day, 21, None, "choice"), workshop_result.plan
    figures = BothWays(sales).figures(plan)
    assert figures["mix_gain"] == pytest.approx(workshop_result.summary["gain"], abs=0.01)
    assert figures["choice_gain"] == pytest.approx(workshop_result.summary["choice_gain"], abs=0.01)
    assert figures["choice_gain"] != pytest.approx(figures["mix_gain"])


def test_the_headline_names_the_forecast_and_the_passengers():
    case = one_connection("10:00").day.case
    assert reoptimize(case, replace(SETTINGS, forecast="average")).headline.startswith("On the average day, no change")
    hindsight = reoptimize(case, replace(CHOOSING, forecast="perfect")).headline
    assert hindsight.startswith("On demand as it turned out, with passengers who choose, re-timing 2 legs would have")
    with pytest.raises(InputError, match="mix, choice"):
        ReoptimizeSettings(passengers="logit")


@pytest.mark.parametrize("seed", range(1, 5))
def test_the_search_for_large_cases_finds_the_optimum_of_tiny_ones_and_claims_no_bound(seed, monkeypatch):
    case = make_case(**random_tables(seed))
    exact = reoptimize(case, CHOOSING).summary
    monkeypatch.setattr(formulation, "EXACT_LEGS", 0)
    result = with_bound(reoptimize(case, CHOOSING))
    assert result.summary["gain"] == pytest.approx(exact["gain"], abs=0.01)
    assert (exact["gain_bound"], result.summary["gain_bound"]) == (pytest.approx(exact["gain"]), None)
    assert result.summary["status"] == "best found"
    assert "is not known" in quality(result)


def test_with_fixed_times_the_large_model_is_exact(monkeypatch):
    monkeypatch.setattr(formulation, "EXACT_LEGS", 0)
    sales = choosers(TWO_NONSTOPS, "M,AAA,HUB,07:00,09:00,0,economy,100,80")
    summary = reoptimize(sales.day.case, replace(CHOOSING, retime=False)).summary
    assert (summary["status"], summary["gain"], summary["gain_bound"]) == ("optimal", *[pytest.approx(3000)] * 2)


@pytest.mark.parametrize(("passengers", "exact_legs"), [("mix", 0), ("choice", 0), ("choice", 9)])
def test_extra_terms_steer_the_search_and_stay_out_of_the_gain(passengers, exact_legs, monkeypatch):
    """Either leg could open the connection. Moving the inbound one costs 5,000, and the other 1."""
    monkeypatch.setattr(formulation, "EXACT_LEGS", exact_legs)
    sales = replace(one_connection("09:20"), passengers=passengers)

    def fees(model):
        [fee] = variables(model.model, "fee", 1, 0, 6000)
        moves = np.where(model.copies.leg == 0, 5000.0, 1.0) * (model.copies.shift != 0)
        constraints(
            model.model, "fee_is", [total([*zip(moves, model.choices.fly.members(), strict=True), (-1, fee)]) <= 0]
        )
        return [(-1, fee)]

    found = best_plan(sales, rules_of(sales, SETTINGS), [sales.day.published], 0, 0, Watch(600), 0, fees)
    assert sales.day.shift(found.plan).tolist() == [0, 10]
    assert (found.trace[-1][1], found.headroom) == (pytest.approx(price(sales, found.plan).profit), None)
