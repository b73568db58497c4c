"""What a plan means for one airport: banks, aircraft on the ground, gates, turns and connections."""

import numpy as np
import polars as pl

from ..case.arrays import Ints
from ..case.clocks import DAY
from ..network.day import Day
from ..network.plan import Plan
from ..passengers.pricing import Accounts

LONGEST_AT_GATE = 180
TOWED_AFTER = 45
HUB_MEASURES = {
    "peak_arrivals": ("Peak arrivals", "per interval"),
    "peak_departures": ("Peak departures", "per interval"),
    "gates": ("Gates needed", "gates"),
    "mean_connection": ("Mean connection time", "minutes"),
    "mean_turn": ("Mean turn time", "minutes"),
    "connecting": ("Connecting passengers", "passengers"),
}


def banks(day: Day, plan: Plan, airport: int) -> pl.DataFrame:
    """Arrivals and departures in each interval of the local day."""
    minutes = day.case.airports["interval"][airport]
    starts, counts = np.arange(0, DAY, minutes), {}
    for name, at, times in (("arrivals", day.destination, plan.arrival), ("departures", day.origin, plan.departure)):
        counts[name] = np.bincount(day.interval(at[at == airport], times[at == airport]), minlength=len(starts))
    return pl.DataFrame({"minute": starts} | counts)


def stays(day: Day, plan: Plan, airport: int) -> Ints:
    """Each aircraft's time on the ground there, as local (from, to). Nights run off either end."""
    leaves, lands, found = day.local_departure(plan), day.local_arrival(plan), []
    for route in plan.rotations().values():
        ends = zip([-9 * DAY, *lands[route]], [*leaves[route], 9 * DAY], strict=True)
        places = [day.origin[route[0]], *day.destination[route]]
        found += [span for span, place in zip(ends, places, strict=True) if place == airport]
    return np.array(found, dtype=int).reshape(-1, 2)


def _occupancy(spans: Ints, minutes: Ints) -> Ints:
    return np.searchsorted(np.sort(spans[:, 0]), minutes, "right") - np.searchsorted(
        np.sort(spans[:, 1]), minutes, "right"
    )


def on_ground(day: Day, plan: Plan, airport: int) -> pl.DataFrame:
    """Aircraft on the ground and at gates, each minute. One that stays long is towed off and back."""
    spans = stays(day, plan, airport)
    long = spans[:, 1] - spans[:, 0] > LONGEST_AT_GATE
    start, end = spans[long].T
    at_gate = np.concatenate([spans[~long], np.c_[start, start + TOWED_AFTER], np.c_[end - TOWED_AFTER, end]])
    minutes = np.arange(0, max(DAY, spans[spans < 9 * DAY].max(initial=0) + 1))
    return pl.DataFrame(
        {"minute": minutes, "on_ground": _occupancy(spans, minutes), "at_gates": _occupancy(at_gate, minutes)}
    )


def hub_figures(accounts: Accounts, airport: int) -> dict[str, float]:
    day, plan, trips = accounts.sales.day, accounts.plan, accounts.traffic.trips
    here = (trips.second >= 0) & (day.destination[trips.first] == airport)
    passengers = accounts.traffic.passengers[here]
    waits = plan.departure[trips.second[here]] - plan.arrival[trips.first[here]]
    turns = np.diff(stays(day, plan, airport)).ravel()
    turns, counts = turns[turns < DAY], banks(day, plan, airport)
    return {
        "peak_arrivals": counts["arrivals"].to_numpy().max(),
        "peak_departures": counts["departures"].to_numpy().max(),
        "gates": on_ground(day, plan, airport)["at_gates"].to_numpy().max(),
        "mean_connection": float(waits @ passengers / max(passengers.sum(), 1e-9)),
        "mean_turn": turns.sum() / max(len(turns), 1),
        "connecting": passengers.sum(),
    }
