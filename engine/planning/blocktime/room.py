"""The rule book as limits on each departure and arrival, and which of them keeps a block time from growing."""

import numpy as np

from ...case.arrays import Ints
from ...delays.distributions import LATENESS
from ...models.padding import Gap, Room
from ...network.day import Day
from ...network.plan import Plan
from ...rules.book import Rules, held_to
from ...rules.capacity import Capacity
from ...rules.times import own_window, time_locked
from ...rules.types import longest_block
from .nights import ANOTHER_DAY, handovers, own_nights

LOCKED = "its locked time"


def room_of(day: Day, rules: Rules) -> Room:
    published, window, free = day.published, max(rules.shifts), ~time_locked(day)
    own_first, own_last = own_window(day, published)
    earliest, latest = _open_stretch(day, day.origin, published.departure, window)
    earliest = np.maximum(earliest, own_first - published.departure) * free
    latest = np.minimum(latest, own_last - published.departure) * free
    first_landing, last_landing = _open_stretch(day, day.destination, published.arrival, window + LATENESS[-1])
    turn = (day.ready(published) - published.arrival).tolist()
    gaps = [Gap(first, second, turn[first], turn[first], "the turn") for first, second in published.turns()]
    gaps += [Gap(last, first, least, least, "the night") for last, first, least in own_nights(day)]
    for ready, leaves in handovers(day):
        slack = leaves.time - ready.time
        if ready.item != ANOTHER_DAY and leaves.item != ANOTHER_DAY:
            gaps.append(Gap(ready.item, leaves.item, turn[ready.item], turn[ready.item], "the aircraft count"))
        elif ready.item != ANOTHER_DAY:
            last_landing[ready.item] = min(last_landing[ready.item], slack)
        elif leaves.item != ANOTHER_DAY:
            earliest[leaves.item] = max(earliest[leaves.item], -slack)
    longest = np.where(free, longest_block(day), published.block)
    lands = first_landing * free, last_landing * free
    return Room((earliest, latest), lands, longest, gaps + _protected(day, rules), Capacity(day, rules))


def _open_stretch(day: Day, airport: Ints, time: Ints, reach: int) -> tuple[Ints, Ints]:
    """How far each movement can go either way, up to `reach`, before it is further outside the airport's hours."""
    airports = day.case.airports
    has_hours = (airports["opens"].is_not_null() | airports["closes"].is_not_null()).to_numpy()[airport]
    at, published = airport[has_hours, None], time[has_hours, None]
    earliest, latest = np.full(day.size, -reach), np.full(day.size, reach)
    for limit, direction in ((earliest, -1), (latest, 1)):
        times = published + direction * np.arange(1, reach + 1)
        allowed = day.curfew_minutes(at, times) <= day.curfew_minutes(at, published)
        limit[has_hours] = direction * np.logical_and.accumulate(allowed, axis=1).sum(axis=1)
    return earliest, latest


def _protected(day: Day, rules: Rules) -> list[Gap]:
    """None may get worse. One that an earlier plan broke is still owed what the original schedule gave it."""
    gaps, owed = [], held_to(day, rules, day.original).connections
    for (first, second, least, pairing), full in zip(rules.connections, owed, strict=True):
        what = f"crew {pairing}'s connection" if pairing else "the booked connection"
        gaps.append(Gap(first, second, least, max(least, full.minutes), what))
    return gaps


def obstacles(day: Day, room: Room, plan: Plan, legs: Ints) -> list[str]:
    """For each of some legs, what stands in the way of one more block minute."""
    tight = {
        gap.first: f"{gap.what} from {day.name(gap.first)} to {day.name(gap.second)}"
        for gap in reversed(room.gaps)
        if plan.departure[gap.second] - plan.arrival[gap.first] <= gap.owed
    }
    locked, lands_last = time_locked(day), plan.arrival - day.published.arrival >= room.lands[1]

    def obstacle(leg: int) -> str:
        if locked[leg]:
            return LOCKED
        if plan.block[leg] >= room.longest[leg]:
            return f"the range of the {day.types[plan.aircraft_type[leg]]}"
        if leg in tight:
            return tight[leg]
        if lands_last[leg]:
            return f"closing time or the next morning's flights at {day.airports[day.destination[leg]]}"
        return "airport limits or stands" if len(room.capacity.room) else "the delay that it inherits"

    return [obstacle(leg) for leg in legs.tolist()]
