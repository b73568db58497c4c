"""Model 1's re-timing: the least propagated delay over every fitted day, on fixed routes."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from ..case.arrays import Floats
from ..network.day import Day
from ..rules.book import Rules
from ..solve.matrix import Term, constraints, total, variables
from ..solve.rows import stating
from .gaps import move_costs
from .schedule import ScheduleModel

Link = tuple[int, int, int]
"""A leg, one that waits for its aircraft or crew, and the slack between them at the published times."""


def propagation_model(
    day: Day, rules: Rules, links: Sequence[Link], own: Floats, weight: Floats, change_cost: float
) -> ScheduleModel:
    """`own` is each leg's independent delay by day. `links` are in the order flown; the rules must keep the turns."""
    with stating():
        model = ScheduleModel(day, rules)
        shift, tightest = _shifts(model), _tightest_slacks(model, links)
        # Most links pass nothing on, on most days, even at their tightest; those get no variable.
        most, passing = np.zeros_like(own), []
        for (first, second, _), slack in zip(links, tightest, strict=True):
            brought = np.maximum(most[first] + own[first], 0) - slack
            most[second] = np.maximum(most[second], brought)
            passing.append(np.flatnonzero(brought > 0).tolist())
        legs, days = (index.tolist() for index in np.nonzero(most))
        inherits = variables(model.model, "inherited", len(legs), 0, most[legs, days].tolist())
        inherited = dict(zip(zip(legs, days, strict=True), inherits, strict=True))

        def rows() -> Iterator[Any]:
            for (first, second, slack), least_slack, on_days in zip(links, tightest, passing, strict=True):
                for n in on_days:
                    absorbed: list[Term] = [(1, inherited[second, n]), (1, shift[second]), (-1, shift[first])]
                    passed_on: list[Term] = [(-1, inherited[first, n])] if (first, n) in inherited else []
                    yield total([*absorbed, *passed_on]) >= own[first, n] - slack
                    if least_slack < 0 and own[first, n] < 0:
                        # An early arrival does not make up for time that a crew lacks.
                        yield total(absorbed) >= -slack

        constraints(model.model, "propagation", rows())
        model.compile([*zip((-weight[days]).tolist(), inherits, strict=True), *move_costs(model, change_cost)])
    return model


def _shifts(model: ScheduleModel) -> list[Any]:
    """For each leg, a variable that equals its shift."""
    choices, earliest = model.choices, model.copies.earliest
    shift = variables(model.model, "shift", model.day.size, earliest, model.copies.latest)
    steps: list[list[Term]] = [[(-1, v)] for v in shift]
    below = earliest.copy()
    for leg, reached, later in zip(
        choices.later_leg.tolist(), choices.later_shift.tolist(), choices.later, strict=True
    ):
        steps[leg].append((int(reached - below[leg]), later))
        below[leg] = reached
    rows = (total(terms) == -int(least) for terms, least in zip(steps, earliest, strict=True))
    constraints(model.model, "shift_is", rows)
    return shift


def _tightest_slacks(model: ScheduleModel, links: Sequence[Link]) -> list[int]:
    """The least slack that the shifts and the protected connections leave in each link."""
    earliest, latest = model.copies.earliest, model.copies.latest
    protected = {(connection.first, connection.second) for connection in model.rules.connections}
    slacks = []
    for first, second, slack in links:
        squeezed = slack + earliest[second] - latest[first]
        slacks.append(max(squeezed, min(slack, 0)) if (first, second) in protected else squeezed)
    return slacks
