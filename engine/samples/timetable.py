"""A banked timetable with its fleet, airports and crew pairings."""

import datetime as dt
from collections import Counter
from itertools import count, pairwise

import numpy as np
import polars as pl

from ..case.clocks import DAY, Clocks, clock_text
from ..case.reference import airport_record, indicative_type, kilometers
from .specs import Fleet, Spec

Leg = tuple[str, str, int, int]
"""Origin, destination, and both times on the hub's clock."""

LAST_LANDING = 23 * 60 + 45
LEGS_A_DUTY = 4


def block_minutes(origin: str, destination: str) -> int:
    return 5 * round((32 + kilometers(origin, destination) / 13.2) / 5)


class _Builder:
    def __init__(self, spec: Spec, rng: np.random.Generator) -> None:
        self._spec, self._rng = spec, rng
        self._spokes = spec.spokes.split()
        self._visits: Counter[tuple[str, str]] = Counter()
        self._served: set[tuple[str, str, int]] = set()

    def _off_bank(self) -> int:
        return 5 * int(self._rng.triangular(0, 5, 12))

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
        banks, turn = self._spec.banks, indicative_type(fleet.aircraft_type)[0]["min_turn"]
        legs, ready = list[Leg](), 0
        if start:
            lands = self._bank_arrival(330 + 5 * int(self._rng.integers(12)) + block_minutes(start, hub)) or 0
            legs, ready = [(start, hub, lands - block_minutes(start, hub), lands)], lands + turn
        last_landing = banks[-1] - 15 if end else LAST_LANDING
        while (bank := next((bank for bank in banks if bank + 45 >= ready), None)) is not None:
            leaves = max(bank + self._off_bank(), ready + 5)
            place = self._spoke(hub, fleet, bank, (last_landing - leaves - turn - 5) / 2)
            if place is None:
                break
            block = block_minutes(hub, place)
            earliest = leaves + 2 * block + turn + 5 * int(self._rng.integers(2))
            lands = self._bank_arrival(earliest) or earliest
            legs += [(hub, place, leaves, leaves + block), (place, hub, lands - block, lands)]
            ready = lands + turn
        if end:
            leaves = max(next((bank for bank in banks if bank + 45 >= ready), banks[-1]) + self._off_bank(), ready + 5)
            legs.append((hub, end, leaves, leaves + block_minutes(hub, end)))
        return legs

    def _bank_arrival(self, earliest: int) -> int | None:
        bank = next((bank for bank in self._spec.banks if bank - 10 >= earliest), None)
        return None if bank is None else max(bank - self._off_bank(), earliest)


def timetable(spec: Spec, date: dt.date, rng: np.random.Generator) -> dict[str, pl.DataFrame]:
    """`schedule`, `fleet`, `airports` and `crew`, as a planner would write them."""
    builder, numbers, tails, pairings = _Builder(spec, rng), count(101), count(101), count(1)
    codes = [*spec.hubs, *spec.spokes.split()]
    zones = [(airport_record(code) or {})["tz"] for code in codes]
    offset = dict(zip(codes, Clocks(zones, date).offset(np.arange(len(codes)), DAY // 2).tolist(), strict=True))
    schedule, crew = [], []
    for fleet in spec.fleets:
        for hub, aircraft in zip(spec.hubs, fleet.aircraft, strict=True):
            for legs in filter(None, builder.days_of_fleet(hub, fleet, aircraft)):
                tail, pairing = f"NL-{next(tails)}", ""
                for n, (origin, destination, leaves, lands) in enumerate(legs):
                    flight, pairing = (f"NL{next(numbers)}", pairing if n % LEGS_A_DUTY else f"P{next(pairings)}")
                    times = (
                        clock_text(time + offset[at] - offset[hub])
                        for time, at in ((leaves, origin), (lands, destination))
                    )
                    schedule.append((flight, origin, destination, *times, fleet.aircraft_type, tail))
                    crew.append((pairing, flight, origin, 35))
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
        "crew": pl.DataFrame(crew, ["pairing", "flight", "origin", "min_connect"], orient="row"),
    }
