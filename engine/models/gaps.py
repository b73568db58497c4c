"""Re-timing models in which wider gaps between legs are worth something."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from pyomo.common.gc_manager import PauseGC

from ..case.arrays import Floats, Ints
from ..network.day import Day
from ..rules.book import Rules
from ..solve.matrix import Term, constraints, total, variables
from .schedule import ScheduleModel

MOVE_COST = 0.01
"""In the objective's own unit. It keeps legs from moving for nothing."""


def gaps_held(model: ScheduleModel, first: Ints, second: Ints, more: Ints) -> list[Any]:
    """For each entry, a variable that can be 1 only if `second` moves `more` minutes or more beyond `first`."""
    held, rows = variables(model.model, "held", len(first)), []
    for n, a, b in model.choices.gap_breaks(first, second, more):
        terms, fixed = model.choices.difference(a, b)
        rows.append(total([(1, held[n]), *terms]) <= 1 - fixed)
    constraints(model.model, "gap_held", rows)
    return held


def move_costs(model: ScheduleModel) -> list[Term]:
    return model.per_copy(-MOVE_COST * (model.copies.shift != 0))


def gap_model(day: Day, rules: Rules, first: Ints, second: Ints, more: Ints, worth: Floats) -> ScheduleModel:
    """The most worth in gaps held: with worth as passengers no longer missing a flight, model 2's re-timing."""
    with PauseGC():
        model = ScheduleModel(day, rules)
        model.compile([*zip(worth.tolist(), gaps_held(model, first, second, more), strict=True), *move_costs(model)])
    return model


def recovery_model(
    day: Day, rules: Rules, needs: Sequence[tuple[float, list[list[tuple[int, int, int]]]]]
) -> ScheduleModel:
    """Model 3. Each need is some passengers and their options; an option is the gaps that it takes."""
    with PauseGC():
        model = ScheduleModel(day, rules)
        gaps = sorted({gap for _, options in needs for option in options for gap in option})
        held = dict(zip(gaps, gaps_held(model, *np.array(gaps, dtype=int).reshape(-1, 3).T), strict=True))
        every = [(n, option) for n, (_, options) in enumerate(needs) for option in options]
        exists, covered = (variables(model.model, "option", len(every)), variables(model.model, "covered", len(needs)))
        pairs = list(zip(exists, every, strict=True))
        constraints(
            model.model,
            "option_gaps",
            (total([(1, v), (-1, held[gap])]) <= 0 for v, (_, option) in pairs for gap in option),
        )
        terms: list[list[Term]] = [[(1, v)] for v in covered]
        for v, (n, _) in pairs:
            terms[n].append((-1, v))
        constraints(model.model, "has_option", (total(row) <= 0 for row in terms))
        model.compile(
            [*((passengers, v) for (passengers, _), v in zip(needs, covered, strict=True)), *move_costs(model)]
        )
    return model
