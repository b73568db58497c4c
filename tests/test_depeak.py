import itertools

import numpy as np
import pytest

from engine import DepeakSettings, InputError, NoPlanError, as_case, depeak, html_report, load_run, reoptimize, save_run
from engine.network.day import day_of
from engine.passengers.pricing import price
from engine.passengers.sales import planning_sales
from engine.planning.depeak import rules_of
from engine.planning.depeak.answer import plan_at, pricing_of
from engine.planning.depeak.candidates import Candidates
from engine.planning.depeak.question import Question
from engine.planning.depeak.searching import catch_up
from engine.results.hubs import hub_figures
from engine.rules.check import broken_rules
from engine.search.best_plan import Found
from engine.solve.watch import Watch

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


# Both arrivals feed C1 with no minute to spare, and C1 is locked. Only half as many come from BBB.
FEEDERS = {
    "schedule": """
        flight,origin,destination,departure,arrival,aircraft_type,tail,locked,earliest_shift
        A1,AAA,HUB,08:00,09:00,S,T1,,0
        B1,BBB,HUB,08:00,09:00,S,T2,,0
        C1,HUB,CCC,09:25,10:25,L,T3,time,
        D1,HUB,DDD,09:15,10:15,L,T4,,
    """,
    "markets": """
        AC,AAA,CCC,00:00,23:59,1,economy,100,20
        BC,BBB,CCC,00:00,23:59,1,economy,100,10
        AD,AAA,DDD,00:00,23:59,1,economy,100,7
    """,
}


def feeders(limit, **settings):
    return depeak(make_case(**FEEDERS), DepeakSettings(hubs=("HUB",), limit=limit, change_cost=1, **settings))


def test_the_limit_gets_no_credit_for_what_retiming_earns_anyway():
    # Moving D1 later wins AD's 700 with or without a limit. The limit moves B1, which loses BC's 1,000.
    result = feeders(1)
    figures = [result.summary[name] for name in ("gain", "free_gain", "limit_cost", "new_market_gain", "mix_gain")]
    assert figures == pytest.approx([-300, 700, 1000, 700, -300])
    assert "costs 1,000 USD a day" in result.headline
    assert "not priced" in result.headline
    assert result.tables["market_changes"].row(0)[:3] == ("BBB", "CCC", pytest.approx(-1000))
    assert result.tables["business_case"]["gain"].to_list() == pytest.approx([-1000, 0, 0])
    assert dict(result.tables["range"].select("assumption", "limit_cost").rows())["Demand is 10% lower"] == 900
    assert feeders(2).summary["limit_cost"] == 0


def test_passengers_who_choose_set_the_gain():
    summary = feeders(1, passengers="choice").summary
    assert summary["gain"] == summary["choice_gain"] != summary["mix_gain"]
    assert summary["limit_cost"] == pytest.approx(summary["free_gain"] - summary["gain"])


def test_a_plan_found_within_the_limit_also_answers_for_no_limit():
    """As when the search with no limit has run out of time."""
    result = feeders(2)
    question = Question.of(result.day, result.settings)
    candidates = Candidates(question, pricing_of(question), [result.day.published], [result.plan])
    assert candidates.free.plan is result.plan
    assert candidates.compared(candidates.within(2)).limit_cost == 0


def test_the_search_with_no_limit_goes_on_from_a_limit_that_has_overtaken_it():
    result = feeders(2)
    question, published = Question.of(result.day, result.settings), result.day.published
    behind = [(None, Found(result.day.with_tails(result.day.moved(np.array([30, 0, 0, 0]))))), (2, Found(published))]
    pricing = pricing_of(question)
    [(limit, found)] = catch_up(question, behind, pricing, Watch(600))
    assert (limit, pricing.price(found.plan).profit - pricing.static.profit) == (None, pytest.approx(700))
    assert catch_up(question, [(None, found), *behind], pricing, Watch(600)) == []


def test_the_lowest_limit_is_found_and_proven():
    settings = DepeakSettings(hubs=("HUB",), limit="lowest", shifts=(-10, 0, 10))
    summary = depeak(make_case(schedule=FOUR_AT_ONCE), settings).summary
    assert (summary["limit"], summary["plan_peak"], summary["lowest_proven"]) == (2, 2, True)


def test_a_limit_can_count_in_single_minutes():
    settings = DepeakSettings(hubs=("HUB",), limit=1, interval=1, shifts=(0, 1, 2, 3))
    result = depeak(make_case(schedule=FOUR_AT_ONCE), settings)
    assert sorted(result.day.shift(result.plan)) == [0, 1, 2, 3]
    assert "from 4 to 1 arrivals or departures per minute" in result.headline


@pytest.mark.parametrize(("queue_cost", "verdict"), [(250, "Recommended with caution"), (100, "Not recommended")])
def test_the_curve_marks_its_best_point_and_each_opens_with_the_same_figures(queue_cost, verdict, tmp_path):
    save_run(feeders("curve", queue_cost=queue_cost, runway_capacity=12), tmp_path / "run")
    curve = load_run(tmp_path / "run")
    # The limit costs 1,000 and ends one wait of 5 minutes.
    assert curve.tables["curve"].select("limit", "limit_cost").rows() == [(None, 0), (1, pytest.approx(1000))]
    assert curve.summary["limit"] == 1
    for point in curve.tables["curve"].to_dicts():
        opened = plan_at(curve, point["limit"]).summary
        assert [opened[name] for name in ("gain", "limit_cost", "net")] == [
            point["gain"],
            point["limit_cost"],
            point["net"],
        ]
    report = html_report(curve)
    assert report.index(verdict) < report.index("under other assumptions") < report.index("What each limit costs")
    with pytest.raises(InputError, match="no point at a limit of 7"):
        plan_at(curve, 7)


def test_history_adds_punctuality_and_missed_connections():
    history = "\n".join(f"2026-06-01,{leg}" for leg in ("A1,AAA,0", "B1,BBB,20", "C1,HUB,0", "D1,HUB,0"))
    result = depeak(make_case(**FEEDERS, history=history), DepeakSettings(hubs=("HUB",), limit=1, shifts=(0, 10)))
    on_time, _, missed = result.tables["punctuality"].select("published", "plan").rows()
    # Only B1 is late. Its 10 passengers miss C1 today; the plan moves B1 and no longer sells them the trip.
    assert (on_time, missed) == ((75, 75), pytest.approx((10, 0)))
