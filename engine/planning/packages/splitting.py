"""Finding the packages: again and again, the best small group of changes that is legal and pays by itself."""

import heapq
import math
from collections.abc import Iterator
from itertools import takewhile

from ...solve.watch import Watch
from .guesses import Guesses
from .ledger import Ledger
from .needs import NOTHING, Group

ANY_GAIN = 0.5
"""Less than this rounds to nothing."""
MOST_TO_PROVE = 12
"""Every part of a group of up to so many legs is tried. Of a larger one, only the likely parts are."""
MOST_TO_START_FROM = 40
"""The likely parts of a large group are those that its best so many changes need."""
USUAL_MOST_LEGS = 6
"""A group with more legs than this is usually several packages."""
MOST_PARTNERS = 4
"""A change that does not pay takes on others, so many times at most, before it waits for the next round."""
OPTIMISM = 1.5
"""A guess counts for more than a known gain, so that a good change with a low guess is not priced too late."""
CLOSE_ENOUGH = 0.9
"""A group that earns this share of the next best hope goes ahead of it."""
MOST_TO_COMPARE, SECONDS_TO_COMPARE = 60, 0.1
"""With up to so many changes, and so long for each, time is ample."""
UNHURRIED_SHARE = 0.2
"""The order of the first packages matters most, so this share of the time is never hurried."""
PRICINGS_A_CHANGE = 0.8
"""About what a split takes in a hurry. Time beyond that goes into a better order."""


class Splitter:
    """Makes packages in a ledger until no change is open, or the time is up."""

    def __init__(self, ledger: Ledger, guesses: Guesses, watch: Watch) -> None:
        self._ledger, self._guesses, self._watch = ledger, guesses, watch
        self._bar = -math.inf
        """What a group must earn for each of its legs."""
        self._pricings = 0
        self._ample_time = len(ledger.open) <= min(MOST_TO_COMPARE, watch.left / SECONDS_TO_COMPARE)

    def split(self, change_cost: float) -> None:
        """Obligatory changes come first, then groups that pay their change cost, that pay at all, and that do not."""
        ledger = self._ledger
        if (obligatory := self._legal(NOTHING)) and self._watch.left and self._pays(obligatory):
            self._make(obligatory)
        for self._bar in sorted({max(change_cost, ANY_GAIN), ANY_GAIN, -math.inf}, reverse=True):
            while ledger.open and self._watch.left:
                were_open = ledger.open
                self._round()
                if ledger.open == were_open:
                    # No small group pays, but the rest together may hold a larger one.
                    if not (self._watch.left and self._pays(were_open)):
                        break
                    self._make(were_open)

    def _round(self) -> None:
        """Gives each open change a turn, the most promising first."""
        ledger = self._ledger
        queue = sorted(self._first_hope(change) for change in ledger.open)
        while queue and self._watch.left:
            _, change = heapq.heappop(queue)
            if change not in ledger.open:
                continue
            hope, group = self._closer_look(change, rival=-queue[0][0] if queue else -math.inf)
            if group is None and hope > -math.inf:
                heapq.heappush(queue, (-hope, change))
            elif group and (made := self._make(group)):
                # These may have become better than their place in the queue says.
                for other in (group - made).union(self._guesses.partners(made, ledger.open)):
                    heapq.heappush(queue, (-hope, other) if other == change else self._first_hope(other))

    def _first_hope(self, change: int) -> tuple[float, int]:
        """A place in the queue. With ample time no guess is trusted, and every change is priced before any is made."""
        guess = self._guesses.at_most(self._ledger.needs.inseparable(change))
        return -math.inf if self._ample_time else -OPTIMISM * guess, change

    def _closer_look(self, change: int, rival: float) -> tuple[float, Group | None]:
        """The change's hope, made more exact until it falls behind its rival's. If it does not, also its group."""
        ledger, likely = self._ledger, self._likely_with(change)
        hope = OPTIMISM * self._guesses.gain(likely) / self._packages_in(likely)
        if _well_below(hope, rival) and not (self._ample_time or ledger.is_priced(likely)):
            return hope, None
        if not (group := self._paying_with(change, likely)):
            return -math.inf, None
        is_one_package = self._ample_time and not self._paying_part(group)
        hope = ledger.gain(group) / (1 if is_one_package else self._packages_in(group))
        behind = hope < rival if self._ample_time else _well_below(hope, rival) and not self._hurried()
        return hope, None if behind else group

    def _packages_in(self, group: Group) -> float:
        """About how many the group would come apart into. It is ranked by what each would earn."""
        alone = (frozenset([change]) for change in group)
        paying = sum(self._ledger.needs.allow(part) and self._guesses.gain(part) > 0 for part in alone)
        return max(1, min(paying + 1, len(group)), len(group) / USUAL_MOST_LEGS)

    def _likely_with(self, change: int) -> Group:
        """The first of a change's groups that is guessed to pay, or else its smallest."""
        groups = []
        for group in self._growing(change):
            if self._guesses.gain(group) >= self._bar * len(group) or not self._watch.left:
                return group
            groups.append(group)
        return groups[0]

    def _paying_with(self, change: int, likely: Group) -> Group | None:
        in_time = takewhile(lambda _: self._watch.left, self._growing(change))
        return next((group for group in in_time if group >= likely and self._pays(group)), None)

    def _growing(self, change: int) -> Iterator[Group]:
        """A change with what the rules need; then also with the other leg of its best connection, and so on."""
        group = self._legal(frozenset([change]))
        yield group
        for _ in range(MOST_PARTNERS):
            if partners := self._guesses.partners(group, self._ledger.open):
                group = self._legal(group | {partners[0]})
                yield group

    def _make(self, group: Group) -> Group:
        """Makes a package of the smallest part of a paying group that pays too, and returns it. Empty if it cannot."""
        nested = [group]
        while part := self._paying_part(nested[-1]):
            nested.append(part)
        if not self._watch.left:
            return NOTHING  # it may not be the smallest
        # Tails are slow to find, so maintenance is the last thing checked.
        if made := next(filter(self._ledger.keeps_maintenance, reversed(nested)), NOTHING):
            self._ledger.make(made)
            self._guesses.make(made)
        return made

    def _paying_part(self, group: Group) -> Group | None:
        return next((part for part in self._parts(group) if self._watch.left and self._pays(part)), None)

    def _parts(self, group: Group) -> list[Group]:
        """Legal parts, the most promising first."""
        needs, guesses = self._ledger.needs, self._guesses
        if len(group) <= MOST_TO_PROVE:
            parts = set(needs.legal_parts(group))
        else:
            alone = heapq.nlargest(MOST_TO_START_FROM, (frozenset([change]) for change in group), key=guesses.gain)
            parts = {needs.completed(part, group) for part in alone if self._watch.left} - {group}
            parts |= {group - part for part in parts if needs.allow(group - part)}
        if self._hurried() and self._bar > 0:
            parts = {part for part in parts if guesses.gain(part) > 0}
        return sorted(parts, key=lambda part: -guesses.gain(part) / len(part))

    def _legal(self, group: Group) -> Group:
        return self._ledger.needs.completed(group)

    def _pays(self, group: Group) -> bool:
        self._pricings += not self._ledger.is_priced(group)
        return self._ledger.gain(group) >= self._bar * len(group)

    def _hurried(self) -> bool:
        """Whether the time left is all needed to split the open changes."""
        if self._watch.elapsed < UNHURRIED_SHARE * self._watch.seconds:
            return False
        seconds_a_pricing = self._watch.elapsed / max(self._pricings, 1)
        return self._watch.left < seconds_a_pricing * PRICINGS_A_CHANGE * len(self._ledger.open)


def _well_below(hope: float, other: float) -> bool:
    return hope < min(other, CLOSE_ENOUGH * other)
