"""The re-timing model in which wider gaps between legs are worth something."""

from typing import NamedTuple

import numpy as np

from ..case.arrays import Floats, Ints
from ..network.day import Day
from ..rules.book import Rules
from ..solve.columns import Columns, Values
from ..solve.rows import stating
from .schedule import ScheduleModel

LEAST_MOVE_COST = 0.01
"""In the objective's own unit. It keeps legs from moving for nothing."""


class Gaps(NamedTuple):
    """Each entry is `worth` so much if `second` moves `more` minutes or more beyond `first`."""

    first: Ints
    second: Ints
    more: Ints
    worth: Floats


def gaps_held(model: ScheduleModel, first: Ints, second: Ints, more: Ints) -> Columns:
    """For each entry, a variable that can be 1 only if `second` moves `more` minutes or more beyond `first`."""
    held = model.model.held = Columns(len(first))
    each = np.arange(len(first))
    model.model.gap_held = model.choices.only_with_gap(held, each, np.ones(len(each)), first, second, more)
    return held


def move_costs(model: ScheduleModel, change_cost: float = 0.0) -> Values:
    return model.per_copy(-max(change_cost, LEAST_MOVE_COST) * (model.copies.shift != 0))


def gap_model(day: Day, rules: Rules, gaps: Gaps, change_cost: float) -> ScheduleModel:
    """The most worth in gaps held. Worth is passengers not misconnected (model 2) or not stranded (model 3)."""
    with stating():
        model = ScheduleModel(day, rules)
        worth = Values(gaps_held(model, gaps.first, gaps.second, gaps.more), gaps.worth)
        model.compile([worth, move_costs(model, change_cost)])
    return model
