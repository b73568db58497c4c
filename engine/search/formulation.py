"""Which model and which neighborhoods search a day, by how its passengers behave."""

from dataclasses import replace

import numpy as np

from ..case.arrays import Flags, Floats, Ints
from ..models.choosers import ChoosersModel
from ..models.exact_choice import ExactChoiceModel, timings
from ..models.profit import EarningsModel, Extra, ProfitModel
from ..passengers.sales import Sales
from ..rules.book import Rules
from ..solve.highs import Outcome, solve_mip
from ..solve.neighborhood import Neighborhood
from ..solve.recourse import Point
from ..solve.search import Proof
from ..solve.watch import Watch
from .closeness import Random
from .neighborhoods import Neighborhoods
from .open_columns import chooser_columns, passenger_columns

EXACT_LEGS, EXACT_TIMINGS = 24, 1500
"""Up to so many legs, and ways to time their itineraries, the exact choice model can be proven."""
FIRST_SIZE_WITH_EXTRAS = 25
"""Peaks and queues tie all legs together and make a step far harder, so steps start small, and grow."""


def model_of(sales: Sales, rules: Rules, change_cost: float, extra: Extra | None = None) -> EarningsModel:
    kind = ChoosersModel if sales.passengers == "choice" else ProfitModel
    return kind(sales.day, rules, sales.to_come, sales.booked, change_cost, extra)


def neighborhoods_of(model: EarningsModel) -> list[Neighborhood]:
    passengers = chooser_columns(model) if isinstance(model, ChoosersModel) else passenger_columns(model, model.trips)

    def with_extras(rng: Random, point: Point, retimed: Flags, refleeted: Flags) -> Ints:
        return np.append(passengers(rng, point, retimed, refleeted), model.extra_columns)

    neighborhoods = Neighborhoods(model, with_extras).all()
    if len(model.extra_columns):
        return [replace(each, size=min(each.size, FIRST_SIZE_WITH_EXTRAS)) for each in neighborhoods]
    return neighborhoods


def choice_proof(model: EarningsModel, sales: Sales, extra: Extra | None) -> Proof | None:
    """The exact model, for a tiny case whose search has only an estimate of what re-timing earns."""
    if not isinstance(model, ChoosersModel) or model.times_are_fixed or model.day.size > EXACT_LEGS:
        return None
    trip, _, _ = timings(model.copies, model.offers)

    def solve(x: Floats, watch: Watch) -> Outcome:
        exact = ExactChoiceModel(model.day, model.rules, sales.to_come, sales.booked, model.change_cost, extra)
        start = exact.recourse().complete(exact.vector(model.plan(x)))
        outcome = solve_mip(exact.matrix, watch, start.x if start else None)
        return outcome if outcome.x is None else replace(outcome, x=model.vector(exact.plan(outcome.x)))

    return Proof(solve, len(trip)) if len(trip) <= EXACT_TIMINGS else None
