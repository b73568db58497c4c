"""Best service levels for a given profit: a search over the two levels, in whole percent."""

from bisect import bisect_left
from dataclasses import dataclass

import numpy as np

from ...case.arrays import Flags, Ints
from ...case.problems import NoPlanError
from ...delays.distributions import ROUNDING
from ...results.words import money
from ...solve.watch import Watch
from .departures import best_departures
from .lengths import Blocks
from .levels import Levels, fitted_in
from .refusals import refusal
from .service import Offer

GRID = np.arange(100) / 100
EXACT_LEGS = 40
"""Up to this size every pair of levels is tried with the model; above it, with the best departures so far."""
EXACT_SECONDS = 2
FIRST_TURN = 0.35
TURN = 0.12
"""On a large day, shares of the time: for the first turn at levels and at departures, and for each later one."""
FIRST_STRETCH = 16
"""Points of connection level beyond the best that departures are first chosen for. Each failure halves it."""
KNOWN_ROW = 20
"""Under airport limits, a trial at an on-time level that has its block times is about this many times quicker."""
LEAST_KEPT = 0.5
"""Of the minutes that a level first asks for, the share that it is taken to need once departures have spread."""
TIE_BREAK = 1e-6
"""With all the weight on one level, the other is still raised where that is free."""

Cell = tuple[int, int]
"""The places in GRID of an on-time level and a connection level."""


@dataclass(frozen=True, eq=False)
class Choice:
    """A plan, the levels that it was made for, and how far its search got. `bound` is on profit less the penalty."""

    on_time: float
    connections: float
    blocks: Blocks
    offer: Offer
    proven: bool
    converged: bool
    bound: float = np.inf


def best_levels(levels: Levels, target: float, watch: Watch) -> Choice:
    """The on-time and connection levels with the highest weighted sum whose plan earns the target in cash."""
    exact = levels.day.size <= EXACT_LEGS
    frontier = _Frontier(levels, target, exact, watch)
    lowest = frontier.blocks(frontier.first[0])
    if not levels.allows(lowest):
        raise refusal(levels, GRID[frontier.first[0]], lowest, watch)
    frontier.earns(frontier.first, watch)
    settled = frontier.climb(watch) if exact else _take_turns(frontier, watch)
    if frontier.best is None:
        currency = levels.day.case.currency
        raise NoPlanError(
            f"No plan was found that earns {money(target, currency)}: even at the lowest levels the most is "
            f"{money(frontier.most, currency)}. Keep a lower share of the profit."
        )
    (row, column), offer = frontier.best
    proven = settled and frontier.all_proven
    converged = proven if exact else settled
    return Choice(float(GRID[row]), float(GRID[column]), frontier.blocks(row), offer, proven, converged)


def _take_turns(frontier: "_Frontier", watch: Watch) -> bool:
    """Better departures free some profit, which buys higher levels. Returns whether that came to an end in time."""
    seconds, stretch = watch.left, FIRST_STRETCH
    frontier.climb(watch.within(seconds * FIRST_TURN))
    frontier.improve_departures(0, watch.within(watch.left * FIRST_TURN))
    while watch.left:
        settled = frontier.climb(watch.within(seconds * TURN))
        if stretch and not frontier.improve_departures(stretch, watch.within(seconds * TURN)):
            stretch //= 2
        elif not stretch:
            return settled or frontier.climb(watch)
    return False


class _Frontier:
    """Keeps the best plan so far, and the highest score `reached` by levels that earn the target."""

    def __init__(self, levels: Levels, target: float, exact: bool, watch: Watch) -> None:
        self._levels, self._target, self._exact, weight = levels, target, exact, levels.settings.weight
        self._score = (weight + TIE_BREAK) * GRID[:, None] + (1 - weight + TIE_BREAK) * GRID
        self._watch = watch
        self._blocks: dict[int, Blocks] = {}
        self._shift: Ints = np.zeros(levels.day.size, dtype=int)
        self.first = _free_levels(levels)
        self.best: tuple[Cell, Offer] | None = None
        self.reached, self.most, self.all_proven = -1.0, -np.inf, exact

    def blocks(self, row: int) -> Blocks:
        """Worked out once, so not cut short by the end of one climb."""
        if row not in self._blocks:
            self._blocks[row] = self._levels.lengths.blocks(GRID[row], self._watch)
            self.all_proven &= self._blocks[row].proven
        return self._blocks[row]

    def climb(self, watch: Watch) -> bool:
        """Higher levels never earn more, so each trial rules out a corner. Returns whether none is left."""
        ruled_out = np.ones(self._score.shape, dtype=bool)
        ruled_out[self.first[0] :, self.first[1] :] = False
        while (cells := (self._score > self.reached) & ~ruled_out).any() and watch.left:
            row, column = self._most_telling(cells)
            if self._far_too_dear(row) or not self._levels.allows(self.blocks(row)):
                ruled_out[row:] = True
            elif not self.earns((row, column), watch):
                ruled_out[row:, column:] = True
        return not cells.any()

    def _far_too_dear(self, row: int) -> bool:
        """Fitting block times into a large day takes long, so a level that plainly cannot be paid for is not tried."""
        if self._exact:
            return False
        levels, published = self._levels, self._levels.day.published.block
        wanted, lowest = (levels.lengths.wanted_today(GRID[place]) for place in (row, 0))
        likely = np.minimum(wanted, published + LEAST_KEPT * (wanted - published))
        flown = np.minimum(published, levels.lengths.fit.usual)  # cutting below this saves no cash
        return levels.block_cost(np.maximum(likely, flown) - np.maximum(lowest, flown)) > max(
            self.most - self._target, 0
        )

    def _most_telling(self, cells: Flags) -> Cell:
        """The open cell that rules out many others whether it fails or passes, for the time that it takes."""
        if_failed = cells[::-1, ::-1].cumsum(axis=0).cumsum(axis=1)[::-1, ::-1]
        if_passed = np.searchsorted(np.sort(self._score[cells]), self._score, side="right")
        speed = np.ones((len(GRID), 1))
        if len(self._levels.lengths.room.capacity.room):
            speed[list(self._blocks)] = KNOWN_ROW
        row, column = np.unravel_index(np.argmax(cells * if_failed * if_passed * speed), cells.shape)
        return int(row), int(column)

    def earns(self, cell: Cell, watch: Watch) -> bool:
        levels, blocks = self._levels, self.blocks(cell[0])
        timing = levels.timing(blocks, GRID[cell[1]])
        shift = fitted_in(timing, self._shift, levels.day.shift(blocks.plan))
        if self._take(cell, levels.offer(timing, shift)):
            return True
        if not self._exact:
            return False
        found = best_departures(levels, timing, [shift], watch.within(EXACT_SECONDS), None)
        self.all_proven &= found.proven
        return self._take(cell, levels.offer(timing, found.shift))

    def improve_departures(self, stretch: int, watch: Watch) -> bool:
        """For the best levels so far, with `stretch` more points on connections. Returns whether they were reached."""
        levels, (row, column) = self._levels, self.best[0] if self.best else self.first
        cell, blocks = (row, min(column + stretch, len(GRID) - 1)), self.blocks(row)
        if not watch.left or (stretch and cell[1] == column):
            return False
        timing = levels.timing(blocks, GRID[cell[1]])
        start = levels.day.shift(self.best[1].plan if self.best else blocks.plan)
        self._shift = best_departures(levels, timing, [start], watch, None).shift
        return self._take(cell, levels.offer(timing, self._shift)) and self.best is not None and self.best[0] == cell

    def _take(self, cell: Cell, offer: Offer) -> bool:
        """Whether the plan earns the target. If so it becomes the best, unless it lowers a mean."""
        profit = offer.cash_profit - self._levels.penalty_of(offer.plan)
        self.most = max(self.most, profit)
        if profit < self._target - 1e-6:
            return False
        self.reached = max(self.reached, self._score[cell])
        if self._levels.settings.cut_blocks or not _lowers_a_mean(self._levels.today, offer):
            self.best = cell, offer
            on_time, made = GRID[list(cell)]
            self._watch.report({"stage": f"Reached {on_time:.0%} on time and {made:.0%} connections made"})
        return True


def _free_levels(levels: Levels) -> Cell:
    """The highest levels that ask no more of the plan than the lowest do."""
    wanted = levels.lengths.wanted_today
    least = wanted(GRID[0]).sum()
    rows = bisect_left(GRID.tolist(), True, key=lambda level: wanted(level).sum() > least)
    made_anyway = 0 if levels.settings.cut_blocks else levels.today.figures["lowest_connections"]
    return rows - 1, max(int(np.searchsorted(GRID, made_anyway, side="right")) - 1, 0)


def _lowers_a_mean(today: Offer, offer: Offer) -> bool:
    return any(offer.figures[name] < today.figures[name] - ROUNDING for name in ("mean_on_time", "mean_connections"))
