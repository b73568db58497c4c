"""From block times and a connection level to limits on the departures, and what a plan then sells and earns."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...case.arrays import Floats, Ints
from ...models.blocktimes import Timing
from ...models.minutes import steps_within
from ...network.day import Day
from ...network.itineraries import Itineraries, find_itineraries
from ...network.plan import Plan
from ...passengers.mix import Mix
from ...passengers.pricing import Accounts
from ...passengers.sales import planning_sales
from ..settings import BlocktimeSettings
from .lengths import Blocks, Lengths
from .service import Offer, at_risk, hourly_cost


@dataclass(frozen=True, eq=False)
class Levels:
    day: Day
    lengths: Lengths
    settings: BlocktimeSettings

    @cached_property
    def today(self) -> Offer:
        """The published day, selling every connection."""
        published = self.day.published
        return self._offer(published, find_itineraries(self.day, published))

    @cached_property
    def penalty(self) -> Floats:
        """For each minute that a leg's departure moves."""
        return self.day.case.schedule["shift_penalty"].fill_null(self.settings.penalty).to_numpy()

    def timing(self, blocks: Blocks, connections: float) -> Timing:
        day, block, published = self.day, blocks.plan.block, self.day.published
        added, spacing, room = block - published.block, self._spacing(blocks.plan), self.lengths.room
        earliest = np.maximum(room.leaves[0], room.lands[0] - added)
        latest = np.minimum(room.leaves[1], room.lands[1] - added)
        earliest = push_later(earliest, spacing, latest)
        latest = -push_later(-latest, spacing[:, [1, 0, 2]], -earliest)
        steps = steps_within(day, room.capacity, np.r_[earliest, earliest + added], np.r_[latest, latest + added])

        trips = find_itineraries(day, self.plan(added, 0), earliest, latest)
        first, second = trips.first, trips.second
        apart = published.departure[second] - published.departure[first]
        safe = np.where(at_risk(day, trips), self._safe_minutes(blocks, trips, connections), 0)
        least = np.maximum(safe, block[first]) + day.shortest_connection(first, second) - apart
        most = block[first] + day.max_connect[day.destination[first]] - apart
        keep = (second < 0) | (least <= np.minimum(most, latest[second] - earliest[first]))
        return Timing(added, earliest, latest, spacing, steps, trips.where(keep), least[keep], most[keep])

    def _spacing(self, plan: Plan) -> Ints:
        """Rows of (first, second, more) that keep, at this plan's block times, its gaps and its punctuality."""
        gaps = [(gap.first, gap.second, gap.owed) for gap in self.lengths.room.gaps if gap.first != gap.second]
        first, second, owed = np.array(gaps, dtype=int).reshape(-1, 3).T
        spare = np.maximum(plan.departure[second] - plan.arrival[first] - owed, 0)
        shift = self.day.shift(plan)
        return np.r_[np.c_[first, second, shift[second] - shift[first] - spare], self.lengths.spacing(plan)]

    def _safe_minutes(self, blocks: Blocks, trips: Itineraries, connections: float) -> Ints:
        """For each trip, the minutes from its departure within which the first leg arrives often enough."""
        case, first = self.day.case, trips.first
        own = np.fmax(
            case.schedule["connection_level"].to_numpy()[first],
            case.markets["connection_level"].to_numpy()[trips.market],
        )
        level = np.where(np.isnan(own), connections, own)
        minutes = np.zeros(len(trips), dtype=int)
        for value in np.unique(level):
            minutes[level == value] = blocks.arrivals.minutes_for(value)[first[level == value]]
        if self.settings.keep_profit is not None and not self.settings.cut_blocks:
            minutes = np.maximum(minutes, self._as_safe_as_today[first])
        return _largest_of_connection(self.day, trips, minutes)

    @cached_property
    def _as_safe_as_today(self) -> Ints:
        """Each leg's tightest connection today; for a leg with none, one as safe as today's mean."""
        today = self.today
        usual = today.arrivals.minutes_for(today.figures["mean_connections"])
        return np.where(today.connects, today.connection_room, usual).astype(int)

    def plan(self, added: Ints, shift: Ints | int) -> Plan:
        published = self.day.published
        return replace(published, departure=published.departure + shift, arrival=published.arrival + shift + added)

    def offer(self, timing: Timing, shift: Ints) -> Offer:
        """A plan that sells only the connections that meet the level."""
        return self._offer(self.plan(timing.added, shift), timing.trips.where(timing.sellable(shift)))

    def _offer(self, plan: Plan, trips: Itineraries) -> Offer:
        sales = planning_sales(self.day)
        mix = Mix(self.day, plan, sales.seats_left(plan), trips, dict(self.settings.booking_limits))
        return Offer(self.lengths.fit, trips, Accounts(sales, plan, sales.to_come, mix.carry(sales.to_come)))

    def penalty_of(self, plan: Plan) -> float:
        return float(self.penalty @ abs(self.day.shift(plan)))

    def block_cost(self, block: Ints) -> float:
        return float(hourly_cost(self.day) @ block / 60)

    def within_budget(self, blocks: Blocks) -> bool:
        return self.settings.budget is None or self.block_cost(blocks.plan.block) <= self.settings.budget

    def allows(self, blocks: Blocks) -> bool:
        return self.within_budget(blocks) and self.lengths.reach_level(blocks)


def _largest_of_connection(day: Day, trips: Itineraries, minutes: Ints) -> Ints:
    """A connection is on sale in all its markets or in none, so the strictest of them decides."""
    connection = np.unique(trips.first * (day.size + 1) + trips.second + 1, return_inverse=True)[1]
    largest = np.zeros(len(trips), dtype=int)
    np.maximum.at(largest, connection, minutes)
    return largest[connection]


def push_later(shift: Ints, spacing: Ints, latest: Ints) -> Ints:
    """The least shifts from these up that keep all the spacing, stopping at `latest`."""
    first, second, more = spacing.T
    while True:
        pushed = shift.copy()
        np.maximum.at(pushed, second, np.minimum(shift[first] + more, latest[second]))
        if np.array_equal(pushed, shift):
            return shift
        shift = pushed


def fitted_in(timing: Timing, shift: Ints, otherwise: Ints) -> Ints:
    """Legal shifts near these; or `otherwise`, if those would crowd an airport."""
    near = push_later(np.clip(shift, timing.earliest, timing.latest), timing.spacing, timing.latest)
    return near if timing.steps.fit(timing.movements(near)) else otherwise
