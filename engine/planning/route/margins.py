"""What a few minutes are worth in passengers, while the rest of the day runs as it does."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...case.arrays import Floats, Ints, sums
from ...delays.links import Link
from ...delays.passengers import Travelers
from ...delays.replay import Replay
from ...models.gaps import Gaps

EARLIEST, LATEST = 40, 200
"""The minutes ahead of and behind its plan for which a leg's losses are tabulated."""
WORTHLESS = 1e-6


def _column(minutes: Floats, most: int = LATEST) -> Ints:
    return np.clip(np.ceil(minutes), -EARLIEST, most).astype(int) + EARLIEST


class Losses:
    """The passengers lost off each leg on each day, by how far behind its plan the leg starts.

    `at_stake` is connection by day. With `boarding`, those who catch the leg only because it is late count against.
    """

    def __init__(self, travelers: Travelers, flown: Replay, at_stake: Floats, boarding: bool = False) -> None:
        inbound, outbound, _, _ = travelers.connections
        room, self._days = travelers.room(flown), np.arange(at_stake.shape[1])
        table = np.zeros((travelers.day.size, len(self._days), EARLIEST + LATEST + 2), dtype=np.float32)
        missed_from = _column(np.floor(room + flown.inherited[inbound]) + 1, LATEST + 1)
        np.add.at(table, (inbound[:, None], self._days, missed_from), at_stake.astype(np.float32))
        if boarding:
            caught_from = _column(flown.inherited[outbound] - room, LATEST + 1)
            np.add.at(table, (outbound[:, None], self._days, caught_from), -at_stake.astype(np.float32))
        self._table = table.cumsum(axis=2, out=table)

    def at(self, leg: Ints | int, minutes: Floats) -> Floats:
        """`minutes` has a column for each day."""
        return self._table[leg, self._days, _column(minutes)]


class GapWorth:
    """Adds up, over the days, what it is worth that one leg moves so far beyond another."""

    def __init__(self, shift: Ints, shifts: Sequence[int], weight: Floats) -> None:
        allowed = np.unique([0, *shifts])
        self._shift, self.weight = shift, weight
        self._steps = np.unique(allowed[:, None] - allowed)
        self.reach = int(self._steps[-1] - self._steps[0])
        """No gap can change by more minutes than this."""
        self._found: list[Gaps] = []

    def add(self, first: Any, second: Any, to_spare: Any, worth: Any) -> None:
        """Worth that is had as long as the minutes `to_spare` between two legs, as they now stand, reach zero."""
        first, second, to_spare, worth = np.broadcast_arrays(first, second, to_spare, worth)
        step = np.searchsorted(self._steps, self._shift[second] - self._shift[first] - to_spare)
        # The first step always holds, and what lies beyond the last never does.
        undecided = (step > 0) & (step < len(self._steps)) & (worth > 0)
        self._found.append(Gaps(first[undecided], second[undecided], self._steps[step[undecided]], worth[undecided]))

    def add_connections(self, travelers: Travelers, flown: Replay, at_stake: Floats) -> None:
        inbound, outbound, _, _ = travelers.connections
        self.add(inbound[:, None], outbound[:, None], travelers.room(flown), at_stake * self.weight)

    def add_links(self, links: Sequence[Link], flown: Replay, losses: Losses) -> None:
        """More slack for an aircraft or a crew saves the passengers whom the next leg would bring in too late."""
        first, second, slack = np.array(links, dtype=int).reshape(-1, 3).T
        brought = np.maximum(flown.late[first], 0) - slack[:, None]
        # On days when another link brings more, that much is inherited whatever this one does.
        anyway = np.where(brought < flown.inherited[second], flown.inherited[second], 0)
        apart = self._shift[second] - self._shift[first]
        lost = [
            losses.at(second[:, None], np.maximum(brought + (apart - step)[:, None], anyway)) @ self.weight
            for step in self._steps
        ]
        for step, saved in zip(self._steps[1:], -np.diff(lost, axis=0), strict=True):
            self.add(first, second, apart - step, saved)

    def gaps(self) -> Gaps:
        first, second, more, worth = (np.concatenate(column) for column in zip(*self._found, strict=True))
        distinct, same_as = np.unique(np.c_[first, second, more], axis=0, return_inverse=True)
        worth = sums(same_as.ravel(), worth, len(distinct))
        first, second, more = distinct[worth > WORTHLESS].T
        return Gaps(first, second, more, worth[worth > WORTHLESS])
