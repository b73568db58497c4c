"""The small parts of a day that a chart can open on: one package, or one bank."""

import math
from collections import Counter
from collections.abc import Iterator

import numpy as np
import polars as pl

from ..case.arrays import Ints
from ..network.itineraries import Itineraries
from ..planning.result import Result
from ..results.packages import package_legs
from ..results.transfers import Pairs, arrival_banks
from ..results.words import counted
from .figures.matrix import bank_name, liveliest, pair_table

MOST_CONNECTIONS = 6
"""A package is drawn with the other legs of so many of its new connections, the best first."""
MOST_EACH_WAY = 12
"""A larger bank is drawn in parts of so many arrivals, each with as many of the departures that it feeds most."""


def pair_passengers(result: Result) -> Pairs:
    """On each connection that the plan has within the airport's limits; on any other, those of the published day."""
    day, table = result.day, result.tables["connections"]
    first, second = _pairs(result, table).T
    pairs = Itineraries(first, first, second)
    published = table["published_passengers"].to_numpy() * pairs.connect(day, day.published)
    passengers = np.where(pairs.connect(day, result.flown), table["plan_passengers"], published)
    return dict(zip(zip(first.tolist(), second.tolist(), strict=True), passengers.tolist(), strict=True))


def _pairs(result: Result, connections: pl.DataFrame) -> Ints:
    index, rows = result.day.index, connections.select("inbound", "from", "outbound", "via").iter_rows()
    legs = [(index[inbound, origin], index[outbound, via]) for inbound, origin, outbound, via in rows]
    return np.array(legs, dtype=int).reshape(-1, 2)


def banks_at(result: Result, airport: str) -> list[Ints]:
    return arrival_banks(result.day, result.flown, result.day.airports.index(airport))


def liveliest_bank(result: Result, airport: str) -> int:
    """The position of the bank with most passengers on new and lost connections."""
    banks = banks_at(result, airport)
    best = liveliest(banks, pair_table(result.day, result.flown, airport, pair_passengers(result)))
    return next((n for n, bank in enumerate(banks) if bank is best), 0)


def focuses(result: Result, airport: str) -> dict[str, tuple[int, ...]]:
    """The legs to draw, by name: each package, and then each bank at the airport."""
    return dict([*_packages(result), *_banks(result, airport)])


def _packages(result: Result) -> Iterator[tuple[str, tuple[int, ...]]]:
    """Each with what its aircraft fly just before and after, and what it now connects with."""
    if "packages" not in result.tables:
        return
    tables, turns = result.tables, np.array(result.flown.turns(), dtype=int).reshape(-1, 2)
    new = _pairs(result, tables["connections"].filter(pl.col("type") != ""))
    for number, legs in enumerate(package_legs(result.day, tables["changes"]), 1):
        if not tables["packages"]["unsplit"][number - 1]:
            own_turns, own_new = (pairs[np.isin(pairs, legs).any(axis=1)] for pairs in (turns, new))
            drawn = np.union1d(legs, np.append(own_turns, own_new[:MOST_CONNECTIONS]))
            yield f"Package {number} ({counted(len(legs), 'leg')})", tuple(drawn.tolist())


def _banks(result: Result, airport: str) -> list[tuple[str, tuple[int, ...]]]:
    """The one with most changes first."""
    day, plan, passengers, found = result.day, result.flown, pair_passengers(result), []
    for bank in banks_at(result, airport):
        for arrivals in np.array_split(bank, math.ceil(len(bank) / MOST_EACH_WAY)):
            landing, fed = set(arrivals.tolist()), Counter[int]()
            for (first, second), count in passengers.items():
                if first in landing:
                    fed[second] += round(count)
            legs = (*landing, *(leg for leg, _ in fed.most_common(MOST_EACH_WAY)))
            found.append((f"{airport} bank {bank_name(day, plan, arrivals)}", legs))
    changed = day.changed(plan)
    return sorted(found, key=lambda bank: -changed[list(bank[1])].sum())
