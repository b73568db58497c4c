"""Airport limits, protected connections and the limit on re-timed legs."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from ..network.day import Day
from ..rules.book import Connection, Rules, Slot, SlotLimits, slots
from ..solve.matrix import Term, constraints, total, variables
from .choices import Choices


class Impossible(Exception):
    """Legs that cannot move already break a constraint."""


def at_most(terms: list[Term], limit: float) -> Iterator[Any]:
    if terms:
        yield total(terms) <= limit
    elif limit < 0:
        raise Impossible


def slot_use(day: Day, choices: Choices) -> dict[Slot, tuple[list[Term], float, int]]:
    """Each slot's movements as terms and a constant, and how many legs can reach it."""
    copies, published = choices.copies, day.published
    leg, step = np.nonzero(copies.allowed)
    shift = copies.shifts[step]
    starts, stops = choices.at_least(leg, shift).tolist(), choices.at_least(leg, shift + 1).tolist()
    runs: dict[Slot, list[list[int]]] = defaultdict(list)
    for taken in slots(day, leg, published.departure[leg] + shift, published.arrival[leg] + shift).values():
        for n, slot in enumerate(taken):
            if n and leg[n] == leg[n - 1] and slot == taken[n - 1]:
                runs[slot][-1][1] = stops[n]
            else:
                runs[slot].append([starts[n], stops[n]])
    use = {}
    for slot, spans in runs.items():
        parts = [choices.difference(start, stop) for start, stop in spans]
        use[slot] = ([term for terms, _ in parts for term in terms], sum(fixed for _, fixed in parts), len(spans))
    return use


def airport_limits(model: Any, day: Day, rules: Rules, choices: Choices) -> None:
    limit_of, rows = SlotLimits(day, rules), list[Any]()
    for slot, (terms, fixed, legs) in slot_use(day, choices).items():
        if (limit := limit_of(slot)) is not None and legs > limit:
            rows += at_most(terms, limit - fixed)
    constraints(model, "airport_limit", rows)


def hub_peak(model: Any, day: Day, hubs: Sequence[int], choices: Choices) -> Any:
    """A variable that is at least the movements in any slot of the hubs."""
    [peak] = variables(model, "peak", 1, 0, day.size, integer=True)
    use = (entry for slot, entry in slot_use(day, choices).items() if slot.airport in hubs)
    constraints(model, "under_peak", (total([*terms, (-1, peak)]) <= -fixed for terms, fixed, _ in use))
    return peak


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
