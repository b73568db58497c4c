"""Airport limits and stands, protected connections and the limit on re-timed legs."""

from collections.abc import Iterator, Sequence
from itertools import chain
from typing import Any

import numpy as np
from scipy import sparse

from ..case.arrays import Ints
from ..network.day import Day
from ..rules.book import Rules
from ..rules.capacity import Capacity
from ..rules.connections import Connection
from ..solve.matrix import Term, constraints, total
from .choices import Choices


class Impossible(Exception):
    """Legs that cannot move already break a constraint."""


def at_most(terms: list[Term], limit: float) -> Iterator[Any]:
    if terms:
        yield total(terms) <= limit
    elif limit < 0:
        raise Impossible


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


def _terms(choices: Choices, rows: sparse.csr_array, row: int) -> list[Term]:
    span = slice(rows.indptr[row], rows.indptr[row + 1])
    entries = zip(rows.data[span].tolist(), rows.indices[span].tolist(), strict=True)
    return [(factor, choices.later[step]) for factor, step in entries]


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
    rows = (at_most(_terms(choices, adds, row), int(room[row])) for row in tightest.values())
    constraints(model, "airport_limit", chain.from_iterable(rows))


def protected_connections(model: Any, day: Day, connections: Sequence[Connection], choices: Choices) -> None:
    first, second, minutes = np.array(sorted({c[:3] for c in connections}), dtype=int).reshape(-1, 3).T
    more = minutes - (day.published.departure[second] - day.published.arrival[first])
    rows: list[Any] = []
    for _, a, b in choices.gap_breaks(first, second, more):
        terms, fixed = choices.difference(a, b)
        rows += at_most(terms, -fixed)
    constraints(model, "protected_connection", rows)


def retimed_limit(model: Any, rules: Rules, choices: Choices) -> None:
    moved: list[Term] = [(1, choices.fly[copy]) for copy in np.flatnonzero(choices.copies.shift)]
    constraints(model, "retimed_limit", [] if rules.max_retimed is None else at_most(moved, rules.max_retimed))
