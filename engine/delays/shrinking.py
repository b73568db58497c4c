"""A leg's own record, drawn toward that of similar legs as far as the record is too short to trust."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from ..case.arrays import Flags, Floats, Ints
from .distributions import LATENESS, best_curve

ENOUGH = 20
"""Flights that it takes to fit a family. A group of this many counts as much as the wider group around it."""
PULLS = (20, 12, 8, 5, 3, 2, 1)
"""As how many flights similar legs may count beside a leg's own. Of equally good pulls, the strongest is taken."""
JUDGED_AT = np.searchsorted(LATENESS, (0, 15, 30, 45))
"""The delays that block times are about, and that a pull is chosen to predict."""
BEYOND_CHANCE = 1.63
"""Kolmogorov and Smirnov: a sample of n strays more than this over the root of n once in a hundred times."""
FITS = 0.89
"""The same for a curve fitted to the sample itself, once in twenty times (Lilliefors)."""
WORST_FIT = 0.1
"""However small the sample, a family that misses its share by more than this anywhere does not fit."""


@dataclass(frozen=True, eq=False)
class Records:
    """Which cells of a leg-by-day table of delays count. `groups` numbers each leg's groups, widest first."""

    own: Flags
    flown: Flags
    groups: tuple[Ints, ...]

    def own_counts(self, late: Floats) -> Floats:
        return _counts(late, self.own)

    def of_own(self, late: Floats) -> Floats:
        """The shares of each leg's own flights if there are ENOUGH, else ones."""
        flights = self.own.sum(axis=1, keepdims=True)
        return np.where(flights >= ENOUGH, self.own_counts(late) / np.maximum(flights, 1), 1)

    def of_others(self, late: Floats) -> Floats:
        """The distribution that each leg would be given without a record: each group's, drawn toward the wider one."""
        counts, own = _counts(late, self.flown), self.own_counts(late)
        flights, own_flights = self.flown.sum(axis=1, keepdims=True), self.own.sum(axis=1, keepdims=True)
        shares = counts.sum(axis=0) / flights.sum()
        for group in self.groups:
            others = _group_sums(flights, group) - own_flights
            shares = (_group_sums(counts, group) - own + ENOUGH * shares) / (others + ENOUGH)
        return shares


@dataclass(frozen=True, eq=False)
class Shrinking:
    """What is learned once about each leg: its `pull`, its `family`, and how that family smooths its counts."""

    records: Records
    pull: Ints
    family: list[str]
    smoothing: Floats

    @property
    def own_weight(self) -> Floats:
        flights = self.records.own.sum(axis=1)
        return flights / (flights + self.pull)

    def arrived(self, late: Floats) -> Floats:
        """Leg by LATENESS. If no flight is later than before, no chance is lower than before."""
        records, pull = self.records, self.pull[:, None]
        counts = records.own_counts(late) + self.smoothing + pull * records.of_others(late)
        shares = counts / (records.own.sum(axis=1, keepdims=True) + pull)
        # The smoothing was made for other delays, and can leave small dips. Sorting takes them out.
        return np.sort(np.clip(shares, 0, 1), axis=1)


def learn(records: Records, late: Floats) -> Shrinking:
    counts, others, flights = records.own_counts(late), records.of_others(late), records.own.sum(axis=1)
    pull = min(PULLS, key=lambda pull: round(_left_out_error(counts, flights, others, pull), 6))
    strays = abs(counts - flights[:, None] * others).max(axis=1) > BEYOND_CHANCE * np.sqrt(flights)
    family, smoothing = ["empirical"] * len(late), np.zeros(counts.shape)
    for leg in np.flatnonzero(flights >= ENOUGH):
        curve = best_curve(late[leg, records.own[leg]])
        difference = flights[leg] * curve.arrived - counts[leg]
        if abs(difference).max() / flights[leg] <= min(FITS / np.sqrt(flights[leg]), WORST_FIT):
            family[leg], smoothing[leg] = curve.family, difference
    # A leg that differs from the others by more than chance explains keeps its record, however short.
    return Shrinking(records, np.where(strays, min(PULLS), pull), family, smoothing)


def _left_out_error(counts: Floats, flights: Ints, others: Floats, pull: int) -> float:
    """The squared error of predicting, from all other flights, whether each one arrives by JUDGED_AT."""
    known = flights > 0
    arrived, flown, prior = counts[known][:, JUDGED_AT], flights[known, None], pull * others[known][:, JUDGED_AT]
    if_arrived = (arrived - 1 + prior) / (flown - 1 + pull)
    if_not = (arrived + prior) / (flown - 1 + pull)
    return float((arrived * (1 - if_arrived) ** 2 + (flown - arrived) * if_not**2).sum())


def _counts(late: Floats, counted: Flags) -> Floats:
    """Leg by LATENESS: how many of the counted flights were at most that late."""
    counts = np.zeros((len(late), len(LATENESS) + 1))
    np.add.at(counts, (np.nonzero(counted)[0], np.searchsorted(LATENESS, late[counted])), 1)
    return counts[:, :-1].cumsum(axis=1)


def _group_sums(rows: Floats, group: Ints) -> Floats:
    """Each row replaced by the sum of its group's rows."""
    members = sparse.csr_array((np.ones(len(group)), (group, np.arange(len(group)))))
    return (members @ rows)[group]
