"""Punctuality and missed connections before and after, by flying both plans through the case's past days."""

import polars as pl

from ...delays.passengers import Travelers
from ...delays.replay import replay
from ...delays.scenarios import Scenarios, scenarios_of
from ...passengers.pricing import Accounts
from ...results.measures import side_by_side
from ...results.replays import REPLAY_MEASURES
from .question import Question

MEASURES = {name: REPLAY_MEASURES[name] for name in ("on_time", "propagated_delay", "misconnected")}


def past_days(question: Question) -> Scenarios | None:
    day = question.day
    return scenarios_of(day, question.settings.seed) if day.case.history.height else None


def punctuality_table(static: Accounts, dynamic: Accounts, days: Scenarios) -> pl.DataFrame:
    """Each plan carries its own passengers, and each leg keeps the delay of its own that it had on each day."""
    return side_by_side(MEASURES, _figures(static, days), _figures(dynamic, days))


def _figures(accounts: Accounts, days: Scenarios) -> dict[str, float]:
    day, plan = accounts.sales.day, accounts.plan
    flown, travelers = replay(day, plan, days), Travelers(day, accounts.trips, plan)
    missing = travelers.changing(flown) * (travelers.room(flown) < 0)
    return {
        "on_time": float(flown.on_time.mean()),
        "propagated_delay": flown.propagated_delay,
        "misconnected": float(missing.sum(axis=0).mean()),
    }
