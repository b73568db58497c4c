import itertools
from dataclasses import replace

import numpy as np
import polars as pl
import pytest
from pyomo.repn.plugins.standard_form import LinearStandardFormCompiler, StandardFormFormat

from engine import NoPlanError, ReoptimizeSettings, reoptimize, with_bound
from engine.formats.writing import readable
from engine.intake.editing import with_table
from engine.models import schedule
from engine.network.day import day_of
from engine.network.timespace import plan_network
from engine.passengers.pricing import Repricer, price
from engine.passengers.sales import sales_at
from engine.planning.reoptimize import rules_of
from engine.planning.whatif import WhatIf
from engine.rules.check import broken_rules
from engine.search import best_plan
from engine.search.formulation import model_of
from engine.solve import search
from engine.solve.matrix import compile_model
from engine.solve.watch import Watch

from .builders import HEADERS, airports, make_case, random_tables, to_come
from .test_rules import SETTINGS, near_miss, two_trips


def legal_plans(day, rules):
    for shifts in itertools.product(rules.shifts, repeat=day.size):
        for types in itertools.product(range(len(day.types)), repeat=day.size):
            plan = day.moved(np.array(shifts), np.array(types))
            if not broken_rules(day, rules, plan := day.with_tails(plan)):
                yield plan


@pytest.mark.parametrize("seed", range(16))
def test_the_optimum_equals_brute_force(seed):
    day = day_of(case := make_case(**random_tables(seed)))
    settings = replace(SETTINGS, max_retimed=[None, 1][seed % 4 == 3], change_cost=[0, 300][seed % 7 == 1])
    plans = list(legal_plans(day, rules_of(sales_at(day, 21), settings)))

    def worth(pricer, plan):
        changes = np.count_nonzero(day.shift(plan)) + np.sum(plan.aircraft_type != day.published.aircraft_type)
        return pricer.price(plan).profit - settings.change_cost * changes

    for passengers in ("mix", "choice"):
        pricer = Repricer(sales_at(day, 21, None, passengers), 10)
        result = reoptimize(case, replace(settings, passengers=passengers))
        assert result.summary["status"] == "optimal"
        assert worth(pricer, result.plan) == pytest.approx(max(worth(pricer, plan) for plan in plans), abs=0.01)


def test_the_random_cases_are_not_trivial():
    results = [reoptimize(make_case(**random_tables(seed)), SETTINGS).summary for seed in range(16)]
    assert sum(summary["gain"] > 1 for summary in results) >= 8
    assert any(summary["gain"] > 1 and summary["refleeted"] for summary in results)


def test_profit_counts_every_cost():
    case = make_case(
        case="date,2026-06-16\nfuel_per_passenger_hour,2",
        schedule=f"{HEADERS['schedule']},cost_per_passenger\nF1,AAA,HUB,08:00,09:30,S,T1,5",
        fleet=f"{HEADERS['fleet']},cost_per_day\nS,F,50,30,100,600,1000",
        bookings="AAA,F1,20,80,30\nAAA,F1,9,80,7",
        **to_come("B,AAA,HUB,07:00,09:00,0,business,300,10\nE,AAA,HUB,07:00,09:00,0,economy,100,40"),
    )
    figures = price(sales_at(day_of(case), 21), day_of(case).published).figures
    assert figures["revenue"] == pytest.approx(20 * 80 + 10 * 300 + 20 * 100)
    assert figures["cost"] == pytest.approx(100 + 900 + 1000 + 50 * (5 + 3))
    assert (figures["spill"], figures["load_factor"]) == pytest.approx((20, 1))


def test_a_market_recaptures_on_its_other_flights_but_not_outside_its_window():
    schedule = "F1,AAA,HUB,08:00,09:00,S,T1\nF2,AAA,HUB,10:00,11:00,S,T2\nF3,AAA,HUB,10:05,11:05,S,T3"
    case = make_case(schedule=schedule, bookings="AAA,F1,0,0,30", **to_come("M,AAA,HUB,08:00,10:00,0,economy,10,500"))
    result = reoptimize(case, SETTINGS)
    assert (result.summary["static_profit"], result.summary["gain"]) == pytest.approx((1000, 0))


def test_new_connections_are_typed_and_explained():
    schedule = "IN,AAA,HUB,08:00,09:00,S,T1\nSOON,HUB,BBB,09:20,10:20,S,T2\nLATE,HUB,CCC,12:05,13:05,S,T3"
    demand = to_come("M,AAA,BBB,00:00,23:59,1,economy,100,10\nN,AAA,CCC,00:00,23:59,1,economy,50,30")
    case = make_case(schedule=schedule, bookings="HUB,SOON,4,10,30", airports=airports(), **demand)
    result = reoptimize(case, replace(SETTINGS, change_cost=1, pinned=(("IN", "AAA", 0, "S"),)))
    assert result.tables["new_connections"].rows() == [
        ("Type I", 1, 10, 0.25, 30, 1000),
        ("Type II", 1, 30, 0.75, 175, 1500),
    ]
    assert result.tables["changes"]["reason"][0] == "Opens the connection from IN AAA-HUB (10 passengers)."
    assert result.tables["passenger_notices"].select("flights", "passengers", "change").rows() == [
        ("SOON", 4, "SOON +10 min")
    ]


def test_a_change_must_earn_its_cost_and_the_bound_ignores_that_cost():
    cheap, dear = (reoptimize(near_miss(), replace(SETTINGS, change_cost=cost)).summary for cost in (999, 1001))
    assert (cheap["gain"], cheap["retimed"], dear["gain"], dear["retimed"]) == pytest.approx((1000, 1, 0, 0))
    assert with_bound(reoptimize(near_miss(), replace(SETTINGS, change_cost=1001))).summary["gain_bound"] >= 999.99


def test_a_realized_loss_is_shown_as_it_is():
    markets = "M,AAA,HUB,00:00,23:59,0,economy,100,90\nN,AAA,BBB,00:00,23:59,0,economy,100,10"
    summary = reoptimize(two_trips(markets=markets, demand="M,21,90,1,20\nN,21,10,1,80"), SETTINGS).summary
    assert (summary["gain"], summary["realized_gain"]) == pytest.approx((4000, -3000))


def test_the_sample_result_adds_up(workshop_result):
    summary, tables = workshop_result.summary, workshop_result.tables
    assert 0 < summary["gain"] <= with_bound(workshop_result).summary["gain_bound"]
    assert tables["gain_sources"]["gain"].sum() == pytest.approx(summary["gain"])
    assert tables["changes"].height == summary["changed"] > 0


def test_the_search_alone_improves_and_every_move_it_keeps_pays(workshop, workshop_result, monkeypatch):
    monkeypatch.setattr(search, "SMALL", 0)
    gains, workshop = (
        [0],
        with_table(workshop, "airports", readable("airports", workshop.airports.with_columns(maintenance=False))),
    )
    enough = 0.5 * workshop_result.summary["gain"]
    monkeypatch.setattr(best_plan, "seconds_to_tidy", lambda *_: np.inf if max(gains) > enough else 0)
    settings = ReoptimizeSettings()
    result = reoptimize(workshop, settings, watch=Watch(600, report=lambda news: gains.append(news.get("value", 0))))
    day, plan, sales = result.day, result.plan, sales_at(result.day, 21)
    assert result.summary["status"] == "best found"
    assert result.summary["gain"] > 0.4 * workshop_result.summary["gain"]
    for leg in np.flatnonzero(day.shift(plan)):
        back = day.with_tails(day.moved(np.where(np.arange(day.size) == leg, 0, day.shift(plan)), plan.aircraft_type))
        if not broken_rules(day, rules_of(sales, settings), back):
            assert result.summary["plan_profit"] - price(sales, back).profit >= settings.change_cost - 1e-3


def test_a_run_stopped_at_once_returns_its_best_legal_start(workshop, workshop_result):
    watch = Watch(60)
    watch.stop.set()
    kept = reoptimize(workshop, ReoptimizeSettings(), [workshop_result.plan], watch).summary
    assert (kept["status"], kept["gain"]) == ("stopped", pytest.approx(workshop_result.summary["gain"]))
    unswapped = reoptimize(workshop, ReoptimizeSettings(refleet=False), [workshop_result.plan], watch)
    assert (unswapped.plan.aircraft_type == unswapped.day.published.aircraft_type).all()


def test_an_earlier_plan_that_still_fits_shows_its_gain_before_the_model_is_built():
    first, news = reoptimize(two_trips(), SETTINGS), []
    reoptimize(two_trips(), replace(SETTINGS, seed=1), [first.plan], Watch(600, report=news.append))
    assert (news[0]["value"], news[0]["plan"]()) == (pytest.approx(4000), first.plan)
    assert news[1] == {"stage": "Building the model"}


def test_locked_and_rejected_changes_are_planned_around():
    first = reoptimize(two_trips(), SETTINGS)
    assert (
        reoptimize(two_trips(), replace(SETTINGS, pinned=(("B2", "BBB", 0, "L"),)), [first.plan]).summary["refleeted"]
        == 0
    )
    locked = reoptimize(two_trips(), replace(SETTINGS, change_cost=1e6, pinned=(("B2", "BBB", 10, "S"),)))
    assert (locked.summary["refleeted"], locked.summary["retimed"], locked.summary["gain"]) == pytest.approx(
        (4, 1, 4000)
    )
    with pytest.raises(NoPlanError, match="Unlock"):
        reoptimize(two_trips(), replace(SETTINGS, pinned=(("B1", "AAA", 0, "L"), ("B2", "BBB", 0, "S"))))


def test_manual_moves_and_swaps_are_priced_and_checked():
    desk = WhatIf(sales_at(day_of(case := two_trips()), 21), SETTINGS)
    swapped = desk.swap(day_of(case).published, 0, 2)
    assert (swapped.gain, swapped.faults) == (pytest.approx(4000), [])
    assert desk.result(desk.move(swapped.plan, 0, 7)).summary["retimed"] == 1
    assert "ready 10 minutes too late" in " ".join(fault.text for fault in desk.move(swapped.plan, 0, 160).faults)


def test_the_network_has_every_leg_and_every_aircraft(workshop):
    day = day_of(workshop)
    arcs = pl.DataFrame(
        [arc for *_, arc in plan_network(day, day.published).edges(data=True)], infer_schema_length=None
    )
    assert (arcs["kind"] == "flight").sum() == day.size
    assert arcs["starts"].sum() == arcs["ends"].sum() == workshop.schedule["tail"].n_unique()
    assert "ground" in arcs["kind"]


def test_our_compiler_agrees_with_pyomos(workshop, monkeypatch):
    stated = []
    monkeypatch.setattr(schedule, "compile_model", lambda *given: stated.append(given[0]) or compile_model(*given))
    sales = sales_at(day_of(workshop), 21)
    ours = model_of(sales, rules_of(sales, ReoptimizeSettings(max_retimed=5)), 100).matrix
    theirs = LinearStandardFormCompiler().write(
        stated[0], format=StandardFormFormat.MIXED_STANDARD_FORM, set_sense=None
    )
    columns = [ours.columns[v.parent_component().local_name][v.index()] for v in theirs.columns]
    rows = np.flatnonzero(np.diff(ours.by_row.indptr))  # Pyomo leaves out rows with no terms
    assert (ours.by_row[rows][:, columns] != theirs.A).nnz == 0
    assert np.array_equal(np.where(np.isinf(ours.row_upper), ours.row_lower, ours.row_upper)[rows], theirs.rhs)
    assert np.array_equal(ours.value[columns], theirs.c.toarray()[0])
    assert [v.bounds for v in theirs.columns] == list(zip(ours.lower[columns], ours.upper[columns], strict=True))
    assert [v.is_integer() for v in theirs.columns] == ours.integer[columns].tolist()
