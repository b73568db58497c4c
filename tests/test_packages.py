import itertools
from dataclasses import replace
from pathlib import Path

import numpy as np
import polars as pl
import pytest

from engine import InputError, Result, accept, as_case, load_run, reoptimize, save_run
from engine.cli.app import run
from engine.network.day import day_of
from engine.passengers.both_ways import BothWays
from engine.passengers.pricing import price
from engine.passengers.sales import sales_at
from engine.planning.packages import with_packages
from engine.planning.packages.accepting import fully_split
from engine.planning.packages.ledger import partly_made
from engine.planning.packages.rows import needs_of
from engine.planning.reoptimize import rules_of
from engine.report.figures.network import LegFilter
from engine.report.focus import focuses
from engine.report.kinds import sections_of
from engine.report.sections.items import first_view
from engine.report.sections.packages import package_notes
from engine.report.sections.schedule import CONNECTIONS, NETWORK, PROFIT
from engine.report.tables import presented
from engine.results.packages import package_legs
from engine.rules.check import broken_rules
from engine.solve.watch import Watch
from pages.shared.tables import wrapping_table

from .builders import airports, make_case, random_tables, to_come
from .test_rules import SETTINGS

FORMAT_1 = Path(__file__).parent / "fixtures" / "format-1" / "run"
LIMITED = "flight,origin,destination,departure,arrival,aircraft_type,tail,earliest_shift,latest_shift\n"
# Both legs must move 10 minutes to connect I1 with O1. O2 alone can move to connect with I2.
TWO_CONNECTIONS = LIMITED + (
    "I1,AAA,HUB,08:00,09:00,S,T1\nO1,HUB,BBB,09:05,10:05,S,T2\n"
    "I2,CCC,HUB,15:00,16:00,S,T3,0,0\nO2,HUB,DDD,16:20,17:20,S,T4\n"
)
TWO_MARKETS = to_come("M1,AAA,BBB,00:00,23:59,1,economy,100,10\nM2,CCC,DDD,00:00,23:59,1,economy,100,30")


def two_connections(more="", **tables):
    return make_case(**{"schedule": TWO_CONNECTIONS + more, "bookings": "HUB,O2,7,90,30"} | TWO_MARKETS | tables)


@pytest.fixture(scope="module")
def one_needs_another():
    """O1 may only leave later once O3 has moved out of its interval, which opens a connection too."""
    case = make_case(
        schedule=LIMITED + "I1,AAA,HUB,08:00,09:00,S,T1,0,0\nO1,HUB,BBB,09:20,10:20,S,T2\n"
        "I3,CCC,HUB,08:10,09:10,S,T3,0,0\nO3,HUB,DDD,09:30,10:30,S,T4",
        airports=airports(max_departures=1),
        bookings="AAA,I1,0,0,30",
        **to_come("M1,AAA,BBB,00:00,23:59,1,economy,100,30\nM2,CCC,DDD,00:00,23:59,1,economy,100,10"),
    )
    return reoptimize(case, replace(SETTINGS, change_cost=1))


def rows(result, *columns):
    return result.tables["packages"].with_columns(pl.col("gain").round()).select(columns).rows()


def sales_and_rules(result):
    sales = sales_at(result.day, 21, None, result.settings.passengers)
    return sales, rules_of(sales, result.settings)


def profit_if_legal(result, legs):
    """From scratch, with only these legs changed; None if that breaks a rule."""
    (sales, rules), day = sales_and_rules(result), result.day
    plan = day.with_tails(partly_made(day, result.plan, np.array(legs, dtype=int)))
    return None if broken_rules(day, rules, plan) else price(sales, plan).profit


def parts(legs):
    return [list(part) for size in range(1, len(legs)) for part in itertools.combinations(legs, size)]


def test_a_connection_that_needs_two_legs_is_one_package_and_the_best_comes_first():
    result = reoptimize(two_connections(), replace(SETTINGS, change_cost=1))
    assert rows(result, "package", "legs", "gain", "needs", "passengers_to_tell") == [
        (1, 1, 3000, "", 7),
        (2, 2, 1000, "", 0),
    ]
    assert result.tables["packages"]["description"][1] == (
        "Move I1 AAA-HUB 10 min earlier and O1 HUB-BBB 10 min later, "
        "to open the connection AAA-HUB-BBB for 10 passengers."
    )
    assert result.tables["changes"].select("flight", "package").rows() == [("I1", 2), ("O1", 2), ("O2", 1)]
    assert accept(result, packages=[2]).summary["gain"] == pytest.approx(1000)


def test_a_package_that_is_needed_goes_first_and_is_pulled_in(one_needs_another):
    assert rows(one_needs_another, "gain", "needs") == [(1000, ""), (3000, "1")]
    assert "make room for package 2" in one_needs_another.tables["packages"]["description"][0]
    accepted = accept(one_needs_another, packages=[2])
    assert (accepted.summary["gain"], accepted.summary["pulled_in"]) == (pytest.approx(4000), [1])
    assert "It includes package 1" in " ".join(package_notes(accepted))


def is_legal(day, rules, plan):
    return not broken_rules(day, rules, day.with_tails(plan))


def some_legal_plan(day, rules, rng):
    """Of a few random ones for three round trips, the one with most changes."""
    types = day.published.aircraft_type[::2]
    tries = (day.moved(rng.choice([-10, 0, 10], 6), rng.permutation(types).repeat(2)) for _ in range(400))
    legal = itertools.islice((plan for plan in tries if is_legal(day, rules, plan)), 3)
    return day.with_tails(max(legal, key=lambda plan: day.changed(plan).sum()))


@pytest.mark.parametrize("seed", range(8))
def test_the_rows_allow_exactly_what_the_rule_check_does_also_after_an_earlier_plan(seed):
    tables, rng = random_tables(seed, aircraft=3), np.random.default_rng(seed)
    spoke = tables["schedule"].splitlines()[1].split(",")[1]
    at_hub = airports(min_connect=35, max_arrivals=2, max_departures=1, stands=2)
    case = make_case(**tables | {"airports": at_hub, "crew": f"P,F01,{spoke},30\nP,F12,HUB,30"})
    for _ in range(2):
        day = day_of(case)
        rules = rules_of(sales_at(day, 21), SETTINGS)
        plan = some_legal_plan(day, rules, rng)
        legs, needs = np.flatnonzero(day.changed(plan)), needs_of(day, rules, plan)
        every = [frozenset(part) for part in parts(range(len(legs)))]
        legal = {part for part in every if is_legal(day, rules, partly_made(day, plan, legs[list(part)]))}
        assert needs.allow(needs.open)
        assert set(filter(needs.allow, every)) == set(needs.legal_parts(needs.open)) == legal
        case = as_case(Result(case, SETTINGS, plan, {}, {}))


def test_by_brute_force_each_package_is_smallest_and_every_first_few_are_legal_and_earn_their_sum():
    sizes = []
    for seed in range(14):
        settings = replace(SETTINGS, passengers=["mix", "choice"][seed % 2], change_cost=[1, 150][seed % 3 == 1])
        result = reoptimize(make_case(**random_tables(seed, aircraft=3)), settings)
        made, profit = [], result.summary["static_profit"]
        for legs, (gain,) in zip(package_legs(result.day, result.tables["changes"]), rows(result, "gain"), strict=True):
            for part in parts(legs.tolist()):
                with_part = profit_if_legal(result, made + part)
                assert with_part is None or with_part - profit < settings.change_cost * len(part), (seed, part)
            made, before = made + legs.tolist(), profit
            profit = profit_if_legal(result, made)
            assert profit - before == pytest.approx(gain, abs=0.51), seed
            sizes.append(len(legs))
    assert len(sizes) > 14 and max(sizes) > 2


def test_on_the_sample_with_maintenance_and_crews_any_first_few_are_a_plan(workshop_result):
    table = workshop_result.tables["packages"]
    assert table.height > 4 and not table["unsplit"].any()
    assert table["total_gain"][-1] == pytest.approx(workshop_result.summary["gain"])
    for top in (1, 4, table.height - 1):
        accepted = accept(workshop_result, top=top)
        assert "broken" not in accepted.tables["checks"]["status"]
        assert accepted.summary["gain"] == pytest.approx(table["gain"][:top].sum(), abs=0.01)
        assert accepted.tables["packages"]["gain"].to_list() == pytest.approx(table["gain"][:top].to_list(), abs=0.01)


def test_locked_changes_are_the_first_package_and_all_others_need_it():
    settings = replace(SETTINGS, change_cost=1, pinned=(("X", "BBB", 10, "S"),))
    result = reoptimize(two_connections("X,BBB,CCC,12:00,13:00,S,T5"), settings)
    assert rows(result, "gain", "needs") == [(0, ""), (3000, "1"), (1000, "1")]
    assert accept(result, packages=[3]).summary["accepted"] == [1, 3]


def test_mending_an_earlier_plan_is_the_first_package():
    more = "X,BBB,CCC,12:00,13:00,S,T5,0,0\nY,CCC,AAA,13:25,14:25,S,T6"
    case = two_connections(more, bookings="BBB,X Y,5,90,30")
    breaking = replace(SETTINGS, shifts=(0,), protect_bookings=False, pinned=(("Y", "CCC", -10, "S"),))
    result = reoptimize(as_case(reoptimize(case, breaking)), replace(SETTINGS, change_cost=1))
    assert rows(result, "gain", "needs") == [(0, ""), (3000, "1"), (1000, "1")]
    assert "broken" not in accept(result, packages=[2]).tables["checks"]["status"]


def test_without_time_the_rest_is_one_package_which_says_so_and_can_be_split_later():
    result = reoptimize(two_connections(), replace(SETTINGS, change_cost=1))
    sales, rules = sales_and_rules(result)
    hurried = with_packages(result, BothWays(sales, 10), rules, Watch(1, started=-1e9), known=[np.array([3])])
    assert rows(hurried, "legs", "gain", "unsplit") == [(1, 3000, False), (2, 1000, True)]
    assert "no time to split" in " ".join(package_notes(hurried))
    assert fully_split(hurried).tables["packages"].equals(result.tables["packages"])


def test_a_run_of_format_1_gets_its_packages_worked_out():
    old = load_run(FORMAT_1)
    assert accept(old, top=10).summary["gain"] == pytest.approx(old.summary["gain"])
    assert fully_split(old).tables["changes"]["package"].to_list() == [1]


@pytest.mark.parametrize(
    ("asked", "message"),
    [
        ({}, "Say which"),
        ({"top": 0}, "1 or more"),
        ({"packages": [3]}, "no package 3"),
        ({"packages": []}, "No package"),
    ],
)
def test_a_bad_selection_is_refused(one_needs_another, asked, message):
    with pytest.raises(InputError, match=message):
        accept(one_needs_another, **asked)


def test_the_commands_list_and_accept_and_never_replace_the_whole_plan(one_needs_another, tmp_path, capsys):
    whole, part = str(tmp_path / "whole"), str(tmp_path / "part")
    save_run(one_needs_another, whole)
    assert pl.read_csv(f"{whole}/packages.csv").columns[:4] == ["package", "legs", "gain", "needs"]
    assert run(["packages", whole]) == 0
    assert "2. +3,000 USD, 1 leg, needs 1. Move O1" in capsys.readouterr().out
    assert run(["accept", whole, "--top", "1", "--out", part]) == 0
    assert load_run(part).summary["gain"] == pytest.approx(1000)
    assert run(["accept", whole, "--packages", "1;2", "--out", part]) == 2
    assert run(["accept", whole, "--top", "1", "--out", whole]) == 2


def test_routes_and_markets_add_up_to_the_gain(workshop_result):
    tables, gain = workshop_result.tables, workshop_result.summary["gain"]
    flying = tables["gain_sources"].filter(source="Flying cost")["gain"].item()
    assert tables["route_gains"]["gain"].sum() == pytest.approx(gain)
    assert tables["market_gains"]["gain"].sum() + flying == pytest.approx(gain)


def test_the_matrix_marks_new_connections_and_the_network_ghosts_a_package():
    result = reoptimize(two_connections(), replace(SETTINGS, change_cost=1))
    view = first_view(result)
    marks = {trace.name: trace for trace in CONNECTIONS.items(result, view)[0].content.data}
    assert len(marks["New, Type I"].x) == 2
    among = focuses(result, "HUB")["Package 1 (1 leg)"]
    lines = {
        line.name: line.x for line in NETWORK.items(result, replace(view, legs=LegFilter(among=among)))[0].content.data
    }
    assert among == (2, 3)
    assert (lines["Where it was"][0], lines["Flight, changed"][0]) == (16 * 60 + 20, 16 * 60 + 30)


def test_under_choice_a_long_connection_is_kept_not_new_and_shortening_is_a_reason():
    schedule = LIMITED + "I1,AAA,HUB,08:00,09:00,S,T1,0,0\nO1,HUB,BBB,12:30,13:30,S,T2"
    case = make_case(schedule=schedule, bookings="AAA,I1,0,0,30", **to_come("M,AAA,BBB,00:00,23:59,1,economy,100,40"))
    result = reoptimize(case, replace(SETTINGS, passengers="choice"))
    assert result.tables["connections"].select("group", "plan_minutes").rows() == [("C: kept", 200)]
    assert result.tables["changes"]["reason"][0].startswith("Shortens the connection from I1")
    assert "to shorten the connection AAA-HUB-BBB" in result.tables["packages"]["description"][0]


def test_passengers_are_shown_whole(workshop_result):
    assert (workshop_result.tables["connection_groups"]["plan_passengers"] % 1).sum() > 0
    groups = presented(workshop_result.tables["connection_groups"], "USD")
    assert (groups["Plan passengers"] % 1 == 0).all()
    spill = presented(PROFIT.items(workshop_result, first_view(workshop_result))[1].content, "USD").filter(
        Measure="Spill"
    )
    published, plan, change = spill.row(0)[-3:]
    assert (published % 1, plan % 1, change) == (0, 0, plan - published)


def test_every_section_of_a_format_1_run_still_shows():
    old = load_run(FORMAT_1)
    assert all(section.items(old, first_view(old)) for section in sections_of(old))
    assert list(focuses(old, "HUB")) == ["HUB bank 09:00 to 13:00 (2 arrivals)"]


def test_a_wrapping_table_keeps_text_as_text():
    assert "<b>" not in wrapping_table(pl.DataFrame({"<b>": ["<b>x</b>"]}))
