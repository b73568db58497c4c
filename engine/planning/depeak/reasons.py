"""Which changes a plan makes for the sake of its savings."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from ...case.arrays import Ints
from ...models.running_costs import Steps
from ...network.plan import Plan
from ...results.resources import gate_steps, movement_steps, queue_minutes, team_steps
from .question import Question
from .savings import ROUNDING, runway_capacities


def saving_reasons(question: Question, plan: Plan) -> Iterator[tuple[int, str]]:
    """The legs that would undo a priced saving by going back to their published time, and which."""
    day, settings, shift = question.day, question.settings, question.day.shift(plan)
    peaks = (("gates", gate_steps, settings.gate_cost), ("ground teams", team_steps, settings.team_cost))
    for hub, name in zip(question.hubs, question.hub_names, strict=True):
        for what, steps_of, rate in peaks:
            if rate:
                legs = _holding_down(steps_of(day, plan, hub), shift, lambda steps: steps.peak)
                yield from ((leg, f"holds down the {what} needed at {name}") for leg in legs)
        if settings.queue_cost:
            waiting = partial(queue_minutes, per_hour=min(runway_capacities(settings).values()))
            for runway in movement_steps(day, plan, hub):
                legs = _holding_down(runway, shift, waiting)
                yield from ((leg, f"shortens the runway queue at {name}") for leg in legs)


def _holding_down(steps: Steps, shift: Ints, measure: Callable[[Steps], float]) -> Iterator[int]:
    as_planned = measure(steps)
    for leg in np.unique(steps.leg[shift[steps.leg] != 0]).tolist():
        back = np.where(np.arange(len(shift)) == leg, -shift, 0)
        if measure(steps.moved(back)) > as_planned + ROUNDING:
            yield leg
