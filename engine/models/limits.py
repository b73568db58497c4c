"""Airport limits and stands, protected connections and the limit on re-timed legs."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy import sparse

from ..case.arrays import Ints
from ..network.day import Day
from ..rules.book import Rules
from ..rules.capacity import Capacity
from ..rules.connections import Connection
from ..solve.rows import Rows, Terms
from .choices import ALWAYS, NEVER, Choices


class Impossible(Exception):
    """Legs that cannot move already break a constraint."""


def _in_steps(choices: Choices, by_time: sparse.csr_array) -> tuple[sparse.csr_array, Ints]:
    """Rows over each leg's allowed times, restated over `later`: what each step adds, and the sum at the earliest."""
    leg, _ = np.nonzero(choices.copies.allowed)
    earliest = np.diff(leg, prepend=-1) > 0
    steps = np.flatnonzero(~earliest)
    columns = by_time.tocsc()
    adds = (columns[:, steps] - columns[:, steps - 1]).tocsr()
    adds.eliminate_zeros()
    return adds, by_time @ earliest.astype(int)


def _allowed_times(day: Day, choices: Choices) -> tuple[Ints, Ints, Ints]:
    """Each leg at each of its shifts: the leg, its departure and its arrival."""
    leg, step = np.nonzero(choices.copies.allowed)
    shift = choices.copies.shifts[step]
    return leg, day.published.departure[leg] + shift, day.published.arrival[leg] + shift


def airport_limits(model: Any, day: Day, rules: Rules, choices: Choices) -> None:
    """Limits per interval, rolling limits and stands."""
    capacity = Capacity(day, rules)
    adds, at_earliest = _in_steps(choices, capacity.change(*_allowed_times(day, choices)))
    room = capacity.room - at_earliest
    can_bind = adds.maximum(0).sum(axis=1) > room
    # Neighboring minutes and windows often give the same row, and only the tightest is needed.
    tightest: dict[bytes, int] = {}
    for row in np.flatnonzero(can_bind).tolist():
        span = slice(adds.indptr[row], adds.indptr[row + 1])
        key = adds.indices[span].tobytes() + adds.data[span].tobytes()
        if key not in tightest or room[row] < room[tightest[key]]:
            tightest[key] = row
    if (room[np.diff(adds.indptr) == 0] < 0).any():
        raise Impossible
    kept = np.array(list(tightest.values()), dtype=int)
    model.airport_limit = Rows([Terms.of(adds[kept], choices.later)], room[kept])


def protected_connections(model: Any, day: Day, connections: Sequence[Connection], choices: Choices) -> None:
    first, second, minutes = np.array(sorted({c[:3] for c in connections}), dtype=int).reshape(-1, 3).T
    more = minutes - (day.published.departure[second] - day.published.arrival[first])
    _, a, b = choices.gap_breaks(first, second, more)
    if ((a == ALWAYS) & (b == NEVER)).any():
        raise Impossible
    row = np.arange(len(a))
    terms = [Terms(row[a >= 0], 1, choices.later, a[a >= 0]), Terms(row[b >= 0], -1, choices.later, b[b >= 0])]
    model.protected_connection = Rows(terms, -1.0 * (a == ALWAYS))


def retimed_limit(model: Any, rules: Rules, choices: Choices) -> None:
    if rules.max_retimed is not None:
        moved = choices.flown(np.zeros(choices.fly.size, dtype=int), 1.0 * (choices.copies.shift != 0))
        model.retimed_limit = Rows([moved], np.array([rules.max_retimed]))
