"""The plans that a run has found, and which of them answers each limit."""

from collections.abc import Sequence
from typing import NamedTuple

from ...network.plan import Plan
from ...passengers.both_ways import BothWays
from ...passengers.pricing import Accounts
from .question import Question
from .savings import Comparison, Needs, Outlook, needs_of, rates_of, runway_capacities, worth


class Candidate(NamedTuple):
    accounts: Accounts
    peak: int
    needs: Needs

    @property
    def plan(self) -> Plan:
        return self.accounts.plan

    @property
    def profit(self) -> float:
        return self.accounts.profit


class Candidates:
    """A plan within one limit is a plan for every looser one, and for no limit, whichever search found it.

    So no limit can cost less than nothing, and no looser limit comes out worse than a tighter one.
    """

    def __init__(
        self, question: Question, pricing: BothWays, unlimited: Sequence[Plan], limited: Sequence[Plan]
    ) -> None:
        """The plans that the searches with no limit found, and those within one."""
        self.question, self.pricing, self._rates = question, pricing, rates_of(question.settings)
        self.published = self._candidate(pricing.static)
        self._found = [self._candidate(pricing.price(plan)) for plan in (*unlimited, *limited)]
        self.free = max(self._found, key=lambda found: found.profit)
        # Savings count from a plan that did not seek them, even where one that did happens to earn more.
        for_profit = self._found[: len(unlimited)] if question.settings.seeks_savings else self._found
        self.before_savings = max(for_profit, key=lambda found: found.profit)

    def _candidate(self, accounts: Accounts) -> Candidate:
        question, plan = self.question, accounts.plan
        needs = needs_of(question.day, plan, question.hubs, runway_capacities(question.settings))
        return Candidate(accounts, question.peak(plan), needs)

    def within(self, limit: int | None) -> Candidate:
        """The best by profit and savings together; with no limit, by profit alone."""
        if limit is None:
            return self.free
        fitting = (found for found in self._found if found.peak <= limit)
        return max(fitting, key=lambda found: found.profit - worth(found.needs, self._rates))

    def compared(self, chosen: Candidate) -> Comparison:
        return Comparison(
            published=Outlook(self.published.profit, self.published.needs),
            free=Outlook(self.free.profit, self.before_savings.needs),
            plan=Outlook(chosen.profit, chosen.needs),
            rates=self._rates,
        )
