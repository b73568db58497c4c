"""Starting from an earlier plan that the new settings do not allow."""

from dataclasses import replace

import numpy as np
import pytest

from engine import ReoptimizeSettings, reoptimize
from engine.network.day import day_of
from engine.passengers.sales import sales_at
from engine.planning.packages import part_that_fits
from engine.planning.reoptimize import rules_of
from engine.rules.check import broken_rules
from engine.solve.watch import Watch

from .builders import make_case
from .test_rules import SETTINGS, near_miss

TWO_AIRCRAFT = """
    A1,AAA,HUB,08:00,09:00,S,T1
    A2,HUB,AAA,09:30,10:30,S,T1
    B1,BBB,HUB,14:00,15:00,S,T2
    B2,HUB,BBB,18:00,19:00,S,T2
"""


def shifts_kept(moves, **settings):
    day = day_of(make_case(schedule=TWO_AIRCRAFT))
    rules = rules_of(sales_at(day, 21), replace(SETTINGS, **settings))
    part = part_that_fits(day, rules, day.moved(np.array(moves)))
    return part and day.shift(part).tolist()


def test_a_change_that_no_longer_fits_takes_with_it_only_those_that_need_it():
    assert shifts_kept([10, 15, 10, 15], shifts=(-10, 10)) == [0, 0, 10, 0]


def test_a_lower_limit_on_moves_keeps_as_many_as_it_allows():
    assert shifts_kept([0, 10, 10, 10], max_retimed=2) == [0, 10, 10, 0]


def test_nothing_is_kept_when_no_change_fits():
    assert shifts_kept([10, 10, 10, 10], retime=False) is None


def test_the_part_that_fits_earns_its_gain_before_any_search():
    case = near_miss("\nAPART,CCC,DDD,15:00,16:00,S,T3")
    day, watch = day_of(case), Watch(60)
    watch.stop.set()
    result = reoptimize(case, SETTINGS, [day.moved(np.array([0, 10, 15]))], watch)
    assert day.shift(result.plan).tolist() == [0, 10, 0]
    assert result.summary["gain"] == pytest.approx(10 * 100)
    assert reoptimize(case, SETTINGS, [], watch).summary["gain"] == 0


@pytest.mark.parametrize("change", [{"shifts": (-5, 5)}, {"max_retimed": 3}, {"dbd": 3}])
def test_a_run_stopped_at_once_keeps_a_legal_part_of_the_earlier_plan(workshop, workshop_result, change):
    settings, watch, day = ReoptimizeSettings(**change), Watch(60), day_of(workshop)
    rules = rules_of(sales_at(day, settings.dbd), settings)
    assert broken_rules(day, rules, workshop_result.plan)
    watch.stop.set()
    result = reoptimize(workshop, settings, [workshop_result.plan], watch)
    assert not broken_rules(day, rules, result.plan)
    assert not (day.changed(result.plan) & ~day.changed(workshop_result.plan)).any()
