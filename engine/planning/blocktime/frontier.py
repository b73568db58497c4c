"""Best service levels for a given profit: a search over the two levels, in whole percent."""

from collections.abc import Callable

import numpy as np

from ...case.arrays import Flags, Ints
from ...case.problems import NoPlanError
from ...results.words import money
from ...solve.watch import Watch
from .departures import Departures, best_departures
from .levels import Levels, fitted_in

GRID = np.arange(5, 100) / 100
EXACT_LEGS = 40
"""Up to this size every pair of levels is tried with the model; above it, with the best departures so far."""

Cell = tuple[int, int]


def best_levels(levels: Levels, target: float, watch: Watch) -> tuple[float, float, Departures]:
    """The on-time and connection levels with the highest weighted sum whose plan earns the target."""
    day, weight, exact = levels.day, levels.settings.weight, levels.day.size <= EXACT_LEGS
    score = weight * GRID[:, None] + (1 - weight) * GRID + 1e-6 * (GRID[:, None] + GRID)
    turns_fit = np.array([levels.can_meet(level) for level in GRID])
    if not turns_fit[0]:
        levels.timing(GRID[0], GRID[0])
    best: tuple[Cell, Ints] | None = None
    shift, most, all_proven = np.zeros(day.size, dtype=int), -np.inf, exact

    def earns(cell: Cell) -> bool:
        nonlocal best, most, all_proven
        timing = levels.timing(GRID[cell[0]], GRID[cell[1]])
        tried = fitted_in(timing, shift)
        profit = levels.after_penalty(levels.accounts(timing, tried))
        if profit < target and exact:
            found = best_departures(levels, timing, tried, watch.within(2), None)
            tried, all_proven = found.shift, all_proven and found.proven
            profit = levels.after_penalty(levels.accounts(timing, tried))
        most = max(most, profit)
        if profit >= target - 1e-6:
            best = cell, tried
            watch.report({"stage": f"Reached {GRID[cell[0]]:.0%} on time and {GRID[cell[1]]:.0%} connections made"})
        return profit >= target - 1e-6

    def undecided() -> Flags:
        return turns_fit[:, None] & (score > (score[best[0]] if best else -1))

    settled = _climb(undecided, score, earns, watch if exact else watch.within(watch.left * 0.2))
    for share in () if exact else (0.35, 0.55):
        # Better departures free some profit, which buys higher levels.
        row, column = best[0] if best else (0, 0)
        timing = levels.timing(GRID[row], GRID[column])
        shift = best_departures(levels, timing, shift, watch.within(watch.left * share), None).shift
        if best and levels.after_penalty(levels.accounts(timing, shift)) >= target:
            best = best[0], shift
        _climb(undecided, score, earns, watch.within(watch.left * (share if share < 0.5 else 1)))
    if best is None and not earns((0, 0)):
        currency = day.case.currency
        raise NoPlanError(
            f"No plan was found that earns {money(target, currency)}: even at levels of {GRID[0]:.0%} the most is "
            f"{money(most, currency)}. Keep a lower share of the profit."
        )
    assert best is not None
    return (float(GRID[best[0][0]]), float(GRID[best[0][1]]), Departures(best[1], proven=settled and all_proven))


def _climb(undecided: Callable[[], Flags], score: np.ndarray, earns: Callable[[Cell], bool], watch: Watch) -> bool:
    """Higher levels never earn more, so each trial rules out a corner. Returns whether none is left."""
    too_high = np.zeros(score.shape, dtype=bool)
    while (cells := undecided() & ~too_high).any() and watch.left:
        if_failed = cells[::-1, ::-1].cumsum(axis=0).cumsum(axis=1)[::-1, ::-1]
        if_passed = np.searchsorted(np.sort(score[cells]), score, side="right")
        row, column = np.unravel_index(np.argmax(cells * if_failed * if_passed), cells.shape)
        if not earns((int(row), int(column))):
            too_high[row:, column:] = True
    return not cells.any()
