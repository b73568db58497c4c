"""A banked timetable with its fleet, airports and crew pairings."""

import datetime as dt
from collections import Counter
from itertools import count, pairwise
from typing import NamedTuple

import numpy as np
import polars as pl

from ..case.aircraft import indicative_type
from ..case.clocks import DAY, Clocks, clock_text
from ..case.reference import airport_record, kilometers
from ..case.schema import TABLES
from ..network.day import Day
from .specs import Fleet, Spec


class Leg(NamedTuple):
    """Both times are on the clock of the aircraft's hub."""

    origin: str
    destination: str
    leaves: int
    lands: int


FIRST_DEPARTURE = 5 * 60 + 30
LAST_RETURN = 20 * 60 + 45
"""Few would take a later flight back to the hub."""
LAST_LANDING = 23 * 60 + 45
LAST_LANDING_AT_A_SPOKE = 24 * 60 + 45
BANK_REACH = 60
"""Flights arrive and leave within so many minutes of their bank."""
LEGS_A_DUTY = 4
CREW_CONNECTION = 35
INTERVAL = 10


def block_minutes(origin: str, destination: str) -> int:
    return 5 * round((32 + kilometers(origin, destination) / 13.2) / 5)


class _Builder:
    def __init__(self, spec: Spec, utc_offset: dict[str, int], rng: np.random.Generator) -> None:
        self._spec, self._utc_offset, self._rng = spec, utc_offset, rng
        self._spokes = spec.spokes.split()
        self._visits: Counter[tuple[str, str]] = Counter()
        self._served: set[tuple[str, str, int]] = set()
        self._movements: Counter[tuple[str, str, int]] = Counter()

    def _off_bank(self) -> int:
        return 5 * int(self._rng.triangular(0, 5, BANK_REACH / 5))

    def _on_hub_clock(self, local: int, spoke: str, hub: str) -> int:
        return local - self._utc_offset[spoke] + self._utc_offset[hub]

    def _spoke(self, hub: str, fleet: Fleet, bank: int, longest: float = DAY) -> str | None:
        """Big cities come first in the list and get more flights, though not two from one bank if it can be helped."""
        places = [*(other for other in self._spec.hubs if other != hub), *self._spokes]
        weights = np.array(
            [
                (fleet.shortest <= block_minutes(hub, place) <= min(fleet.longest, longest))
                * (0.001 if (hub, place, bank) in self._served else 1)
                / (rank + 12) ** 2
                / (0.5 + self._visits[hub, place]) ** 3
                for rank, place in enumerate(places)
            ]
        )
        if not weights.any():
            return None
        place = places[self._rng.choice(len(places), p=weights / weights.sum())]
        self._visits[hub, place] += 1
        self._served.add((hub, place, bank))
        return place

    def days_of_fleet(self, hub: str, fleet: Fleet, aircraft: int) -> list[list[Leg]]:
        """Aircraft follow each other through two nights at spokes and one at the hub, for maintenance."""
        nights = [self._spoke(hub, fleet, -1) if n % 3 else None for n in range(aircraft)]
        return [self._day_of_aircraft(hub, fleet, start, end) for start, end in pairwise([*nights, None])]

    def _day_of_aircraft(self, hub: str, fleet: Fleet, start: str | None, end: str | None) -> list[Leg]:
        """Out from one bank and back for a later one."""
        turn = indicative_type(fleet.aircraft_type)[0]["min_turn"]
        legs, ready = list[Leg](), 0
        if start:
            opens = self._on_hub_clock(FIRST_DEPARTURE, start, hub) + 5 * int(self._rng.integers(8))
            legs.append(self._inbound(start, hub, opens))
            ready = legs[-1].lands + turn
        last_landing = self._last_bank_to(end, hub) - 15 if end else LAST_LANDING
        while (bank := self._next_bank(ready)) is not None:
            leaves = max(bank + self._off_bank(), ready + 5)
            there_and_back = (last_landing - leaves - turn - 5) / 2
            back_in_the_evening = LAST_RETURN - leaves - turn
            place = self._spoke(hub, fleet, bank, min(there_and_back, back_in_the_evening))
            if place is None:
                break
            legs.append(self._in_a_free_slot(hub, place, leaves, hub))
            legs.append(self._inbound(place, hub, legs[-1].lands + turn + 5 * int(self._rng.integers(2))))
            ready = legs[-1].lands + turn
        if end:
            bank = self._next_bank(ready) or self._spec.banks[-1]
            legs.append(self._in_a_free_slot(hub, end, max(bank + self._off_bank(), ready + 5), hub))
        return legs

    def _next_bank(self, ready: int) -> int | None:
        return next((bank for bank in self._spec.banks if bank + 45 >= ready), None)

    def _inbound(self, spoke: str, hub: str, ready: int) -> Leg:
        """The aircraft waits at the spoke so as to land just before a bank, if one is still to come."""
        block = block_minutes(spoke, hub)
        bank = next((bank for bank in self._spec.banks if bank - 10 >= ready + block), None)
        leaves = ready if bank is None else max(bank - self._off_bank() - block, ready)
        return self._in_a_free_slot(spoke, hub, leaves, hub)

    def _in_a_free_slot(self, origin: str, destination: str, leaves: int, hub: str) -> Leg:
        """The leg, put off until the hubs that it touches have room within their limit."""
        lands = leaves + block_minutes(origin, destination)
        ends = ((origin, "departures", leaves), (destination, "arrivals", lands))
        slots = [
            (airport, movement, (time - self._utc_offset[hub]) // INTERVAL)
            for airport, movement, time in ends
            if airport in self._spec.hubs
        ]
        if any(self._movements[slot] >= self._spec.limit for slot in slots):
            return self._in_a_free_slot(origin, destination, leaves + 5, hub)
        self._movements.update(slots)
        return Leg(origin, destination, leaves, lands)

    def _last_bank_to(self, spoke: str, hub: str) -> int:
        last_departure = self._on_hub_clock(LAST_LANDING_AT_A_SPOKE, spoke, hub) - block_minutes(hub, spoke)
        return max(bank for bank in self._spec.banks if bank + BANK_REACH <= last_departure)


def timetable(spec: Spec, date: dt.date, rng: np.random.Generator) -> dict[str, pl.DataFrame]:
    """`schedule`, `fleet` and `airports`, as a planner would write them."""
    numbers, tails = count(101), count(101)
    codes = [*spec.hubs, *spec.spokes.split()]
    zones = [(airport_record(code) or {})["tz"] for code in codes]
    offset = dict(zip(codes, Clocks(zones, date).offset(np.arange(len(codes)), DAY // 2).tolist(), strict=True))
    builder = _Builder(spec, offset, rng)
    schedule = []
    for fleet in spec.fleets:
        for hub, aircraft in zip(spec.hubs, fleet.aircraft, strict=True):
            for legs in filter(None, builder.days_of_fleet(hub, fleet, aircraft)):
                tail = f"NL-{next(tails)}"
                for origin, destination, leaves, lands in legs:
                    flight = f"NL{next(numbers)}"
                    departure = leaves + offset[origin] - offset[hub]
                    arrival = lands + offset[destination] - offset[hub]
                    times = clock_text(departure), clock_text(arrival)
                    schedule.append((flight, origin, destination, *times, fleet.aircraft_type, tail))
    flown = {code for row in schedule for code in row[1:3]}
    airports = [
        {
            "airport": code,
            "timezone": zone,
            "hub": is_hub,
            "max_arrivals": limit,
            "max_departures": limit,
            "maintenance": is_hub,
        }
        for code, zone in zip(codes, zones, strict=True)
        if code in flown
        for is_hub, limit in [("yes", spec.limit) if code in spec.hubs else ("no", None)]
    ]
    return {
        "schedule": pl.DataFrame(
            schedule, ["flight", "origin", "destination", "departure", "arrival", "aircraft_type", "tail"], orient="row"
        ),
        "fleet": pl.DataFrame(
            [indicative_type(fleet.aircraft_type)[0] | {"family": fleet.family} for fleet in spec.fleets]
        ),
        "airports": pl.DataFrame(airports),
    }


def crew_pairings(day: Day) -> pl.DataFrame:
    """Each crew stays with an aircraft for a duty."""
    routes = [legs for _, legs in sorted(day.published.rotations().items())]
    duties = [legs[start : start + LEGS_A_DUTY] for legs in routes for start in range(0, len(legs), LEGS_A_DUTY)]
    needs = np.minimum(CREW_CONNECTION, day.min_turn[day.published.aircraft_type]).tolist()
    rows = [
        (f"P{number}", day.flight[leg], day.airports[day.origin[leg]], needs[leg])
        for number, duty in enumerate(duties, 1)
        for leg in duty
    ]
    return TABLES["crew"].complete(pl.DataFrame(rows, ["pairing", "flight", "origin", "min_connect"], orient="row"))
