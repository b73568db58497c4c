"""Maintenance: as the day repeats, each aircraft overnights at a station every so many days."""

from collections import Counter
from collections.abc import Iterable
from typing import Any

from ..rules.maintenance import STATION, Span
from ..solve.matrix import Term, constraints, total, variables


class Nights:
    """`aged[span, k]` aircraft fly from a span's first airport to its last, k nights after leaving a station.

    `overdue[span]` are those that fit into no cycle. `flown(span)` sums both, and must equal the routes.
    """

    def __init__(
        self, model: Any, spans: Iterable[Span], published: Iterable[Span], days: int, suffix: str = ""
    ) -> None:
        self.spans, published = sorted(set(spans)), list(published)
        starts, ends = Counter(start for start, _ in published), Counter(end for _, end in published)
        self.keys = [
            ((start, end), age)
            for start, end in self.spans
            for age in ([0] if start == STATION else range(1, days))
            if end == STATION or age + 1 < days
        ]
        self.aged = variables(model, f"aged{suffix}", len(self.keys), 0, len(published), integer=True)
        self.overdue = variables(model, f"overdue{suffix}", len(self.spans), 0, len(published), integer=True)
        self._flown: dict[Span, list[Term]] = {span: [(1, v)] for span, v in zip(self.spans, self.overdue, strict=True)}
        nights: dict[tuple[int, int], list[Term]] = {}
        for (span, age), v in zip(self.keys, self.aged, strict=True):
            self._flown[span].append((1, v))
            nights.setdefault((span[0], age), []).append((1, v))
            nights.setdefault((span[1], age + 1), []).append((-1, v))
        # Where the day does not balance, the aircraft that start there beyond those that end count as fresh.
        fresh = starts - ends
        rows = (total(terms) <= (fresh[at] if age == 1 else 0) for (at, age), terms in nights.items() if at != STATION)
        constraints(model, f"nights_follow{suffix}", rows)
        # And one that is left there for the night must have a next day, unless the day strands it anyway.
        stranded, arriving = ends - starts, dict[int, list[Term]]()
        left = variables(model, f"left{suffix}", len(nights), 0, len(published))
        waits = []
        for ((at, _), terms), v in zip(nights.items(), left, strict=True):
            if at != STATION:
                waits.append(total([*terms, (1, v)]) >= 0)
                arriving.setdefault(at, []).append((1, v))
        constraints(
            model, f"nights_go_on{suffix}", [*waits, *(total(terms) <= stranded[at] for at, terms in arriving.items())]
        )

    def flown(self, span: Span) -> list[Term]:
        return self._flown[span]
