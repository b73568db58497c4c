"""Searching within several limits, and with none, in one time limit."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from ...network.plan import Plan
from ...passengers.pricing import Accounts
from ...search.best_plan import Found, best_plan
from ...solve.watch import Watch, in_background
from .question import Question
from .seeking import hub_costs, with_aircraft_cost

SIDE_BY_SIDE = 2
"""Searches at a time. Side by side, a limit and no limit get the same effort, even in a run that is stopped."""

Limit = int | None


def search_limits(
    question: Question, limits: Sequence[Limit], starts: Sequence[Plan], static: Accounts, watch: Watch
) -> list[Found]:
    """What the search finds for each of `limits`, in order. Each may start from any earlier plan within it."""
    lanes = min(SIDE_BY_SIDE, watch.threads)
    rounds = [limits[first : first + lanes] for first in range(0, len(limits), lanes)]
    found: list[Found] = []
    for number, together in enumerate(rounds):
        known = [*starts, *(earlier.plan for earlier in found)]
        turn = replace(watch.within(watch.left / (len(rounds) - number)), threads=watch.threads // len(together))
        if question.settings.limit == "curve":
            watch.report({"stage": f"Searching {' and '.join(map(_named, together))}"})
        jobs = [in_background(partial(search_within, question, limit, known, static, turn)) for limit in together]
        found += [job.result() for job in jobs]
    return found


def search_within(question: Question, limit: Limit, starts: Sequence[Plan], static: Accounts, watch: Watch) -> Found:
    """Within a limit the search seeks the priced savings too. With none it seeks profit alone."""
    settings, sales, extra = question.settings, static.sales, None
    legal = [plan for plan in starts if limit is None or question.peak(plan) <= limit]
    if limit is not None and settings.seeks_savings:
        sales = with_aircraft_cost(sales, settings.aircraft_cost)
        extra = partial(hub_costs, settings, question.hubs, legal[-1])
    # Progress and the plan saved on the way are those of the plan that the run will end with.
    if limit is None or settings.limit == "curve":
        watch = replace(watch, report=_unreported)
    rules = question.rules(limit)
    return best_plan(sales, rules, legal, settings.change_cost, static.profit, watch, settings.seed, extra)


def _unreported(news: dict[str, Any]) -> None:
    pass


def _named(limit: Limit) -> str:
    return "with no new limit" if limit is None else f"within {limit}"
