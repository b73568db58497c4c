"""Some of a finished run's packages, as a plan that is checked and priced from scratch."""

from collections.abc import Iterable
from dataclasses import replace
from typing import NotRequired, TypedDict

import numpy as np

from ...case.arrays import Ints
from ...case.problems import InputError, NoPlanError
from ...network.day import Day
from ...network.plan import Plan
from ...passengers.both_ways import BothWays
from ...passengers.sales import sales_at
from ...results.packages import is_split, package_legs
from ...results.words import counted, numbered
from ...rules.book import Rules
from ...rules.check import broken_rules
from ...search.best_plan import Found
from ...search.tails import with_legal_tails
from ...solve.watch import Watch
from ..reoptimize import result_of, rules_of
from ..result import Result
from ..settings import ReoptimizeSettings
from .adding import with_packages
from .ledger import maintained_after, partly_made
from .rows import needs_of

AMPLE_SECONDS = 900.0


class AcceptFigures(TypedDict):
    """Numbers in the run that the packages were accepted from. `accepted` includes those `pulled_in` as needed."""

    accepted: NotRequired[list[int]]
    pulled_in: NotRequired[list[int]]


def accept(result: Result, *, top: int | None = None, packages: Iterable[int] | None = None) -> Result:
    """The plan with only a re-optimization's `top` packages, or those numbered, and any others that they need."""
    if (top is None) == (packages is None):
        raise InputError("Say which packages to accept, in one way: as in --top 10, or as in --packages 1,4,7.")
    if top is not None and top < 1:
        raise InputError(f"The number of packages to accept is {top}. Give 1 or more.")
    watch, (settings, both, rules) = Watch(AMPLE_SECONDS), _reopened(result)
    if "packages" not in result.tables:
        result = with_packages(result, both, rules, watch)
    day, legs = result.day, package_legs(result.day, result.tables["changes"])
    asked = _asked(len(legs), top, packages)
    numbers = _with_those_needed(day, rules, result.flown, legs, asked)
    chosen = [legs[number - 1] for number in numbers]
    plan = result.flown if len(chosen) == len(legs) else _flown(day, rules, result.flown, chosen)
    if plan is None:
        raise NoPlanError(
            f"With only {numbered('package', numbers)}, no way was found for every aircraft to reach maintenance. "
            f"Accept the first {numbers[-1]} instead: they have one."
        )
    unsplit = len(legs) in numbers and not is_split(result.tables["packages"])
    accepted = result_of(both, settings, Found(plan), watch)
    accepted = with_packages(accepted, both, rules, watch, chosen[:-1] if unsplit else chosen)
    figures = AcceptFigures(accepted=numbers, pulled_in=sorted(set(numbers) - asked))
    # The bound holds for any plan under these settings.
    kept = {"status": "manual"} | {
        key: result.summary[key] for key in ("gain_bound", "bound_is_rough") if key in result.summary
    }
    return replace(accepted, summary={**accepted.summary, **figures, **kept})


def fully_split(result: Result) -> Result:
    """The result with the packages that it lacks, being from an earlier release or out of time. Its own stay."""
    table = result.tables.get("packages")
    if table is not None and is_split(table):
        return result
    _, both, rules = _reopened(result)
    known = [] if table is None else package_legs(result.day, result.tables["changes"])[:-1]
    return replace(result, tables=with_packages(result, both, rules, Watch(AMPLE_SECONDS), known).tables)


def _reopened(result: Result) -> tuple[ReoptimizeSettings, BothWays, Rules]:
    settings = result.settings
    if not isinstance(settings, ReoptimizeSettings):
        raise InputError("Only a re-optimization has packages. Give the folder that hubshift reoptimize wrote.")
    day, plan = result.day, result.flown
    sales = sales_at(day, settings.dbd, settings.forecast, settings.passengers)
    rules = rules_of(sales, settings)
    if faults := broken_rules(day, rules, plan):
        raise InputError(f"This plan breaks a rule as it is checked today. {faults[0].text} Re-optimize again.")
    return settings, BothWays(sales, window=int(abs(day.shift(plan)).max())), rules


def _asked(count: int, top: int | None, packages: Iterable[int] | None) -> set[int]:
    if top is not None:
        return set(range(1, min(top, count) + 1))
    asked = set(packages or ())
    if unknown := sorted(asked - set(range(1, count + 1))):
        raise InputError(f"There is no package {unknown[0]}: this run has {counted(count, 'package')}.")
    if not asked:
        raise InputError("No package is named. Give their numbers, as in --packages 1,4,7.")
    return asked


def _with_those_needed(day: Day, rules: Rules, plan: Plan, legs: list[Ints], asked: set[int]) -> list[int]:
    changed = np.flatnonzero(day.changed(plan))
    groups = [frozenset(np.searchsorted(changed, own).tolist()) for own in legs]
    needs, earlier = needs_of(day, rules, plan).between(groups), frozenset(range(max(asked, default=0)))
    return sorted(n + 1 for n in needs.completed(frozenset(number - 1 for number in asked), earlier))


def _flown(day: Day, rules: Rules, plan: Plan, chosen: list[Ints]) -> Plan | None:
    """With tails. Where maintenance is hard to keep, they are found a package at a time, as in the split."""
    if with_tails := with_legal_tails(day, rules, partly_made(day, plan, np.concatenate(chosen))):
        return with_tails
    earlier = day.published
    for count in range(1, len(chosen) + 1):
        with_tails = maintained_after(day, rules, partly_made(day, plan, np.concatenate(chosen[:count])), earlier)
        earlier = with_tails or earlier
    return with_tails
