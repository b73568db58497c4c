"""Which model and which neighborhoods search a day, by how its passengers behave."""

import numpy as np

from ..case.arrays import Flags, Ints
from ..models.choosers import ChoosersModel
from ..models.exact_choice import ExactChoiceModel, timings
from ..models.offers import possible_offers
from ..models.profit import EarningsModel, Extra, ProfitModel
from ..passengers.sales import Sales
from ..rules.book import Rules
from ..rules.copies import flight_copies
from ..solve.neighborhood import Neighborhood
from ..solve.recourse import Point
from .closeness import Random
from .neighborhoods import Neighborhoods, OpenColumns
from .open_columns import chooser_columns, passenger_columns

EXACT_LEGS, EXACT_TIMINGS = 24, 1500
"""Up to so many legs, and ways to time their itineraries, the exact choice model is proven within seconds."""


def model_of(sales: Sales, rules: Rules, change_cost: float, extra: Extra | None = None) -> EarningsModel:
    kind = ProfitModel if sales.passengers == "mix" else ExactChoiceModel if _tiny(sales, rules) else ChoosersModel
    return kind(sales.day, rules, sales.to_come, sales.booked, change_cost, extra)


def _tiny(sales: Sales, rules: Rules) -> bool:
    if sales.day.size > EXACT_LEGS:
        return False
    copies = flight_copies(sales.day, rules)
    trip, _, _ = timings(copies, possible_offers(sales.day, copies, sales.to_come))
    return len(trip) <= EXACT_TIMINGS


def neighborhoods_of(model: EarningsModel) -> list[Neighborhood]:
    passengers = _passenger_columns(model)

    def with_extras(rng: Random, point: Point, retimed: Flags, refleeted: Flags) -> Ints:
        return np.append(passengers(rng, point, retimed, refleeted), model.extra_columns)

    return Neighborhoods(model, with_extras).all()


def _passenger_columns(model: EarningsModel) -> OpenColumns:
    if isinstance(model, ProfitModel):
        return passenger_columns(model, model.trips)
    if isinstance(model, ChoosersModel):
        return chooser_columns(model)
    return lambda *_: model.open_columns
