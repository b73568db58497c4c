"""The model with passengers who choose, stated exactly. It is large, so only tiny cases use it."""

import numpy as np

from ..case.arrays import Floats, Ints, spans
from ..network.day import Day
from ..rules.book import Rules
from ..rules.copies import Copies
from ..solve.columns import Columns
from ..solve.rows import Rows, Terms, stating
from .attraction import per_attraction
from .offers import Offers, possible_offers
from .passengers import Carried
from .profit import EarningsModel, Extra


def timings(copies: Copies, offers: Offers) -> tuple[Ints, Ints, Ints]:
    """Every way to time each trip: the trip, and the positions of its first and its last leg's shifts."""
    trips, allowed = offers.trips, copies.allowed
    onward = np.where((trips.second >= 0)[:, None, None], allowed[trips.second, None, :], np.eye(allowed.shape[1]))
    trip, first, last = np.nonzero(allowed[trips.first, :, None] * onward)
    return trip, first, last


class ExactChoiceModel(EarningsModel):
    """`timed[n]` is 1 if its trip flies as timing n says.

    A trip's first choices are its attraction times its market's `pull`: passengers per unit of attraction, as a
    share of the most that they can be. `drawn[n]` is the product of `timed[n]` and that pull.
    """

    def __init__(
        self, day: Day, rules: Rules, demand: Floats, booked: Floats, change_cost: float, extra: Extra | None = None
    ) -> None:
        with stating():
            super().__init__(day, rules, booked, change_cost)
            offers, shifts = possible_offers(day, self.copies, demand), self.copies.shifts
            trip, first, last = timings(self.copies, offers)
            self.model.timed = Columns(len(trip))
            self._one_timing(offers, trip, first, last)
            attraction = offers.tastes.attraction(offers.trips.where(trip), day.published, shifts[last] - shifts[first])
            first_choices = self._first_choices(offers, trip, attraction, demand)

            market = offers.trips.market[trip]
            alone = attraction * per_attraction(demand[market], offers.tastes.share[market], attraction)
            most = np.zeros(len(offers.trips))
            np.maximum.at(most, trip, alone)
            carried = Carried(self.model, day, offers.both, np.tile(most, 2), demand, offers.uses)
            self._sales(offers, trip, first_choices, alone)
            self.compile_earnings(carried, extra)

    def _one_timing(self, offers: Offers, trip: Ints, first: Ints, last: Ints) -> None:
        """A trip's timings with a leg at some shift add up to that leg's copies at that shift."""
        model, copies, trips = self.model, self.copies, offers.trips
        steps, last_leg = len(copies.shifts), np.where(trips.second >= 0, trips.second, trips.first)
        for name, leg, step in (("first_timed", trips.first, first), ("last_timed", last_leg, last)):
            owner, copy = spans(np.searchsorted(copies.leg, leg), np.searchsorted(copies.leg, leg, side="right"))
            flown = Terms(owner * steps + np.searchsorted(copies.shifts, copies.shift[copy]), -1, model.fly, copy)
            timed = Terms(trip * steps + step, 1, model.timed, np.arange(len(trip)))
            model.add_component(name, Rows([timed, flown], np.zeros(len(trips) * steps), exactly=True))

    def _first_choices(self, offers: Offers, trip: Ints, attraction: Floats, demand: Floats) -> Floats:
        """States `pull` and `drawn`, and returns the first choices per unit of `drawn`."""
        model, each, every_trip = self.model, np.arange(len(trip)), np.arange(len(offers.trips))
        markets, row = np.unique(offers.trips.market, return_inverse=True)
        wanted, share, weakest = demand[markets], offers.tastes.share[markets], np.ones(len(markets))
        np.minimum.at(weakest, row[trip], np.where(attraction > 0, attraction, 1))
        most_pull, every_market = per_attraction(wanted, share, weakest), np.arange(len(markets))
        first_choices = attraction * most_pull[row[trip]]
        model.pull, model.drawn = Columns(len(markets)), Columns(len(trip))
        model.drawn_if_timed = Rows(
            [Terms(each, 1, model.drawn, each), Terms(each, -1, model.timed, each)], np.zeros(len(trip))
        )
        model.drawn_is_pull = Rows(
            [Terms(trip, 1, model.drawn, each), Terms(every_trip, -1, model.pull, row)], np.zeros(len(row)), True
        )
        # More pull only ever loosens the sales, so the optimum takes all that this allows.
        rivals = Terms(every_market, (1 - share) * most_pull, model.pull, every_market)
        model.whole_market = Rows(
            [rivals, Terms(row[trip], share[row[trip]] * first_choices, model.drawn, each)], wanted
        )
        return first_choices

    def _sales(self, offers: Offers, trip: Ints, first_choices: Floats, alone: Floats) -> None:
        model, each, own = self.model, np.arange(len(trip)), np.arange(len(offers.trips))
        both, market, share = np.arange(len(offers.both)), offers.trips.market[trip], offers.tastes.share
        model.own_passengers = Rows(
            [Terms(own, 1, model.carried, own), Terms(trip, -first_choices, model.drawn, each)], np.zeros(len(own))
        )
        model.all_passengers = Rows(
            [Terms(np.tile(own, 2), 1, model.carried, both), Terms(trip, -alone, model.timed, each)], np.zeros(len(own))
        )
        sold = Terms(offers.both.market, offers.uses, model.carried, both)
        model.recapture = Rows(
            [sold, Terms(market, -share[market] * first_choices, model.drawn, each)], np.zeros(len(share))
        )
