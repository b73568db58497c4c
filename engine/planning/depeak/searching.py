"""Searching within several limits, and with none, in one time limit."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from ...network.plan import Plan
from ...passengers.both_ways import BothWays
from ...passengers.pricing import Accounts
from ...search.best_plan import Found, best_plan
from ...search.tidying import OVERTIME
from ...solve.watch import Watch, in_background
from ..settings.depeak import CURVE
from .question import Question
from .reaching import plan_within
from .seeking import hub_costs, with_aircraft_cost

SIDE_BY_SIDE = 2
"""Searches at a time. Side by side, a limit and no limit get the same effort, even in a run that is stopped."""
SHARE_FOR_A_START = 0.4

Limit = int | None
Searched = list[tuple[Limit, Found]]


def search_limits(
    question: Question, limits: Sequence[Limit], known: Sequence[Plan], flattest: Plan, static: Accounts, watch: Watch
) -> Searched:
    """What the search finds for each of `limits` that time allows. `flattest` is within the first and tightest.

    No search starts from another's plan. Each has then had the same effort, and none is stuck with a tighter peak.
    """

    def search(limit: Limit, turn: Watch) -> Found:
        starts = [plan for plan in known if limit is None or question.peak(plan) <= limit]
        if limit and not starts and limit != limits[0]:
            nearest, _ = plan_within(question, limit, known[0], turn.within(turn.left * SHARE_FOR_A_START))
            starts = [nearest] if nearest else []
        return search_within(question, limit, starts or [flattest], static, turn)

    lanes = min(SIDE_BY_SIDE, watch.threads)
    rounds = [limits[first : first + lanes] for first in range(0, len(limits), lanes)]
    searched: Searched = []
    for number, together in enumerate(rounds):
        if not watch.left:
            break
        if question.settings.limit == CURVE:
            watch.report({"stage": f"Searching {' and '.join(map(_named, together))}"})
        turn = _turn(question, watch, watch.left / (len(rounds) - number), watch.threads // len(together))
        jobs = [in_background(partial(search, limit, turn)) for limit in together]
        searched += [(limit, job.result()) for limit, job in zip(together, jobs, strict=True)]
    return searched


def catch_up(question: Question, searched: Searched, pricing: BothWays, watch: Watch) -> Searched:
    """Where a limit has by chance earned more than no limit, the search with none goes on from that plan."""
    if not searched or not watch.left:
        return []
    limit, best = max(searched, key=lambda entry: (pricing.price(entry[1].plan).profit, entry[0] is None))
    if limit is None or best.proven:
        return []
    turn = _turn(question, watch, watch.left, watch.threads)
    return [(None, search_within(question, None, [best.plan], pricing.static, turn))]


def _turn(question: Question, watch: Watch, seconds: float, threads: int) -> Watch:
    """A search paces itself by its whole time limit, so each has a clock of its own, with room to run over."""
    seconds /= 1 + OVERTIME * bool(question.settings.change_cost)
    return Watch(seconds, stop=watch.stop, report=watch.report, threads=threads)


def search_within(question: Question, limit: Limit, starts: Sequence[Plan], static: Accounts, watch: Watch) -> Found:
    """Within a limit the search seeks the priced savings too. With none it seeks profit alone."""
    settings, sales, extra = question.settings, static.sales, None
    if limit is not None and settings.seeks_savings:
        sales = with_aircraft_cost(sales, settings.aircraft_cost)
        extra = partial(hub_costs, settings, question.hubs, starts[-1])
    # Progress and the plan saved on the way are those of the plan that the run will end with.
    if limit is None or settings.limit == CURVE:
        watch = replace(watch, report=_unreported)
    rules = question.rules(limit)
    return best_plan(sales, rules, starts, settings.change_cost, static.profit, watch, settings.seed, extra)


def _unreported(news: dict[str, Any]) -> None:
    pass


def _named(limit: Limit) -> str:
    return "with no new limit" if limit is None else f"within {limit}"
