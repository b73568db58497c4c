"""Model 1's re-timing: the least propagated delay over every fitted day, on fixed routes."""

from collections.abc import Sequence

import numpy as np

from ..case.arrays import Flags, Floats, Ints
from ..network.day import Day
from ..rules.book import Rules
from ..solve.columns import Columns, Values
from ..solve.rows import Rows, Terms, stating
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
        _add_shifts(model)
        first, second, slack = np.array(links, dtype=int).reshape(-1, 3).T
        tightest = _tightest_slacks(model, first, second, slack)
        # Most links pass nothing on, on most days, even at their tightest; those get no variable and no row.
        most, passes = _most_inherited(first, second, tightest, own)
        legs, days = np.nonzero(most)
        inherited = model.model.inherited = Columns(len(legs), 0, most[legs, days])
        cell = np.full(own.shape, -1)
        cell[legs, days] = np.arange(len(legs))

        link, n = np.nonzero(passes)
        a, b = first[link], second[link]
        model.model.propagation = _inherits(model, a, b, cell[a, n], cell[b, n], own[a, n] - slack[link])
        # An early arrival does not make up for time that a crew lacks.
        link, n = np.nonzero((tightest < 0)[:, None] & (own[first] < 0))
        a, b = first[link], second[link]
        model.model.crew_lacks_time = _inherits(model, a, b, np.full(len(a), -1), cell[b, n], -slack[link])
        model.compile([Values(inherited, -weight[days]), move_costs(model, change_cost)])
    return model


def _add_shifts(model: ScheduleModel) -> None:
    """For each leg, a variable that equals its shift: its earliest, and a step for each `later` that is set."""
    copies, legs, reached = model.copies, model.later_leg, model.later_shift
    model.model.shift = Columns(model.day.size, copies.earliest, copies.latest)
    below = np.where(legs == np.append(-1, legs[:-1]), np.roll(reached, 1), copies.earliest[legs])
    each = np.arange(model.day.size)
    terms = [
        Terms(each, 1, model.model.shift, each),
        Terms(legs, below - reached, model.model.later, np.arange(len(legs))),
    ]
    model.model.shift_is = Rows(terms, copies.earliest, exactly=True)


def _tightest_slacks(model: ScheduleModel, first: Ints, second: Ints, slack: Ints) -> Ints:
    """The least slack that the shifts and the protected connections leave in each link."""
    kept = {(connection.first, connection.second) for connection in model.rules.connections}
    protected = np.array([pair in kept for pair in zip(first.tolist(), second.tolist(), strict=True)], dtype=bool)
    squeezed = slack + model.copies.earliest[second] - model.copies.latest[first]
    return np.where(protected, np.maximum(squeezed, np.minimum(slack, 0)), squeezed)


def _most_inherited(first: Ints, second: Ints, slack: Ints, own: Floats) -> tuple[Floats, Flags]:
    """With these slacks: what each leg inherits on each day, and whether each link passes anything on."""
    most, passes = np.zeros_like(own), np.zeros((len(first), own.shape[1]), dtype=bool)
    for link, (a, b) in enumerate(zip(first.tolist(), second.tolist(), strict=True)):
        brought = np.maximum(most[a] + own[a], 0) - slack[link]
        most[b], passes[link] = np.maximum(most[b], brought), brought > 0
    return most, passes


def _inherits(model: ScheduleModel, first: Ints, second: Ints, had: Ints, has: Ints, excess: Floats | Ints) -> Rows:
    """`inherited[has]` is at least `inherited[had]` (none if -1) and the excess, less the slack that shifts add."""
    row, shift, inherited = np.arange(len(first)), model.model.shift, model.model.inherited
    terms = [
        Terms(row, -1, inherited, has),
        Terms(row[had >= 0], 1, inherited, had[had >= 0]),
        Terms(row, -1, shift, second),
        Terms(row, 1, shift, first),
    ]
    return Rows(terms, -excess)
