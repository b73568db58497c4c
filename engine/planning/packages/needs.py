"""Which changes need which others to be legal."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import shortest_path

from ...case.arrays import Flags, Ints, spans

Group = frozenset[int]
"""Changes, each known by its position among the changed legs."""
NOTHING: Group = frozenset()


class Needs:
    """Some changes are legal together if, in every row, what they use adds up to no more than the room.

    All of them together are. Every question is about making more on top of those `made`.
    """

    def __init__(self, uses: Ints, room: Ints) -> None:
        """`uses` is change by row."""
        self._uses, self._room_at_first, self._room = uses, room, room
        self.made, self.open = NOTHING, frozenset(range(len(uses)))
        self._frees = np.ascontiguousarray(uses.T < 0)
        self._brings = _always_needed(uses, room)
        self._uses_in_all = (sparse.csr_array(self._brings.astype(np.int16)) @ uses).astype(np.int16)
        self._completed: dict[Group, Group] = {}

    def make(self, group: Group) -> None:
        members = list(group)
        self._room, self.made, self.open = self._left_by(group), self.made | group, self.open - group
        for change in members:
            self._uses_in_all[self._brings[:, change]] -= self._uses[change]
        self._brings[:, members] = False
        self._completed = {}

    def allow(self, group: Group) -> bool:
        return bool((self._left_by(group) >= 0).all())

    def inseparable(self, change: int) -> Group:
        """The change, and those without which it is never legal."""
        return frozenset(np.flatnonzero(self._brings[change]).tolist())

    def between(self, groups: Sequence[Group]) -> "Needs":
        """With each group as one change, and none made."""
        uses = [self._uses[list(group)].sum(axis=0, dtype=np.int16) for group in groups]
        return Needs(np.array(uses, dtype=np.int16).reshape(len(groups), len(self._room)), self._room_at_first)

    def backwards(self) -> "Needs":
        """With every change made, and taking one back as the change. Making none must be legal."""
        return Needs(-self._uses, self._room_at_first - self._uses.sum(axis=0, dtype=np.int32))

    def completed(self, group: Group, among: Group | None = None) -> Group:
        """The group with few others that make it legal, from the open changes or from `among` some legal ones."""
        if among is not None:
            return self._complete(group, among)
        if group not in self._completed:
            self._completed[group] = self._complete(group, self.open)
        return self._completed[group]

    def legal_parts(self, group: Group) -> list[Group]:
        """Every legal part of a small group, other than itself."""
        members = np.array(sorted(group))
        uses = self._uses[members]
        tight = np.maximum(uses, 0).sum(axis=0) > self._room
        # The bits of each number from 1 up say which members are in one part.
        parts = np.arange(1, 2 ** len(members) - 1)[:, None] >> np.arange(len(members)) & 1
        parts = parts[(parts @ self._brings[np.ix_(members, members)] <= parts * len(members)).all(axis=1)]
        legal = (parts @ uses[:, tight] <= self._room[tight]).all(axis=1)
        return [frozenset(members[part == 1].tolist()) for part in parts[legal]]

    def _left_by(self, group: Group) -> Ints:
        return self._room - self._uses[list(group)].sum(axis=0, dtype=np.int32)

    def _complete(self, group: Group, among: Group) -> Group:
        chosen, free = self._brings[list(group)].sum(axis=0) > 0, np.zeros(len(self._uses), dtype=bool)
        free[list(among)] = True
        left, added = self._room - self._uses[chosen].sum(axis=0, dtype=np.int32), []
        while (short := np.flatnonzero(left < 0)).size:
            # The row with the fewest ways out goes first, and takes the way that leaves least to put right.
            ways = self._frees[short] & (free & ~chosen)
            helpers = np.flatnonzero(ways[ways.sum(axis=1).argmin()])
            best = helpers[np.minimum(left - self._uses_in_all[helpers], 0).sum(axis=1).argmax()]
            added.append(np.flatnonzero(self._brings[best] & ~chosen))
            chosen[added[-1]] = True
            left = left - self._uses[added[-1]].sum(axis=0, dtype=np.int32)
        for changes in added[-2::-1]:
            if ((without := left + self._uses[changes].sum(axis=0, dtype=np.int32)) >= 0).all():
                left, chosen[changes] = without, False
        return frozenset(np.flatnonzero(chosen).tolist())


def _always_needed(uses: Ints, room: Ints) -> Flags:
    """Change by change: whether the first is never legal without the second, even with all other help."""
    if not len(uses):
        return np.zeros((0, 0), dtype=bool)
    most_room = room - np.minimum(uses, 0).sum(axis=0)
    narrow = uses.max(axis=0) - uses.min(axis=0) > most_room
    uses, most_room = uses[:, narrow], most_room[narrow]
    (row, user), (helper_row, helper) = np.nonzero(uses.T > 0), np.nonzero(uses.T < 0)
    # Each user of a row, with each helper in that row.
    use, other = spans(np.searchsorted(helper_row, row), np.searchsorted(helper_row, row, side="right"))
    row, user, helper = row[use], user[use], helper[other]
    needed = uses[user, row] - uses[helper, row] > most_room[row]
    direct = sparse.csr_array((np.ones(needed.sum()), (user[needed], helper[needed])), (len(uses), len(uses)))
    return np.isfinite(shortest_path(direct, method="D", unweighted=True))
