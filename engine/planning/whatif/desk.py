"""A planner's sitting at the board: the steps so far, and those undone."""

from dataclasses import replace
from itertools import takewhile
from typing import NamedTuple

import numpy as np

from ...case.problems import InputError
from ...network.plan import Plan
from ...results.words import counted, listed
from ...rules.aircraft import AIRCRAFT
from ...rules.fault import Fault
from ...solve.watch import Watch
from .edits import Swaps
from .repair import SECONDS, Kept, repaired
from .trials import Trial, WhatIf


class Step(NamedTuple):
    """`leg` is the one that the planner dropped, if any; `swapped`, if on another aircraft."""

    trial: Trial
    leg: int | None = None
    swapped: bool = False


class Desk:
    def __init__(self, what_if: WhatIf, start: Plan) -> None:
        self.what_if, self.day = what_if, what_if.day
        self.steps: list[Step] = []
        self.undone: list[Step] = []
        self.aircraft: dict[str, int] = {}
        """Every tail seen so far, with its type. New ones come last, so that the others keep their rows."""
        self._note_aircraft(self.day.published)
        self._add(Step(what_if.trial(start, "", what_if.first_pins)))

    @property
    def now(self) -> Trial:
        return self.steps[-1].trial

    @property
    def faults(self) -> list[Fault]:
        """The broken rules, with the aircraft's last, as they often follow from a short turn.

        A count of aircraft involves every changed leg at its airport. Here it names those changed since it last held.
        """
        legal = self.steps[max(0, len(self.steps) - len(self._since_legal()) - 1)].trial.plan
        plan, others = self.now.plan, [fault for fault in self.now.faults if fault.rule != AIRCRAFT]
        recent = (plan.departure != legal.departure) | (np.array(plan.tail) != np.array(legal.tail))
        return others + [
            fault._replace(legs=tuple(leg for leg in fault.legs if recent[leg]) or fault.legs)
            for fault in self.now.faults
            if fault.rule == AIRCRAFT
        ]

    def move(self, leg: int, minutes: int) -> None:
        self._require_unlocked(leg)
        self._add(Step(self.what_if.move(self.now.plan, leg, minutes, self.now.rules.pinned), leg))

    def swap(self, leg: int, tail: str) -> None:
        self._require_unlocked(leg)
        day, plan = self.day, self.now.plan
        swap = Swaps(day, plan).onto(leg, tail)
        if swap is None:
            raise InputError(
                f"{tail} does not call at {day.airports[day.origin[leg]]}, so it cannot take {day.name(leg)}."
            )
        self._add(Step(self.what_if.swapped(plan, swap, self.now.rules.pinned), leg, swapped=True))

    def lock(self, leg: int) -> None:
        """Holds the leg at its time and type, or frees it if it is held."""
        pinned, plan = dict(self.now.rules.pinned), self.now.plan
        if pinned.pop(leg, None) is None:
            pinned[leg] = int(self.day.shift(plan)[leg]), int(plan.aircraft_type[leg])
        what = f"{'Locked' if leg in pinned else 'Unlocked'} {self.day.name(leg)}"
        self._add(Step(self.what_if.trial(plan, what, pinned)))

    def repair(self, seconds: float = SECONDS) -> None:
        """Keeps the drops made since the plan was last legal, and changes as little else as it can."""
        before = replace(self.now, faults=self.faults)
        drops = [(step.leg, step.swapped) for step in self._since_legal() if step.leg is not None]
        kept = Kept([leg for leg, _ in drops], [leg for leg, swapped in drops if swapped])
        plan = repaired(before, kept, Watch(seconds))
        what = f"Repaired: {self._difference(before.plan, plan)}"
        self._add(Step(self.what_if.trial(plan, what, before.rules.pinned)))

    def undo(self) -> None:
        if len(self.steps) > 1:
            self.undone.append(self.steps.pop())

    def redo(self) -> None:
        if self.undone:
            self.steps.append(self.undone.pop())

    def price_with(self, what_if: WhatIf) -> None:
        """The same steps, priced and checked on other sales."""

        def again(step: Step) -> Step:
            return step._replace(trial=what_if.trial(step.trial.plan, step.trial.what, step.trial.rules.pinned))

        self.what_if, self.steps, self.undone = what_if, list(map(again, self.steps)), list(map(again, self.undone))

    def _since_legal(self) -> list[Step]:
        return list(takewhile(lambda step: step.trial.faults, reversed(self.steps)))

    def _add(self, step: Step) -> None:
        self.steps.append(step)
        self.undone.clear()
        self._note_aircraft(step.trial.plan)

    def _note_aircraft(self, plan: Plan) -> None:
        fleet = {(int(kind), len(tail), tail) for kind, tail in zip(plan.aircraft_type, plan.tail, strict=True)}
        for aircraft_type, _, tail in sorted(fleet):
            self.aircraft.setdefault(tail, aircraft_type)

    def _require_unlocked(self, leg: int) -> None:
        if leg in self.now.rules.pinned:
            raise InputError(f"{self.day.name(leg)} is locked. Unlock it to move it.")

    def _difference(self, before: Plan, after: Plan) -> str:
        minutes = after.departure - before.departure
        changes = [f"{self.day.name(leg)} {minutes[leg]:+d} min" for leg in np.flatnonzero(minutes)]
        if swapped := sum(old != new for old, new in zip(before.tail, after.tail, strict=True)):
            changes.insert(0, f"another aircraft on {counted(swapped, 'leg')}")
        return listed(changes, 4)
