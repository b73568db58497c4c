"""What the board does and shows, without a browser."""

import json
from dataclasses import replace
from itertools import chain, pairwise

import pytest

from engine.case.problems import InputError, NoPlanError
from engine.network.day import day_of
from engine.passengers.pricing import price
from engine.passengers.sales import sales_at
from engine.planning.reoptimize import rules_of
from engine.planning.settings import ReoptimizeSettings
from engine.planning.whatif import WhatIf
from engine.planning.whatif.desk import Desk
from engine.planning.whatif.edits import Swaps, moved
from engine.planning.whatif.leeway import MOVES, Leeway
from engine.report.board import board_view
from engine.rules.check import broken_rules

from .builders import airports, make_case, random_tables, to_come

UNTIL_PROVEN = 600
# T1 and T2 can trade their round trips from HUB. The larger T2 would seat 40 more at 100 each on A1.
ROUND_TRIPS = """
    A1,HUB,AAA,08:00,09:00,S,T1
    A2,AAA,HUB,09:40,10:40,S,T1
    A3,HUB,CCC,12:00,13:00,S,T1
    B1,HUB,BBB,08:10,09:10,L,T2
    B2,BBB,HUB,09:50,10:50,L,T2
    B3,HUB,DDD,11:25,12:25,L,T2"""
A1, A2, A3, B1, B2, B3 = range(6)


def desk_for(**tables):
    usual = {"schedule": ROUND_TRIPS, "bookings": "AAA,A2 B3,4,90,30"}
    day = day_of(make_case(**usual | to_come("M,HUB,AAA,00:00,23:59,0,economy,100,90") | tables))
    return Desk(WhatIf(sales_at(day, 21), ReoptimizeSettings()), day.published)


def shifts(desk):
    return desk.day.shift(desk.now.plan).tolist()


def test_a_swap_lasts_until_the_aircraft_meet_and_can_be_undone_and_redone():
    desk = desk_for()
    desk.swap(A1, "T2")
    assert desk.now.plan.tail == ("T2", "T2", "T1", "T1", "T1", "T2")
    assert (desk.now.gain, desk.now.faults) == (pytest.approx(4000), [])
    desk.undo()
    desk.undo()
    assert desk.now.plan is desk.day.published
    desk.redo()
    assert desk.now.gain == pytest.approx(4000)
    desk.undo()
    desk.move(A1, -5)
    assert not desk.undone
    with pytest.raises(InputError, match="T2 does not call at AAA"):
        desk.swap(A2, "T2")


def test_an_aircraft_can_give_all_its_legs_away_and_get_them_back():
    desk = desk_for(schedule="A1,HUB,AAA,08:00,09:00,S,T1\nA2,AAA,HUB,09:40,10:40,S,T1\nB3,HUB,DDD,11:25,12:25,S,T2")
    desk.swap(A1, "T2")
    assert (desk.now.plan.tail, desk.now.faults) == (("T2",) * 3, [])
    desk.swap(A1, "T1")
    assert desk.now.plan.tail == desk.day.published.tail


def test_repair_keeps_the_drop_and_moves_only_what_it_must():
    desk = desk_for()
    desk.move(A1, 40)
    assert (A1, A2) in [fault.legs for fault in desk.now.faults]
    with pytest.raises(InputError, match="breaks a rule"):
        desk.what_if.result(desk.now)
    desk.repair(UNTIL_PROVEN)
    # A2 must wait for its aircraft, and B3 for A2's booked passengers.
    assert (shifts(desk), desk.now.faults) == ([40, 30, 0, 0, 0, 10], [])
    saved = desk.what_if.result(desk.now)
    assert saved.summary["retimed"] == 3
    assert [pin[0] for pin in saved.settings.pinned] == ["A1", "A2"], "a search could not reach these times"


def test_repair_keeps_a_swap_of_tails_and_does_not_just_swap_back():
    desk = desk_for(
        schedule="""
        A1,HUB,AAA,08:00,09:00,S,T1
        A2,AAA,HUB,09:40,10:40,S,T1
        A3,HUB,CCC,12:00,13:00,S,T1
        B1,HUB,BBB,08:10,09:10,S,T2
        B2,BBB,HUB,09:40,10:30,S,T2
        B3,HUB,DDD,11:05,12:05,S,T2"""
    )
    desk.swap(B3, "T1")
    assert "T1 is ready 5 minutes too late" in desk.now.faults[0].text
    desk.repair(UNTIL_PROVEN)
    assert (desk.now.plan.tail[B3], shifts(desk), desk.now.faults) == ("T1", [0, -5, 0, 0, 0, 0], [])


def test_a_locked_leg_stays_and_a_repair_that_needs_it_says_so():
    desk = desk_for()
    desk.lock(A2)
    with pytest.raises(InputError, match="is locked"):
        desk.move(A2, 5)
    desk.move(A1, 40)
    with pytest.raises(NoPlanError, match="unlock a leg"):
        desk.repair(UNTIL_PROVEN)
    desk.lock(A2)
    desk.repair(UNTIL_PROVEN)
    assert not desk.now.faults


def test_other_sales_price_the_same_steps_again():
    desk = desk_for()
    desk.swap(A1, "T2")
    desk.price_with(WhatIf(sales_at(desk.day, 0), ReoptimizeSettings(dbd=0)))
    assert (desk.now.plan.tail[A1], desk.now.gain) == ("T2", pytest.approx(0)), "nobody is still to come on day 0"


def test_with_passengers_who_choose_the_board_and_its_saved_run_agree_with_a_fresh_pricing(workshop):
    day, settings = day_of(workshop), ReoptimizeSettings(passengers="choice")
    sales = sales_at(day, 21, passengers="choice")
    desk = Desk(WhatIf(sales, settings), day.published)
    leeway = Leeway(day, desk.now.rules, day.published)
    desk.move(7, max(leeway.moves(7), key=abs))
    gain = price(sales, desk.now.plan).profit - price(sales, day.published).profit
    assert abs(gain) > 1 and desk.now.gain == pytest.approx(gain, abs=0.01)
    assert desk.what_if.result(desk.now).summary["choice_gain"] == pytest.approx(gain, abs=0.01)


def test_the_view_marks_broken_legs_and_describes_the_selected_one():
    desk = desk_for()
    desk.move(A2, 30)
    view = json.loads(json.dumps(board_view(desk, A2)))
    assert [leg["look"] for leg in view["legs"]] == ["published", "broken", *["published"] * 3, "broken"]
    assert (view["verdict"], view["legs"][A1]["load"]) == ("1 broken rule", 100)
    assert view["details"]["moves"] == list(range(-40, -5, 5))
    assert view["details"]["outbound"] == [{"leg": B3, "name": "B3 HUB-DDD", "about": "15 min, 4 pax", "broken": True}]
    facts = dict(board_view(desk, A1)["details"]["facts"])
    assert (facts["Booked"], facts["Spill"], facts["Profit"]) == ("0", "40 passengers", "5,000 USD")


def test_a_shortage_of_aircraft_marks_the_last_drop_and_not_earlier_legal_ones():
    desk = desk_for()
    desk.swap(A1, "T2")
    desk.move(A2, 30)
    assert "must start with 2 L" in desk.faults[-1].text
    assert {leg for fault in desk.faults for leg in fault.legs} == {A2, B3}


def strict_case(seed):
    """A random case with hours, stands, a rolling limit, a crew and a leg's own limits."""
    tables = random_tables(seed, aircraft=3)
    header, *legs = tables["schedule"].splitlines()
    hub = {"min_connect": 35, "max_arrivals": 1, "stands": 2 + seed % 2, "opens": "06:30", "closes": "00:30"}
    return make_case(
        **tables
        | {
            "schedule": "\n".join([f"{header},latest_shift,locked", f"{legs[0]},20,", f"{legs[1]},,type", *legs[2:]]),
            "airports": airports(**hub, maintenance="yes" * (seed % 4 == 0)),
            "limits": "airport,movement,minutes,limit,every\nHUB,total,30,3,10",
            "crew": f"P,F11,{legs[2].split(',')[1]},30\nP,F22,HUB,30",
        }
    )


def assert_leeway_agrees_with_the_rule_check(day, rules, plan, legs, moves):
    def is_legal(tried):
        return not broken_rules(day, replace(rules, shifts=tuple(day.shift(tried).tolist())), tried)

    assert is_legal(plan)
    leeway, swaps = Leeway(day, rules, plan), Swaps(day, plan)
    for leg in legs:
        shown = leeway.moves(leg)
        # A mistake would be at the edges of what is shown as legal.
        edges = [pair for pair in pairwise(MOVES.tolist()) if (pair[0] in shown) != (pair[1] in shown)]
        tried = sorted({*moves, *chain(*edges)})
        assert [m for m in tried if m in shown] == [m for m in tried if is_legal(moved(plan, leg, m))], day.name(leg)
        offered = [swap for tail in swaps.routes if (swap := swaps.onto(leg, tail))]
        assert leeway.swaps(leg) == [swap.tail for swap in offered if is_legal(swap.made(plan))], day.name(leg)


@pytest.mark.parametrize("seed", range(8))
def test_where_a_leg_can_go_agrees_with_the_rule_check(seed):
    day = day_of(strict_case(seed))
    rules = rules_of(sales_at(day, 21), ReoptimizeSettings())
    # From a plan with a leg already moved, which takes up room that the published day has.
    plan = moved(day.published, 3, max(Leeway(day, rules, day.published).moves(3)))
    assert_leeway_agrees_with_the_rule_check(day, rules, plan, range(day.size), MOVES[::16].tolist())


def test_a_swap_that_leaves_two_types_at_each_others_airports_is_not_offered():
    desk = desk_for()
    leeway = Leeway(desk.day, desk.now.rules, desk.now.plan)
    assert (leeway.swaps(A1), leeway.swaps(B3)) == (["T2"], [])
    desk.swap(B3, "T1")
    assert "ends the day with" in desk.faults[0].text


def test_where_a_leg_can_go_agrees_with_the_rule_check_on_a_whole_day(workshop):
    day = day_of(workshop)
    rules = rules_of(sales_at(day, 21), ReoptimizeSettings())
    assert_leeway_agrees_with_the_rule_check(day, rules, day.published, range(0, day.size, 7), [0])
