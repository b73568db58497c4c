"""A de-peaking run from settings to result."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from ...case.case import Case
from ...case.problems import InputError
from ...network.day import day_of
from ...network.plan import Plan
from ...passengers.both_ways import BothWays
from ...passengers.sales import planning_sales
from ...rules.check import broken_rules
from ...search.best_plan import Found
from ...search.mending import mend
from ...solve.watch import Watch
from ..result import Result
from ..settings import DepeakSettings
from ..settings.depeak import CURVE
from .candidates import Candidates
from .curve import MOST_POINTS, best_limit, curve_tables, limits_between, plans_by_limit
from .describing import Proofs, describe, seconds_to_describe
from .punctuality import past_days
from .question import Question
from .reaching import first_plan, lowest_plan
from .searching import catch_up, search_limits

SHARE_FOR_LOWEST = 0.3
"""Of the time, at most, for finding the lowest limit."""
SHARE_TO_CATCH_UP = 0.06


def depeak(case: Case, settings: DepeakSettings, starts: Sequence[Plan] = (), watch: Watch | None = None) -> Result:
    """The best plan found within the limit, set against the best found with none.

    With the limit "curve", the plan is that of the best point, and `plan_at` gives the others.
    Raises NoPlanError, with the lowest limit that can be met, if this one cannot.
    """
    watch = watch or Watch(settings.time_limit)
    question = Question.of(day_of(case), settings)
    pricing, days = pricing_of(question), past_days(question)
    drawing = settings.limit == CURVE
    searching = watch.keeping(seconds_to_describe(pricing, MOST_POINTS + 1 if drawing else 2))

    question, known = legal_starts(question, starts, searching)
    limit, surely_lowest, first = _tightest(question, known, searching)
    limits = limits_between(limit, question.peak(question.day.published)) if drawing else [limit]
    order = [limit, None, *limits[1:]]
    in_rounds = searching.keeping(SHARE_TO_CATCH_UP * searching.left)
    searched = search_limits(question, order, known, first, pricing.static, in_rounds)
    searched += catch_up(question, searched, pricing, searching)

    watch.report({"stage": "Checking and pricing the plan"})
    unlimited = [found.plan for within, found in searched if within is None] or known
    limited = [found.plan for within, found in searched if within is not None] or [first]
    candidates = Candidates(question, pricing, unlimited, limited)
    curve = curve_tables(candidates, limits) if drawing else {}
    chosen = best_limit(curve["curve"]) if drawing else limit
    proofs = Proofs(lowest=surely_lowest)
    # The model only approximates gates, so what it proves with rates is not a proof about the plan.
    if dict(searched).keys() == set(order) and not settings.seeks_savings:
        optimal = all(found.proven for _, found in searched)
        proofs = Proofs(optimal, _profit_bound(pricing, dict(searched)[chosen]), surely_lowest)
    return describe(candidates, chosen, days, watch, proofs, curve)


def pricing_of(question: Question) -> BothWays:
    settings = question.settings
    return BothWays(planning_sales(question.day, settings.passengers), max(map(abs, (0, *settings.shifts))))


def legal_starts(question: Question, starts: Sequence[Plan], watch: Watch) -> tuple[Question, list[Plan]]:
    """The question with what it protects mended, and the plans that are legal with no new limit."""
    day = question.day
    rules, mended = mend(day, question.free_rules, watch)
    legal = [plan for plan in (day.published, *mended, *starts) if not broken_rules(day, rules, plan)]
    return replace(question, free_rules=rules), legal


def _tightest(question: Question, known: Sequence[Plan], watch: Watch) -> tuple[int, bool | None, Plan]:
    """The run's tightest limit; if it asks for the lowest, whether that is proven; and a plan within it."""
    limit, flattest = question.settings.limit, min(known, key=question.peak)
    if not isinstance(limit, str):
        return limit, None, first_plan(question, limit, flattest, watch)
    lowest = lowest_plan(question, flattest, watch.within(watch.left * SHARE_FOR_LOWEST))
    return question.peak(lowest.plan), lowest.proven, lowest.plan


def _profit_bound(pricing: BothWays, found: Found) -> float | None:
    return None if found.headroom is None else pricing.price(found.plan).profit + found.headroom


def plan_at(curve: Result, limit: int | None) -> Result:
    """The de-peaking result behind one point of a curve. None is the point with no new limit."""
    if not isinstance(curve.settings, DepeakSettings) or "curve" not in curve.tables:
        raise InputError(f'Only a de-peaking run with the limit "{CURVE}" has points to open.')
    return point_of(curve.case, curve.settings, plans_by_limit(curve.tables["plans"]), limit)


def point_of(case: Case, settings: DepeakSettings, plans: Mapping[int | None, Plan], limit: int | None) -> Result:
    """The result for one of some plans that were found for several limits."""
    if limit not in plans:
        raise InputError(f"The curve has no point at a limit of {limit}. Choose from: {', '.join(map(str, plans))}.")
    question = Question.of(day_of(case), settings)
    limited = [plan for point, plan in plans.items() if point]
    candidates = Candidates(question, pricing_of(question), [plans[None]], limited)
    result = describe(candidates, limit, past_days(question), Watch(0), Proofs(), {})
    return replace(result, settings=replace(settings, limit=result.summary["limit"]))
