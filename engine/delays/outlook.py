"""The days that a plan is fitted on: past days, and typical ones that keep it from learning their accidents."""

from dataclasses import dataclass

import numpy as np

from ..case.arrays import Floats, Ints
from ..network.day import Day
from .scenarios import Scenarios

TYPICAL_DAYS = 24
MOST_WEIGHT = 30.0
"""In past days: what the typical days weigh together where the legs' records cannot be told apart."""
FEWEST_LEGS = 30
"""A smaller network does not show what is typical."""
TIMES_OF_DAY = 3
USUAL_RANGE, TURN_RANGE = (-30, 30), (0, 60)
"""Minutes to which delays are clipped, so that no one day rules: how a leg usually runs; what a turn can absorb."""

# Without history: one leg in five is over 15 minutes late, which is usual for a large airline.
ASSUMED_DAYS, ASSUMED_HELD_UP, ASSUMED_MINUTES, ASSUMED_CANCELED = 48, 0.28, 45, 0.015


@dataclass(frozen=True, eq=False)
class Outlook:
    """Days with weights that add up to 1. The past days, which have dates, come first."""

    days: Scenarios
    weight: Floats

    @property
    def typical_share(self) -> float:
        return float(self.weight[len(self.days.dates) :].sum())


def as_flown(days: Scenarios) -> Outlook:
    count = days.arrival.shape[1]
    return Outlook(days, np.full(count, 1 / count))


def with_typical_days(day: Day, days: Scenarios, seed: int) -> Outlook:
    """On the typical days every leg meets the whole range of delays of its time of day, around its own level."""
    if day.size < FEWEST_LEGS:
        return as_flown(days)
    rng, past = np.random.default_rng(seed), len(days.dates)
    # Minutes that an earlier plan added to a block are certain, and no part of the leg's record.
    added = (day.published.block - day.original.block)[:, None]
    own = days.arrival + added
    usual = own.clip(*USUAL_RANGE)
    level = (usual - usual.mean()).mean(axis=1, keepdims=True) * past / (past + days_to_trust(usual))

    arrival, departure = np.zeros((2, day.size, TYPICAL_DAYS))
    for legs in np.array_split(np.argsort(day.local_departure(day.original), kind="stable"), TIMES_OF_DAY):
        surprise = (own - level)[legs].ravel()
        order, dealt = np.argsort(surprise, kind="stable"), _dealt(len(legs), TYPICAL_DAYS, rng)
        arrival[legs] = _slice_means(surprise[order])[dealt]
        departure[legs] = _slice_means(days.departure[legs].ravel()[order])[dealt]
    cancelled = rng.random(arrival.shape) < days.cancelled.mean()

    both = Scenarios(
        days.dates,
        np.hstack([days.arrival, arrival + level - added]),
        np.hstack([days.departure, departure]),
        np.hstack([days.cancelled, cancelled]),
        np.hstack([days.borrowed, np.ones_like(cancelled)]),
    )
    weight = np.append(np.ones(past), np.full(TYPICAL_DAYS, days_to_trust(own.clip(*TURN_RANGE)) / TYPICAL_DAYS))
    return Outlook(both, weight / weight.sum())


def days_to_trust(delays: Floats) -> float:
    """After how many days a leg's own record says as much as the network's (Bühlmann's credibility constant).

    It is the variance from day to day within a leg, over the true variance between legs.
    """
    past = delays.shape[1]
    if past < 2:
        return MOST_WEIGHT
    beyond_the_day = delays - delays.mean(axis=0)
    within = beyond_the_day.var(axis=1, ddof=1).mean()
    between = beyond_the_day.mean(axis=1).var() - within / past
    return float(min(within / between, MOST_WEIGHT)) if between > 0 else MOST_WEIGHT


def assumed_days(day: Day, seed: int) -> Scenarios:
    """For a case without history: every leg alike, held up now and then for an exponential time."""
    rng = np.random.default_rng(seed)
    chance_of_worse = (np.arange(ASSUMED_DAYS) + 0.5) / ASSUMED_DAYS
    delays = np.maximum(ASSUMED_MINUTES * np.log(ASSUMED_HELD_UP / chance_of_worse), 0).round()
    late = delays[_dealt(day.size, ASSUMED_DAYS, rng)]
    cancelled = rng.random(late.shape) < ASSUMED_CANCELED
    return Scenarios([], late, late, cancelled, np.ones_like(cancelled))


def _slice_means(values: Floats) -> Floats:
    """The mean of each of TYPICAL_DAYS equal slices."""
    return np.repeat(values, TYPICAL_DAYS).reshape(TYPICAL_DAYS, -1).mean(axis=1)


def _dealt(legs: int, days: int, rng: np.random.Generator) -> Ints:
    """For each leg, the numbers below `days` in an order of its own."""
    return rng.permuted(np.tile(np.arange(days), (legs, 1)), axis=1)
