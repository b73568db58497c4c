"""Where to draw each airport, in kilometers east and north of the network's middle. Nothing is fetched."""

from dataclasses import dataclass
from functools import cache

import airportsdata
import networkx as nx
import numpy as np

from ...case.arrays import Floats
from ...case.reference import airport_record
from ...network.day import Day

EARTH_RADIUS = 6371
KM_PER_MINUTE = 11
"""About what a jet covers in a minute of block time."""
FASTEST = 18
"""Kilometers per minute. No airliner is this fast gate to gate, so such a leg's codes mean other airports."""
MOST_TOO_FAST = 0.1
"""The share of legs that may be too fast through a wrong time or zone, before the codes count as invented."""
GOLDEN_ANGLE = np.pi * (3 - np.sqrt(5))
"""Turning by this again and again spreads points evenly around a circle."""
DOTS_ACROSS = 110


@dataclass(frozen=True, eq=False)
class Places:
    """`guessed` airports are placed by flying time. `land` has the dots of the backdrop, if there is one."""

    at: dict[str, Floats]
    guessed: list[str]
    land: Floats


def places(day: Day) -> Places:
    network, records = _network(day), {code: airport_record(code) for code in day.case.airports_by_traffic}
    known = {code: _direction(record["lat"], record["lon"]) for code, record in records.items() if record}
    if not _is_real(day, known):
        return Places(_by_flying_time(network), list(records), np.zeros((0, 2)))
    middle = np.sum(list(known.values()), axis=0)
    at = {code: _projected(direction, middle) for code, direction in known.items()}
    guessed = [code for code in records if code not in known]
    for number, code in enumerate(guessed):
        neighbor = next((other for other in at if network.has_edge(code, other)), None)
        origin, km = (at[neighbor], network.edges[code, neighbor]["km"]) if neighbor else (np.zeros(2), 0)
        at[code] = origin + km * np.array([np.cos(number * GOLDEN_ANGLE), np.sin(number * GOLDEN_ANGLE)])
    return Places(at, guessed, _land(np.array(list(at.values())), middle))


def _network(day: Day) -> nx.Graph:
    network: nx.Graph = nx.Graph()
    for origin, destination, block in zip(day.origin, day.destination, day.published.block.tolist(), strict=True):
        network.add_edge(day.airports[origin], day.airports[destination], km=block * KM_PER_MINUTE)
    return network


def _is_real(day: Day, known: dict[str, Floats]) -> bool:
    """Invented codes often happen to name real airports. Then the legs could not be flown in their block times."""
    ends = day.case.schedule.select("origin", "destination").iter_rows()
    too_fast = [
        EARTH_RADIUS * np.arccos(np.minimum(known[origin] @ known[destination], 1)) > FASTEST * block
        for (origin, destination), block in zip(ends, day.published.block, strict=True)
        if origin in known and destination in known
    ]
    return len(too_fast) >= day.size / 2 and bool(np.mean(too_fast) <= MOST_TOO_FAST)


def _by_flying_time(network: nx.Graph) -> dict[str, Floats]:
    """A diagram in which distances follow block times as well as a plane allows."""
    distances = dict(nx.shortest_path_length(network, weight="km"))
    furthest = max(max(row.values()) for row in distances.values())
    # Parts of the network that no flight joins are set as far apart as its ends.
    apart = {code: {other: distances[code].get(other, furthest) / furthest for other in network} for code in network}
    return nx.kamada_kawai_layout(network, apart, scale=furthest / 2)


def _direction(latitude: Floats | float, longitude: Floats | float) -> Floats:
    """Unit vectors from the Earth's center."""
    north, east = np.radians(latitude), np.radians(longitude)
    return np.stack([np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)], axis=-1)


def _projected(directions: Floats, middle: Floats) -> Floats:
    """The azimuthal equidistant projection, which has no seam at the date line."""
    up = middle / np.linalg.norm(middle)
    east = np.cross([0, 0, 1], up)
    east /= np.linalg.norm(east)
    angle = np.arccos(np.clip(directions @ up, -1, 1))
    stretch = EARTH_RADIUS / np.sinc(angle / np.pi)  # the arc's length over its sine
    return np.stack([stretch * (directions @ east), stretch * (directions @ np.cross(up, east))], axis=-1)


@cache
def _airfields() -> Floats:
    records = airportsdata.load().values()
    return _direction(*np.array([(record["lat"], record["lon"]) for record in records]).T)


def _land(points: Floats, middle: Floats) -> Floats:
    """The cells of a grid around the points that hold an airfield: together they trace the land."""
    center, span = (points.min(axis=0) + points.max(axis=0)) / 2, np.ptp(points, axis=0)
    # The chart is about twice as wide as it is high.
    width = 1.2 * max(span[0], 2 * span[1], 1)
    fields = _projected(_airfields(), middle)
    inside = fields[(abs(fields - center) <= [width / 2, width / 4]).all(axis=1)]
    cell = width / DOTS_ACROSS
    return np.unique(np.round(inside / cell), axis=0) * cell
