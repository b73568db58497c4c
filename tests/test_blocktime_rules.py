"""Block times under the rule book. Without history, 95% on time takes 74 minutes on a leg published with 60."""

import itertools
from dataclasses import replace

import numpy as np
import pytest

from engine import BlocktimeSettings, NoPlanError, as_case, blocktime
from engine.planning.blocktime import lengths
from engine.planning.blocktime.blocks import levels_of
from engine.rules.check import broken_rules
from engine.solve.watch import Watch

from .builders import HEADERS, airports, make_case, random_tables

SETTINGS = BlocktimeSettings(on_time=0.95, window=20)
OWN_COLUMNS = f"{HEADERS['schedule']},locked,earliest_shift,latest_shift"
IN, OUT = "IN,AAA,HUB,08:00,09:00,L,T1", "OUT,HUB,BBB,09:30,10:30,L,T2"


def planned(*legs, settings=SETTINGS, **tables):
    result = blocktime(make_case(schedule="\n".join([OWN_COLUMNS, *legs]), **tables), settings)
    return result, result.day.shift(result.plan).tolist(), result.plan.block.tolist()


def statuses(result):
    return dict(result.tables["checks"].select("rule", "status").rows())


def test_a_locked_leg_keeps_both_ends_and_is_named():
    result, shifts, blocks = planned(f"{IN},time", OUT)
    assert (shifts, blocks) == ([0, 0], [60, 74])
    assert result.tables["below_level"].select("flight", "minutes_short", "held_by").rows() == [
        ("IN", 14, "its locked time")
    ]
    assert "keep 1 leg below the on-time level: IN AAA-HUB" in result.headline
    with pytest.raises(NoPlanError, match="its locked time"):
        planned(f"{IN},time", OUT, settings=replace(SETTINGS, every_leg=True))
    assert planned(f"{IN},time", settings=replace(SETTINGS, on_time=0.5, cut_blocks=True))[2] == [60]


def test_a_leg_leaves_earlier_to_land_within_hours_as_far_as_its_own_limit_allows():
    closing = airports(closes="09:04")
    assert planned(IN, airports=closing)[1:] == ([-10], [74])
    with pytest.raises(NoPlanError, match=r"closing time .* at HUB \(IN lacks 5 minutes\)"):
        planned(f"{IN},,-5", airports=closing)


def test_own_limits_count_from_the_original():
    first = planned(f"{IN},,-10", airports=airports(closes="09:04"))[0]
    with pytest.raises(NoPlanError, match="closing time"):
        blocktime(as_case(first), replace(SETTINGS, on_time=0.97))


def test_no_block_time_is_beyond_the_range():
    fleet = f"{HEADERS['fleet']},max_block\nL,F,100,30,0,0,70"
    with pytest.raises(NoPlanError, match=r"the range of the L \(IN lacks 4 minutes\)"):
        planned(IN, fleet=fleet)


@pytest.mark.parametrize(
    "tables",
    [
        {"airports": airports(max_arrivals=1)},
        {"limits": "airport,movement,minutes,limit,every\nHUB,total,10,1,5"},
    ],
)
@pytest.mark.parametrize("by_neighborhoods", [False, True])
def test_a_later_arrival_does_not_crowd_the_airport(tables, by_neighborhoods, monkeypatch):
    monkeypatch.setattr(lengths, "MOST_STEPS", 0 if by_neighborhoods else 1000)
    legs = IN, "HELD,BBB,HUB,08:15,09:15,L,T2,time"
    assert planned(*legs)[1:] == ([0, 0], [74, 60])
    assert planned(*legs, **tables)[1:] == ([-5, 0], [74, 60])


def test_a_departure_is_not_held_on_a_stand_that_the_next_arrival_needs():
    costly_to_move = f"{OWN_COLUMNS},shift_penalty\n{IN},,,,100"
    schedule = f"{costly_to_move}\nBACK,HUB,AAA,09:30,10:30,L,T1\nNEXT,BBB,HUB,08:35,09:35,L,T2,time"
    for stands, shifts in ((2, [0, 14, 0]), (1, [-9, 5, 0])):
        result = blocktime(make_case(schedule=schedule, airports=airports(stands=stands)), SETTINGS)
        assert result.day.shift(result.plan).tolist() == shifts


def test_a_red_eye_is_back_for_the_next_published_morning():
    legs = "DAWN,HUB,AAA,06:00,07:00,L,T1", "NIGHT,AAA,HUB,04:30+1,05:30+1,L,T1,,0"
    # Leaving later every morning would do if the plan followed itself, but tomorrow may be a published day.
    with pytest.raises(NoPlanError, match="NIGHT lacks 14 minutes"):
        planned(*legs)
    assert planned(legs[0], legs[1][:-3])[1:] == ([0, -14], [74, 74])


@pytest.mark.parametrize(
    ("protect", "rule", "tables"),
    [
        ("protect_crew", "Crew connections", {"crew": "P,IN,AAA,\nP,OUT,HUB,"}),
        ("protect_bookings", "Booked connections", {"bookings": "AAA,IN OUT,5,100,30"}),
    ],
)
def test_what_is_not_protected_is_listed_and_a_later_run_mends_it(protect, rule, tables):
    careless, shifts, _ = planned(IN, OUT, **tables)
    assert shifts == [0, 0]
    assert statuses(careless)[rule] == "broken"
    assert "16 minutes from IN AAA-HUB to OUT HUB-BBB" in careless.tables["faults"]["fault"].item()
    careful = replace(SETTINGS, **{protect: True})
    for result in (planned(IN, OUT, settings=careful, **tables)[0], blocktime(as_case(careless), careful)):
        assert statuses(result)[rule] == "holds"
        assert result.plan.departure[1] - result.plan.arrival[0] == 25


def test_a_few_legs_held_back_are_named_if_the_day_as_a_whole_reaches_the_level():
    tight = f"{IN},,0", "BACK,HUB,AAA,09:30,10:30,L,T1,,,0"
    demanding = f"{HEADERS['schedule']},locked,earliest_shift,latest_shift,on_time_level"
    case = make_case(schedule="\n".join([demanding, f"{tight[0]},,0.88", tight[1]]))
    result = blocktime(case, replace(SETTINGS, on_time=0.7))
    assert result.tables["below_level"]["held_by"].to_list() == ["the turn from IN AAA-HUB to BACK HUB-AAA"]


@pytest.mark.parametrize("seed", range(6))
def test_as_many_minutes_fit_as_brute_force_finds(seed):
    """Two aircraft at a crowded hub. The solver-free check judges every way to give the inbound legs time."""
    tables = random_tables(seed) | {"airports": airports(max_arrivals=1, max_departures=1, stands=1 + seed % 2)}
    levels = levels_of(make_case(**tables), BlocktimeSettings(on_time=0.9, window=2, protect_bookings=True))
    day, rules = levels.day, levels.lengths.rules
    wanted = levels.lengths.wanted_today(0.9) - day.published.block
    found = levels.lengths.blocks(0.9, Watch(60)).plan
    assert not broken_rules(day, rules, found)
    added = np.minimum(found.block - day.published.block, wanted)
    for leg in np.flatnonzero(added < wanted):
        one_more = found.block - day.published.block + (np.arange(day.size) == leg)
        for shift in itertools.product((-2, 0, 2), repeat=day.size):
            assert broken_rules(day, rules, levels.plan(one_more, np.array(shift)))
