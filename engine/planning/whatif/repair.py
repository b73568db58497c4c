"""A legal plan near one that breaks rules, keeping the planner's own changes."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace

import numpy as np

from ...case.arrays import Ints
from ...case.problems import NoPlanError
from ...models.gaps import gaps_held
from ...models.limits import Impossible
from ...models.schedule import ScheduleModel
from ...network.day import Day
from ...network.legs import NO_LIMIT
from ...network.plan import Plan
from ...rules.book import Rules
from ...rules.check import broken_rules
from ...search.tails import with_legal_tails
from ...solve.columns import Values
from ...solve.highs import solve_mip
from ...solve.watch import Watch
from .leeway import STEP, turn_times
from .trials import Trial

SECONDS = 15.0
MOST_CHOICES = 4000
"""Legs times shifts. The planner is waiting, and a larger model takes longer than SECONDS."""
SPARE = range(-15, 16, STEP)
"""The minutes by which a leg may stray from where it is published, stands or is pushed to."""
# What the repair avoids, against 1 for each leg that gets another time or type.
MINUTE_COST = 0.02
TURN_COST = 1.5
"""Of each turn given up; two aircraft that trade places give up two."""
OWN_TURN_COST = 1000.0


@dataclass(frozen=True)
class Kept:
    """The planner's own changes: the `legs` keep their time and type, and those `swapped` their aircraft too."""

    legs: Collection[int]
    swapped: Collection[int]


def repaired(trial: Trial, kept: Kept, watch: Watch) -> Plan:
    """It frees the routes that the faults touch; and if that is not enough, also those that pass closest by."""
    day, plan = trial.accounts.sales.day, trial.plan
    held, shift = {*kept.legs, *trial.rules.pinned}, day.shift(plan)
    if own := [fault for fault in trial.faults if fault.leg in held]:
        raise NoPlanError(f"No change to other legs can repair this: {own[0].text}")
    push = _knock_on(day, trial.rules, plan, held)
    touched = sorted({*np.flatnonzero(push).tolist(), *(leg for fault in trial.faults for leg in fault.legs)})
    strays = {minutes + spare for minutes in (0, *(shift + push)[touched].tolist()) for spare in SPARE}
    shifts = tuple({*strays, *trial.rules.shifts})
    most = MOST_CHOICES // len(shifts)
    if len(touched) > most:
        raise NoPlanError(f"This knocks on to {len(touched)} legs, too many to repair here. Try a smaller move.")
    for near in _neighborhoods(day, plan, touched, push, most):
        fixed = set(range(day.size)) - (near - held)
        pinned = {leg: (int(shift[leg]), int(plan.aircraft_type[leg])) for leg in fixed}
        found = _nearest(day, replace(trial.rules, shifts=shifts, pinned=pinned), plan, kept, watch)
        if found and all(found.tail[leg] == plan.tail[leg] for leg in kept.swapped):
            return found
        if not watch.left:
            raise NoPlanError(f"No repair was found in {watch.seconds:g} seconds. Try a smaller move.")
    raise NoPlanError("No repair was found among the flights nearby that keeps your change. Undo, or unlock a leg.")


def _knock_on(day: Day, rules: Rules, plan: Plan, held: Collection[int]) -> Ints:
    """How far each leg is pushed, later or earlier, if every turn and protected connection is to hold."""
    gaps = [gap[:3] for gap in (*turn_times(day, plan), *rules.connections)]
    first, second, needed = np.array(gaps, dtype=int).reshape(-1, 3).T
    slack = (plan.departure[second] - plan.arrival[first] - needed) // STEP * STEP
    free = ~np.isin(np.arange(day.size), list(held))

    def pushed(pushing: Ints, giving_way: Ints) -> Ints:
        minutes = np.zeros(day.size, dtype=int)
        for _ in range(day.size):
            further = minutes.copy()
            np.maximum.at(further, giving_way, (minutes[pushing] - slack) * free[giving_way])
            if np.array_equal(further, minutes):
                break
            minutes = further
        return minutes

    later, earlier = pushed(first, second), pushed(second, first)
    return np.where(later > 0, later, -earlier)


def _neighborhoods(day: Day, plan: Plan, touched: list[int], push: Ints, most: int) -> Iterator[set[int]]:
    """The touched legs' routes; then, up to `most` legs, the routes at the same airports nearest in time."""
    routes = plan.rotations().values()
    airports, times = np.append(day.origin, day.destination), np.append(plan.departure + push, plan.arrival + push)
    moves = [*touched, *(day.size + leg for leg in touched)]
    # For each leg, the fewest minutes between either of its ends and a touched leg's at the same airport.
    between = np.where(airports[:, None] == airports[moves], abs(times[:, None] - times[moves]), NO_LIMIT)
    apart = between.min(axis=1, initial=NO_LIMIT).reshape(2, -1).min(axis=0)
    own = [leg for route in routes if set(route) & set(touched) for leg in route]
    others = [leg for route in sorted(routes, key=lambda route: apart[route].min()) for leg in route]
    ranked = list(dict.fromkeys([*touched, *own, *others]))
    for size in sorted({min(len(own), most), min(day.size, most)}):
        yield set(ranked[:size])


def _nearest(day: Day, rules: Rules, like: Plan, kept: Kept, watch: Watch) -> Plan | None:
    try:
        model = ScheduleModel(day, rules)
    except Impossible:
        return None
    minutes = abs(model.copies.shift - day.shift(like)[model.copies.leg])
    changes = model.per_copy(-1.0 * model.changes_from(like) - MINUTE_COST * minutes)
    matrix = model.compile([changes, _turns_kept(model, like, kept)])
    outcome = watch.run(lambda: solve_mip(matrix, watch.keeping(0.2)))
    if outcome is None or outcome.x is None:
        return None
    times = model.plan(outcome.x)
    plan = day.with_tails(times, like)
    return with_legal_tails(day, rules, times) if broken_rules(day, rules, plan) else plan


def _turns_kept(model: ScheduleModel, like: Plan, kept: Kept) -> Values:
    """A reward for each of the plan's turns that stays long enough, and a large one for those onto a swapped leg."""
    published, turns = model.day.published, [turn[:3] for turn in turn_times(model.day, like)]
    first, second, needed = np.array(turns, dtype=int).reshape(-1, 3).T
    held = gaps_held(model, first, second, needed - (published.departure[second] - published.arrival[first]))
    rewards = np.where(np.isin(second, list(kept.swapped)), OWN_TURN_COST, TURN_COST)
    return Values(held, rewards)
