"""What a plan means for one airport: banks, aircraft on the ground, gates, turns and connections."""

from collections.abc import Sequence

import numpy as np
import polars as pl

from ..case.arrays import Flags
from ..case.clocks import DAY
from ..network.day import Day
from ..network.plan import Plan
from ..passengers.pricing import Accounts
from ..rules.airports import MOVEMENTS, clock_intervals
from .resources import fewest_aircraft, gate_steps, movement_steps

HUB_MEASURES = {
    "peak_arrivals": ("Peak arrivals", "per interval"),
    "peak_departures": ("Peak departures", "per interval"),
    "gates": ("Gates needed", "gates"),
    "mean_connection": ("Mean connection time", "minutes"),
    "mean_turn": ("Mean turn time", "minutes"),
    "connecting": ("Connecting passengers", "passengers"),
}
NETWORK_MEASURES = {
    "aircraft": ("Aircraft needed", "aircraft"),
    "spoke_turn": ("Mean turn time elsewhere", "minutes"),
}


def interval_at(day: Day, airport: int, interval: int | None = None) -> int:
    """The minutes in which movements are counted: the airport's own, unless given."""
    return interval or day.case.airports["interval"][airport]


def per_minutes(minutes: int) -> str:
    return "per minute" if minutes == 1 else f"per {minutes} minutes"


def banks(day: Day, plan: Plan, airport: int, interval: int | None = None) -> pl.DataFrame:
    """Arrivals and departures in each interval of the local day."""
    counts = {way: clock_intervals(day, airport, way, 0, interval).counts(day, plan) for way in MOVEMENTS}
    return pl.DataFrame({"minute": np.arange(0, DAY, interval_at(day, airport, interval))} | counts)


def on_ground(day: Day, plan: Plan, airport: int) -> pl.DataFrame:
    """Aircraft on the ground and at gates, each minute."""
    arrivals, departures = movement_steps(day, plan, airport)
    overnight = sum(day.origin[route[0]] == airport for route in plan.rotations().values())
    minutes = np.arange(max([DAY - 1, *arrivals.minute, *departures.minute]) + 1)
    return pl.DataFrame(
        {
            "minute": minutes,
            "on_ground": overnight + arrivals.count_at(minutes) - departures.count_at(minutes),
            "at_gates": gate_steps(day, plan, airport).count_at(minutes),
        }
    )


def mean_turn(day: Day, plan: Plan, at: Flags) -> float:
    """Minutes on the ground between two legs, after the legs that `at` marks."""
    turns = [plan.departure[second] - plan.arrival[first] for first, second in plan.turns() if at[first]]
    return float(np.mean(turns)) if turns else 0.0


def hub_figures(accounts: Accounts, airport: int, interval: int | None = None) -> dict[str, float]:
    day, plan, trips = accounts.sales.day, accounts.plan, accounts.traffic.trips
    here = (trips.second >= 0) & (day.destination[trips.first] == airport)
    passengers = accounts.traffic.passengers[here]
    waits = plan.departure[trips.second[here]] - plan.arrival[trips.first[here]]
    counts = banks(day, plan, airport, interval)
    return {
        "peak_arrivals": counts["arrivals"].to_numpy().max(),
        "peak_departures": counts["departures"].to_numpy().max(),
        "gates": gate_steps(day, plan, airport).peak,
        "mean_connection": float(waits @ passengers / max(passengers.sum(), 1e-9)),
        "mean_turn": mean_turn(day, plan, day.destination == airport),
        "connecting": passengers.sum(),
    }


def network_figures(day: Day, plan: Plan, hubs: Sequence[int]) -> dict[str, float]:
    return {
        "aircraft": fewest_aircraft(day, plan).sum(),
        "spoke_turn": mean_turn(day, plan, ~np.isin(day.destination, hubs)),
    }
