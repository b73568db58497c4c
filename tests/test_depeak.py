import itertools

import numpy as np
import pytest

from engine import DepeakSettings, InputError, NoPlanError, as_case, depeak, reoptimize
from engine.network.day import day_of
from engine.passengers.pricing import price
from engine.passengers.sales import planning_sales
from engine.planning.depeak import rules_of
from engine.results.hubs import hub_figures
from engine.rules.check import broken_rules

from .builders import airports, make_case, random_tables
from .test_rules import SETTINGS

FOUR_AT_ONCE = "\n".join(f"F{n},{code},HUB,08:00,09:00,S,T{n}" for n, code in enumerate(("AAA", "BBB", "CCC", "DDD")))


@pytest.mark.parametrize("seed", [1, 2, 4, 7])
def test_the_optimum_equals_brute_force(seed):
    case = make_case(**random_tables(seed, 3) | {"airports": airports(min_connect=35, max_connect=50, interval=15)})
    day, settings = day_of(case), DepeakSettings(hubs=("HUB",), limit=1, shifts=(-15, 0, 15), change_cost=0)
    plans = (
        day.with_tails(day.moved(np.array(shift))) for shift in itertools.product(settings.shifts, repeat=day.size)
    )
    best = max(
        price(planning_sales(day), plan).profit
        for plan in plans
        if not broken_rules(day, rules_of(day, settings), plan)
    )
    summary = depeak(case, settings).summary
    assert (summary["plan_profit"], summary["plan_peak"], summary["refleeted"]) == (pytest.approx(best), 1, 0)


def test_the_limit_binds_where_the_published_day_exceeds_it_and_the_plan_can_be_published():
    result = depeak(make_case(schedule=FOUR_AT_ONCE), DepeakSettings(hubs=("hub",), limit=1))
    assert (result.summary["published_peak"], result.summary["plan_peak"], result.summary["retimed"]) == (4, 1, 3)
    adopted = as_case(result)
    assert adopted.schedule["departure"].n_unique() == 4
    assert adopted.airports["max_arrivals"][0] == 1
    assert reoptimize(adopted, SETTINGS).summary["status"] == "optimal"


def test_a_limit_that_cannot_be_met_gives_the_lowest_that_can():
    with pytest.raises(NoPlanError, match="lowest limit that can be met is 2"):
        depeak(make_case(schedule=FOUR_AT_ONCE), DepeakSettings(hubs=("HUB",), limit=1, shifts=(-10, 0, 10)))
    with pytest.raises(NoPlanError, match="lowest limit that can be met is 4"):
        depeak(make_case(schedule=FOUR_AT_ONCE), DepeakSettings(hubs=("HUB",), limit=1, shifts=(0,)))
    with pytest.raises(InputError, match="busiest airports are HUB"):
        depeak(make_case(schedule=FOUR_AT_ONCE), DepeakSettings(hubs=("XYZ",), limit=1))


def test_hub_figures_by_hand():
    schedule = """
        A1,AAA,HUB,08:00,09:00,S,T1
        A2,HUB,BBB,10:00,11:00,S,T1
        B1,CCC,HUB,08:05,09:05,S,T2
        B2,HUB,CCC,14:05,15:05,S,T2
        C1,DDD,HUB,08:55,09:55,S,T3
    """
    day = day_of(
        make_case(
            schedule=schedule, markets="M,AAA,BBB,00:00,23:59,1,economy,1,10\nN,CCC,BBB,00:00,23:59,1,economy,1,40"
        )
    )
    assert hub_figures(price(planning_sales(day), day.published), 0) == pytest.approx(
        {
            "peak_arrivals": 2,
            "peak_departures": 1,
            "gates": 2,
            "mean_connection": 56,
            "mean_turn": 180,
            "connecting": 50,
        }
    )
