"""The rule book as rows, with a column for each of a plan's changes.

A change gives one leg the plan's time and type. The leg's own rules (shifts, hours, types) hold either way, and so
does a limit on re-timed legs. Maintenance depends on tails, and is left to the ledger.
"""

from collections.abc import Iterator
from itertools import accumulate

import numpy as np
from scipy import sparse

from ...case.arrays import Flags, Ints, spans
from ...network.day import Day
from ...network.plan import Plan
from ...network.stations import LEAVES, READY, Event, Stock, plan_events, station_events
from ...rules.book import Rules, held_to
from ...rules.capacity import Capacity
from ...rules.types import ROUNDING
from .needs import Needs

Rows = tuple[sparse.csr_array, Ints]
"""What each change uses of each row, and the rows' room."""


def needs_of(day: Day, rules: Rules, plan: Plan) -> Needs:
    """For the changes of a legal plan. Where the published day is no legal start, some room is below zero."""
    legs, capacity = np.flatnonzero(day.changed(plan)), Capacity(day, rules)
    # An earlier plan may have broken what the original kept. Whatever of that this plan mends is owed from the start.
    chained = day.original is not day.published
    owed = [held_to(day, rules, flown) for flown in (day.published, day.original)] if chained else [rules]
    blocks = [
        _aircraft(day, plan, legs),
        (capacity.change(legs, plan.departure[legs], plan.arrival[legs]), capacity.room),
        *(_connections(day, held, plan, legs) for held in owed),
        _must_be_made(_obligatory(day, owed[-1], plan)[legs]),
    ]
    uses = sparse.vstack([block for block, _ in blocks], format="csr")
    room = np.concatenate([room for _, room in blocks])
    can_break = uses.maximum(0).sum(axis=1) > room
    return Needs(*_tightest(uses[can_break].astype(np.int16).toarray(), room[can_break].astype(np.int32)))


def _tightest(uses: Ints, room: Ints) -> tuple[Ints, Ints]:
    """Of rows that the changes use alike, the one with least room; as change by row."""
    kept = {uses[row].tobytes(): row for row in np.argsort(-room, kind="stable").tolist()}
    rows = list(kept.values())
    return np.ascontiguousarray(uses[rows].T), room[rows]


def _aircraft(day: Day, plan: Plan, legs: Ints) -> Rows:
    """Each station has an aircraft for every departure, and ends the day with no more than it did."""
    before, after = (
        station_events(day, legs, flown.departure[legs], day.ready(flown)[legs], flown.aircraft_type[legs])
        for flown in (day.published, plan)
    )
    published = plan_events(day, day.published)  # after an earlier plan, the stock has the original's events
    room: list[int] = []
    effects = []  # change, aircraft taken, first row, and the row after the last
    for station in sorted(before.keys() | after.keys()):
        gone, come = before.get(station, []), after.get(station, [])
        spare = list(_spare_aircraft(day.stock.get(station, Stock()), published.get(station, []), come))
        moments = np.array([time for time, _ in spare], dtype=int)
        first, end = len(room), len(room) + len(spare)
        room += [*(aircraft for _, aircraft in spare), 0, 0]
        for events, sign in ((gone, -1), (come, 1)):
            starts = np.searchsorted(moments, [event.time for event in events]).tolist()
            for event, start in zip(events, starts, strict=True):
                taken = sign if event.kind == LEAVES else -sign
                # The two rows at the end hold the count at night from below and from above.
                effects += [(event.item, taken, first + start, end + 1), (event.item, -taken, end + 1, end + 2)]
    change, taken_by, first_row, end_row = np.array(effects, dtype=int).reshape(-1, 4).T
    effect, row = spans(first_row, end_row)
    return sparse.csr_array((taken_by[effect], (row, change[effect])), (len(room), len(legs))), np.array(room)


def _spare_aircraft(stock: Stock, published: list[Event], new: list[Event]) -> Iterator[tuple[int, int]]:
    """When an aircraft leaves, as published or as planned: the time, and how many the published day has left there."""
    asked = [Event(time, LEAVES + 1, -1) for time, kind, _ in new if kind == LEAVES]
    events = sorted([*published, *stock.neighbors, *asked])
    steps = [{READY: 1, LEAVES: -1}.get(event.kind, 0) for event in events]
    today = accumulate(step * (event.item >= 0) for step, event in zip(steps, events, strict=True))
    for event, own, with_neighbors in zip(events, today, accumulate(steps), strict=True):
        if event.kind != READY:
            yield event.time, min(stock.aircraft + own, stock.over_three_days + with_neighbors)


def _connections(day: Day, rules: Rules, plan: Plan, legs: Ints) -> Rows:
    """The protected connections that hold on the plan."""
    gaps = np.array([gap[:3] for gap in rules.connections], dtype=int).reshape(-1, 3)
    first, second, minutes = gaps[plan.departure[gaps[:, 1]] - plan.arrival[gaps[:, 0]] >= gaps[:, 2]].T
    shift = day.shift(plan)
    entries = np.append(shift[first], -shift[second]), (np.tile(np.arange(len(first)), 2), np.append(first, second))
    slack = day.published.departure[second] - day.published.arrival[first] - minutes
    return sparse.csr_array(entries, (len(first), day.size))[:, legs], slack


def _obligatory(day: Day, rules: Rules, plan: Plan) -> Flags:
    """The legs that the planner has locked, and those that seat bookings which an earlier plan left without."""
    obligatory = np.isin(np.arange(day.size), list(rules.pinned))
    if (owed := rules.seats_needed) is not None:
        was_short, is_short = (day.seats[flown.aircraft_type] < owed - ROUNDING for flown in (day.published, plan))
        obligatory |= was_short & ~is_short
    return obligatory


def _must_be_made(obligatory: Flags) -> Rows:
    return -sparse.eye_array(len(obligatory), dtype=int, format="csr"), -obligatory.astype(int)
