"""Trading routes among one type's aircraft, so that they reach maintenance and end the day where they should."""

import math
import random
from collections import Counter, defaultdict

from ..network.day import Day
from ..network.plan import Plan
from ..rules.maintenance import STATION, Span, has_stations, overnight_places

ELSEWHERE_COST, NEW_TURN_COST = 10.0, 1.0
"""Bringing one aircraft home is worth changing up to ten turns."""
OVERDUE_COST = 12.0
"""Mild, since bringing aircraft home mends most of maintenance by itself, and a high cost would bar the way there."""
HOTTEST, COLDEST = 3.5, 1.2
"""How much worse a trade may be and still be tried, at the start and at the end."""
ROUNDING = 1e-9
END = -1

Stay = int | str
"""A spell on the ground, named by the leg that it follows or, in the morning, by the tail."""


class Fleet:
    """One type's routes. Two aircraft that are on the ground together can trade the rest of their days."""

    def __init__(self, day: Day, plan: Plan, aircraft_type: int, maintenance_days: int) -> None:
        routes, published = (_routes_of(flown, aircraft_type) for flown in (plan, day.published))
        origin, self._lands_at = day.origin.tolist(), day.destination.tolist()
        self._leaves: list[float] = [*plan.departure.tolist(), math.inf]  # the last is for END
        ready = day.ready(plan).tolist()
        self._home = {tail: self._lands_at[route[-1]] for tail, route in published.items()}
        self._usual = _following(published)
        self._next = _following(routes)
        self._starts_at = {tail: origin[route[0]] for tail, route in routes.items()}
        self._ends_at = {tail: self._lands_at[route[-1]] for tail, route in routes.items()}
        self._tail: dict[Stay, str] = {stay: tail for tail in routes for stay in self._stays_of(tail)}
        self._ready = {stay: -math.inf if isinstance(stay, str) else ready[stay] for stay in self._next}
        self._stays_at: dict[int, list[Stay]] = defaultdict(list)
        for stay in self._next:
            if stay not in day.through:
                self._stays_at[self._airport(stay)].append(stay)

        self._place = overnight_places(day) if has_stations(day) else [STATION] * len(day.airports)
        spans = [self._span(origin[route[0]], self._lands_at[route[-1]]) for route in published.values()]
        self._room = _room_for_away_routes(spans, maintenance_days)
        self._away = Counter(at for tail in routes for at in self._away_ends(tail, self._ends_at[tail]))

    def best_routes(self, rng: random.Random, steps_per_tail: int) -> dict[str, list[int]]:
        """Simulated annealing: aircraft that end elsewhere trade, more and more strictly for the better."""
        steps = steps_per_tail * len(self._elsewhere())
        best, cost, lowest = dict(self._next), 0.0, 0.0
        for step in range(steps):
            if not (elsewhere := self._elsewhere()):
                break
            heat = HOTTEST * (COLDEST / HOTTEST) ** (step / steps)
            stay = rng.choice(self._stays_of(rng.choice(elsewhere)))
            for other in self._partners(stay, rng):
                if (change := self._cost_of_trade(stay, other)) <= heat * rng.expovariate(1):
                    self._trade(stay, other)
                    cost += change
                    break
            if cost < lowest:
                best, lowest = dict(self._next), cost
        self._next = best
        if steps:
            self._restore_turns()
        return {tail: [leg for leg in self._stays_of(tail) if isinstance(leg, int)] for tail in self._starts_at}

    def _restore_turns(self) -> None:
        """Takes every trade that is for the better, among all aircraft."""
        self._away.clear()
        for tail in self._starts_at:
            self._follow(tail)
            self._away.update(self._away_ends(tail, self._ends_at[tail]))
        improved = True
        while improved:
            improved = False
            for stay in [stay for stay in self._next if self._next[stay] != self._usual.get(stay)]:
                for other in self._partners(stay):
                    if self._cost_of_trade(stay, other) < -ROUNDING:
                        self._trade(stay, other)
                        improved = True
                        break

    def _elsewhere(self) -> list[str]:
        return [tail for tail, end in self._ends_at.items() if self._home.get(tail, end) != end]

    def _airport(self, stay: Stay) -> int:
        return self._starts_at[stay] if isinstance(stay, str) else self._lands_at[stay]

    def _stays_of(self, tail: str) -> list[Stay]:
        stays: list[Stay] = [tail]
        while (leg := self._next[stays[-1]]) != END:
            stays.append(leg)
        return stays

    def _partners(self, stay: Stay, rng: random.Random | None = None) -> list[Stay]:
        """The stays whose aircraft could fly this one's next leg, and whose next leg this one could fly."""
        here = self._stays_at[self._airport(stay)]
        if stay not in here:
            return []
        ready, leaves = self._ready[stay], self._leaves[self._next[stay]]
        partners = [
            other
            for other in here
            if self._ready[other] <= leaves and ready <= self._leaves[self._next[other]] and other != stay
        ]
        if rng:
            rng.shuffle(partners)
        return partners

    def _cost_of_trade(self, stay: Stay, other: Stay) -> float:
        cost, away = 0.0, Counter[int]()
        for mine, theirs in ((stay, other), (other, stay)):
            if isinstance(mine, str) and self._next[theirs] == END:
                return math.inf  # every aircraft keeps some flying
            tail = self._tail[mine]
            was, end, home = self._ends_at[tail], self._ends_at[self._tail[theirs]], self._home.get(tail)
            usual = self._usual.get(mine)
            cost += NEW_TURN_COST * ((self._next[mine] == usual) - (self._next[theirs] == usual))
            cost += ELSEWHERE_COST * ((was == home) - (end == home))
            for at in self._away_ends(tail, end):
                away[at] += 1
            for at in self._away_ends(tail, was):
                away[at] -= 1
        for at, more in away.items():
            over = self._away[at] - self._room[at]
            cost += OVERDUE_COST * (max(over + more, 0) - max(over, 0))
        return cost

    def _trade(self, stay: Stay, other: Stay) -> None:
        self._next[stay], self._next[other] = self._next[other], self._next[stay]
        for tail in (self._tail[stay], self._tail[other]):
            self._away.subtract(self._away_ends(tail, self._ends_at[tail]))
            self._follow(tail)
            self._away.update(self._away_ends(tail, self._ends_at[tail]))

    def _follow(self, tail: str) -> None:
        stays = self._stays_of(tail)
        self._tail.update(dict.fromkeys(stays, tail))
        self._ends_at[tail] = self._airport(stays[-1])

    def _span(self, start: int, end: int) -> Span:
        return self._place[start], self._place[end]

    def _away_ends(self, tail: str, end: int) -> tuple[int, ...]:
        """Both ends of a route that neither starts nor ends at a maintenance station."""
        span = self._span(self._starts_at[tail], end)
        return () if STATION in span else span


def _routes_of(plan: Plan, aircraft_type: int) -> dict[str, list[int]]:
    return {tail: route for tail, route in plan.rotations().items() if plan.aircraft_type[route[0]] == aircraft_type}


def _following(routes: dict[str, list[int]]) -> dict[Stay, int]:
    """The leg that ends each stay."""
    following: dict[Stay, int] = {}
    for tail, route in routes.items():
        following.update(zip([tail, *route], [*route, END], strict=True))
    return following


def _room_for_away_routes(published: list[Span], days: int) -> Counter[int]:
    """How many routes between other airports than stations can start or end at each airport.

    Within three days, each needs a route from a station before it and one to a station after it. What the published
    day has may stay. This only steers the search; the rule check has the last word.
    """
    had = Counter(at for span in published if STATION not in span for at in span)
    if days < 3:
        return had
    return had | Counter(start for start, _ in published) | Counter(end for _, end in published)
