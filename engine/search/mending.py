"""Putting right what an earlier plan broke for booked passengers and crews, where this run protects them."""

import numpy as np

from ..models.gaps import gaps_held
from ..models.limits import Impossible
from ..models.schedule import ScheduleModel
from ..network.day import Day
from ..network.plan import Plan
from ..rules.book import Rules, held_to
from ..rules.connections import connection_time
from ..solve.columns import Values
from ..solve.highs import solve_mip
from ..solve.watch import Watch
from .tails import with_legal_tails

SHARE_OF_TIME = 0.25
CHANGE_WEIGHT = 0.001
"""Against 1 for each fault mended, so that mending comes first and moves few legs."""


def mend(day: Day, rules: Rules, watch: Watch) -> tuple[Rules, list[Plan]]:
    """Rules that keep mended all that can be, and a start that meets them. With nothing to mend: the rules, and none.

    What the shifts cannot mend stays no worse than it is, and the result's checks list it as broken.
    """
    published, owed = day.published, held_to(day, rules, day.original)
    broken = [gap for gap in owed.connections if connection_time(published, gap) < gap.minutes]
    seats = np.zeros(day.size) if owed.seats_needed is None else owed.seats_needed
    oversold = day.seats[published.aircraft_type] < seats
    if not broken and not oversold.any():
        return rules, []
    watch.report({"stage": "Mending what the earlier plan broke"})
    try:
        model = ScheduleModel(day, rules)
    except Impossible:
        return rules, []
    first, second, minutes = np.array([gap[:3] for gap in broken], dtype=int).reshape(-1, 3).T
    held = gaps_held(model, first, second, minutes - (published.departure[second] - published.arrival[first]))
    copies = model.copies
    seated = oversold[copies.leg] & (day.seats[copies.aircraft_type] >= seats[copies.leg])
    worth = model.per_copy(seated - CHANGE_WEIGHT * model.changes_from(published))
    matrix = model.compile([Values(held, np.ones(held.size)), worth])
    turn = watch.within(watch.left * SHARE_OF_TIME)
    outcome = turn.run(lambda: solve_mip(matrix, turn, mip_abs_gap=0.5))
    if outcome is None or outcome.x is None or matrix.objective(outcome.x) <= 0:
        return rules, []
    plan = with_legal_tails(day, rules, model.plan(outcome.x))
    return (held_to(day, rules, plan), [plan]) if plan else (rules, [])
