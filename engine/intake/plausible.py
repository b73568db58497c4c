"""Block times against distance, and against the durations that the file gives."""

import datetime as dt
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import polars as pl

from ..case.arrays import Floats, Ints
from ..case.links import Draft
from ..case.parsing import ROW
from ..case.reference import is_airport, kilometers
from ..case.zones import is_own_clock

LONGEST_BLOCK = 20 * 60
# Minutes on the ground and kilometers a minute: a jet in a jet stream, a usual one, and one in a headwind.
FASTEST, USUAL, SLOWEST = (5, 20.0), (35, 13.3), (60, 9.0)
PROPELLER_KM = 1000
"""Up to this far, a leg may be flown at half the slowest jet's speed."""
DURATION_SLACK = 5
CLEARLY_CLOSER = 30
"""Minutes by which another reading of the clocks must be nearer the usual block time; zones differ by 60."""
FEWEST_WITNESSES = 4
NEARLY_ALL = 0.8


class Blocks(NamedTuple):
    legs: pl.DataFrame
    texts: pl.DataFrame
    """The legs' cells, as written."""
    minutes: Ints
    otherwise: Ints
    """The minutes if UTC and local time were mistaken for each other."""
    in_utc: bool


def check_blocks(blocks: Blocks, zones: Mapping[str, str], date: dt.date, draft: Draft) -> None:
    """A leg that cannot be flown is an error. One that is only hard to believe is a warning, so saved cases open."""
    legs, texts, minutes, file = blocks.legs, blocks.texts, blocks.minutes, draft.files["schedule"]
    distance = _distances(legs, zones, date)
    stated = texts["duration"].cast(pl.Float64).to_numpy() if "duration" in texts else np.full(len(minutes), np.nan)
    usual = np.where(np.isnan(stated), _minutes_for(distance, USUAL), stated)
    advice = _clock_advice(blocks, usual)
    if advice:
        draft.findings.warn(file, "The block times fit the distances only on other clocks.", advice)

    last = "arrival" if "arrival" in texts else "duration"
    impossible = (minutes <= 0) | (minutes > LONGEST_BLOCK)
    for n in np.flatnonzero(impossible).tolist():
        length = f"take {_hours(minutes[n])}" if minutes[n] > 0 else "land before it leaves"
        message = f"With departure at {texts['departure'][n]}, {legs['flight'][n]} would {length}."
        remedy = advice or "Check both times, their +1, and the airports' time zones."
        draft.findings.error(file, message, remedy, legs[ROW][n], last, texts[last][n])

    slowest = _minutes_for(distance + np.minimum(distance, PROPELLER_KM), SLOWEST)
    odd = (minutes < _minutes_for(distance, FASTEST)) | (minutes > slowest)
    differs = np.abs(minutes - stated) > DURATION_SLACK
    for n in np.flatnonzero((odd | differs) & ~impossible).tolist():
        message = f"By its times, {legs['flight'][n]} from {legs['origin'][n]} takes {_hours(minutes[n])}"
        message += f" for {distance[n]:,.0f} km" if odd[n] else ""
        message += f", but the file's duration is {_hours(stated[n])}" if differs[n] else ""
        remedy = "The times are used: check them and the airports' codes."
        draft.findings.warn(file, f"{message}.", remedy, legs[ROW][n], "block time", legs["flight"][n] or "")


def usual_block(origin: str, destination: str) -> float | None:
    if not (is_airport(origin.upper()) and is_airport(destination.upper())):
        return None
    return float(_minutes_for(np.array(kilometers(origin.upper(), destination.upper())), USUAL))


def _distances(legs: pl.DataFrame, zones: Mapping[str, str], date: dt.date) -> Floats:
    """NaN where a code is not the real airport's: a case may invent airports, and then gives them other clocks."""
    real = {code for code, zone in zones.items() if is_own_clock(code, zone, date)}
    routes = legs.select("origin", "destination").rows()
    known = {route: kilometers(*route) for route in set(routes) if real.issuperset(route)}
    return np.array([known.get(route, np.nan) for route in routes])


def _minutes_for(distance: Floats, pace: tuple[int, float]) -> Floats:
    on_the_ground, kilometers_a_minute = pace
    return on_the_ground + distance / kilometers_a_minute


def _clock_advice(blocks: Blocks, usual: Floats) -> str:
    """What to do, if nearly all the legs that cross zones would be believable on the other clocks."""
    crossing = (blocks.otherwise != blocks.minutes) & ~np.isnan(usual)
    closer = np.abs(blocks.otherwise - usual) + CLEARLY_CLOSER < np.abs(blocks.minutes - usual)
    if crossing.sum() < FEWEST_WITNESSES or closer[crossing].mean() < NEARLY_ALL:
        return ""
    if blocks.in_utc:
        return "The times look local, but were read as UTC: leave out --utc, or correct the header or title."
    return "The times look like UTC, but were read as local: say that they are UTC (hubshift import --utc)."


def _hours(minutes: float) -> str:
    return "{} h {} min".format(*divmod(int(minutes), 60))
