"""A first plan within a limit, found without passengers; and the lowest limit that has one."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...case.problems import NoPlanError
from ...network.plan import Plan
from ...results.hubs import banks, interval_at
from ...results.words import listed
from ...search.first_plan import nearest_plan
from ...solve.watch import Watch
from .question import Question

SHARE_PER_TRY = 0.6
"""Of the time left, so that a try that fails leaves some for the next."""
SMALLEST_USUAL_STEP = 5


class Lowest(NamedTuple):
    """The flattest plan found, and whether it is proven that none is flatter."""

    plan: Plan
    proven: bool


def first_plan(question: Question, limit: int, start: Plan, watch: Watch) -> Plan:
    """`start`, or the nearest plan within the limit. Raises NoPlanError, with the lowest limit, if there is none."""
    watch.report({"stage": "Finding a schedule within the limit"})
    plan, impossible = plan_within(question, limit, start, watch)
    if plan:
        return plan
    lowest = lowest_plan(question, start, watch, impossible=limit if impossible else 0)
    if (reached := question.peak(lowest.plan)) <= limit:
        return lowest.plan
    asked = f"A limit of {limit} at {listed(question.hub_names)}"
    if not impossible and not lowest.proven:
        raise NoPlanError(
            f"{asked} was not reached in the time; the lowest found is {reached}. Allow more time, or raise the limit."
        )
    known = "that can be met" if lowest.proven else "found in the time"
    counts_finely = (question.settings.interval or SMALLEST_USUAL_STEP) < SMALLEST_USUAL_STEP
    raise NoPlanError(
        f"{asked} cannot be met with these shifts and no extra aircraft. The lowest limit {known} is {reached}. "
        f"Raise the limit, or {'use a smaller step' if counts_finely else 'widen the window'}."
    )


def lowest_plan(question: Question, start: Plan, watch: Watch, impossible: int = 0) -> Lowest:
    """By bisection between a limit that is `impossible` and the peak of `start`."""
    watch.report({"stage": "Finding the lowest limit that can be met"})
    best = start
    impossible = failed = max(impossible, flattest(question) - 1)
    while failed + 1 < question.peak(best) and watch.left:
        limit = (failed + question.peak(best)) // 2
        plan, proven = plan_within(question, limit, start, watch)
        if plan:
            best = plan
        else:
            failed, impossible = limit, limit if proven else impossible
    return Lowest(best, question.peak(best) == impossible + 1)


def plan_within(question: Question, limit: int, like: Plan, watch: Watch) -> tuple[Plan | None, bool]:
    """The plan, if one was found; and if not, whether it is proven that none exists."""
    if question.peak(like) <= limit:
        return like, False
    if limit < flattest(question):
        return None, True
    day, rules = question.day, question.rules(limit)
    # Keeping the types is far easier to solve, and is nearly always enough.
    plan, proven = nearest_plan(
        day, replace(rules, families=frozenset()), like, watch.within(watch.left * SHARE_PER_TRY)
    )
    if proven and rules.families:
        return nearest_plan(day, rules, like, watch.within(watch.left * SHARE_PER_TRY))
    return plan, proven


def flattest(question: Question) -> int:
    """No lower limit can be met: the movements of some stretch would not fit into all the intervals they can reach."""
    day, settings, lowest = question.day, question.settings, 1
    for hub in question.hubs:
        minutes = interval_at(day, hub, settings.interval)
        # One more where the day's last interval is cut short.
        reach = sum(-(-abs(pick(0, 0, *settings.shifts)) // minutes) for pick in (min, max)) + bool(1440 % minutes)
        for counts in banks(day, day.published, hub, minutes).drop("minute"):
            so_far = np.append(0, counts.to_numpy().cumsum())
            for length in range(1, len(so_far)):
                busiest = (so_far[length:] - so_far[:-length]).max()
                lowest = max(lowest, -(-busiest // (length + reach)))
    return int(lowest)
