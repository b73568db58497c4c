"""Recovery options: later ways on, with a free seat, for passengers who miss a connection."""

from collections import defaultdict

import numpy as np
import polars as pl

from ...case.arrays import Ints
from ...delays.passengers import Travelers, Ways
from ...network.plan import Plan
from ...results.changes import clocks

Gap = tuple[int, int, int]


class Recovery:
    """An option leaves after the missed flight, nonstop or with one legal connection."""

    def __init__(self, travelers: Travelers) -> None:
        day = self._day = travelers.day
        inbound, outbound, _, passengers = travelers.connections
        ends = day.destination[travelers.last[travelers.trip[travelers.changes]]]
        self._trips = list(zip(inbound.tolist(), outbound.tolist(), ends.tolist(), passengers.tolist(), strict=True))
        has_seat, ways = day.seats[day.published.aircraft_type] - travelers.load >= 1 - 1e-6, Ways(day)
        self._options: dict[tuple[int, int], tuple[Ints, Ints]] = {}
        for missed, end in {trip[1:3] for trip in self._trips}:
            first, last = ways.between(day.origin[missed], end)
            usable = has_seat[first] & has_seat[last] & (first != missed)
            self._options[missed, end] = first[usable], last[usable]

    def _shortfalls(self, plan: Plan, missed: int, end: int) -> tuple[Ints, Ints]:
        """For each option, the minutes by which it leaves too early, and by which it fails to connect."""
        first, last = self._options[missed, end]
        connects = self._day.shortest_connection(first, last) - (plan.departure[last] - plan.arrival[first])
        return plan.departure[missed] + 1 - plan.departure[first], np.where(first == last, -(10**6), connects)

    def lacking(self, plan: Plan) -> pl.DataFrame:
        """The connecting itineraries without an option."""
        day, leaves = self._day, self._day.local_departure(plan)
        lacks = {key for key in self._options if not (np.maximum(*self._shortfalls(plan, *key)) <= 0).any()}
        trips = [trip for trip in self._trips if trip[1:3] in lacks]
        rows = [
            (day.name(first), day.name(second), day.airports[end], passengers)
            for first, second, end, passengers in trips
        ]
        table = pl.DataFrame(
            rows, {"inbound": str, "outbound": str, "destination": str, "passengers": float}, orient="row"
        )
        return table.with_columns(outbound_leaves=clocks(leaves[trip[1]] for trip in trips)).sort(
            "passengers", "inbound", descending=True
        )

    def open_needs(self, reach: int) -> list[tuple[float, list[list[Gap]]]]:
        """Passengers whose options depend on the times, if two legs can move `reach` minutes apart."""
        passengers: dict[tuple[int, int], float] = defaultdict(float)
        for _, missed, end, count in self._trips:
            passengers[missed, end] += count
        needs = []
        for (missed, end), count in sorted(passengers.items()):
            (first, last), (early, tight) = (
                self._options[missed, end],
                self._shortfalls(self._day.published, missed, end),
            )
            options = [
                [
                    gap
                    for gap in ((missed, int(first[n]), int(early[n])), (int(first[n]), int(last[n]), int(tight[n])))
                    if gap[2] > -reach
                ]
                for n in np.flatnonzero(np.maximum(early, tight) <= reach)
            ]
            if options and all(options):
                needs.append((count, options))
        return needs
