"""One day of an SSIM file as a schedule."""

import datetime as dt
import re
from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

import polars as pl

from ..case.clocks import DAY, clock_text, offset_text
from ..case.parsing import ROW, Sheet
from ..case.problems import ChoiceNeeded, Findings
from ..case.reference import indicative_type
from .files import refuse
from .ssim import PASSENGER_SERVICES, Record
from .ssim_flights import Flight, Leg, read_parts


class SsimDay(NamedTuple):
    schedule: Sheet
    date: dt.date
    zones: dict[str, str]
    seats: dict[str, int]


def layout_seats(record: Record) -> int | None:
    return sum(map(int, re.findall(r"[A-Z](\d+)", record["layout"].split("VV")[0]))) or None


def left_out_as(record: Record) -> str | None:
    if record["disclosure"] in ("L", "Z"):
        return "codeshare duplicates"
    return None if record["service"] in PASSENGER_SERVICES else "non-passenger legs"


def legs_on(flights: Iterable[Flight], date: dt.date) -> list[Leg]:
    """The legs of flights that start on the local date, timed from that date."""
    return [
        Leg(leg.record, leg.departure + minutes, leg.arrival + minutes)
        for flight in flights
        if (operation := flight.operation(date))
        for minutes in [(operation - date).days * DAY]
        for leg in flight.legs
    ]


def type_names(legs: Iterable[Leg]) -> dict[tuple[str, int | None], str]:
    """A type with several cabin layouts becomes one type for each, such as 733/130."""
    kinds = {(leg.record["aircraft_type"], layout_seats(leg.record)) for leg in legs}
    layouts = Counter(code for code, _ in kinds)
    return {(code, seats): f"{code}/{seats}" if seats and layouts[code] > 1 else code for code, seats in kinds}


def read_day(file: str, text: str, date: dt.date | None, carrier: str | None, findings: Findings) -> SsimDay:
    flights = [part for part in read_parts(file, text, findings) if isinstance(part, Flight)]
    if not flights:
        raise refuse(file, "This SSIM file has no flights.", "Export it again with leg records.")
    carriers = sorted({f.first["airline"] for f in flights if not left_out_as(f.first)})
    if (carrier and carrier not in carriers) or (not carrier and len(carriers) > 1):
        raise ChoiceNeeded(
            file, "carrier", carriers, f"No flight is {carrier}'s." if carrier else "The file holds several carriers."
        )
    flights = [f for f in flights if not carrier or f.first["airline"] == carrier or left_out_as(f.first)]
    start = min(flight.first.date("first_day") for flight in flights)
    end = max(flight.first.date("last_day") for flight in flights)
    date = date or flights[0].planned_for or (start if start == end else None)
    legs = legs_on(flights, date) if date else []
    for reason, count in Counter(left_out_as(leg.record) for leg in legs).items():
        if reason:
            findings.warn(file, f"{count} {reason} on {date} are left out.")
    legs = [leg for leg in legs if not left_out_as(leg.record)]
    if date is None or not legs:
        days = [start + dt.timedelta(n) for n in range((end - start).days + 1)]
        raise ChoiceNeeded(
            file, "date", days, f"No passenger flight operates on {date}." if date else "The file covers several days."
        )

    names = type_names(legs)
    types = [names[leg.record["aircraft_type"], layout_seats(leg.record)] for leg in legs]
    zones = _zones(file, legs, findings)
    cells = pl.DataFrame(
        {
            ROW: [leg.record.line for leg in legs],
            "flight": [leg.record.flight or None for leg in legs],
            "origin": [leg.record["origin"] or None for leg in legs],
            "destination": [leg.record["destination"] or None for leg in legs],
            "departure": [clock_text(leg.departure + zones[leg.record["origin"]]) for leg in legs],
            "arrival": [clock_text(leg.arrival + zones[leg.record["destination"]]) for leg in legs],
            "aircraft_type": [name or None for name in types],
            "tail": _tails(legs, types),
        }
    )
    seats = {name: seats for (_, seats), name in names.items() if seats}
    return SsimDay(Sheet.of(file, cells), date, {code: offset_text(zone) for code, zone in zones.items()}, seats)


def _zones(file: str, legs: list[Leg], findings: Findings) -> dict[str, int]:
    seen: dict[str, Counter[int]] = {}
    for leg in legs:
        for end in ("origin", "destination"):
            seen.setdefault(leg.record[end], Counter())[leg.record.offset(end)] += 1
    zones = {code: offsets.most_common(1)[0][0] for code, offsets in seen.items()}
    for code in (code for code, offsets in seen.items() if len(offsets) > 1):
        findings.warn(
            file, f"{code} has several UTC offsets on this day; its times are shown at {offset_text(zones[code])}."
        )
    return zones


def _tails(legs: list[Leg], types: list[str]) -> list[str | None]:
    """Rotations from onward flights; without any, they are left to be built."""
    leaving = {(leg.record.flight, leg.record["origin"]): n for n, leg in enumerate(legs)}
    following: dict[int, int] = {}
    for n, leg in enumerate(legs):
        for flight in (leg.record.flight, leg.record.onward):
            onward = leaving.get((flight, leg.record["destination"]))
            if onward is not None and types[onward] == types[n] and legs[onward].departure >= leg.arrival:
                if onward not in following.values():
                    following[n] = onward
                break
    if not any(leg.record.onward for leg in legs):
        return [None] * len(legs)
    return _chain(legs, types, following)


def _chain(legs: list[Leg], types: list[str], following: dict[int, int]) -> list[str | None]:
    """Stated links are kept; a leg without one goes to the aircraft that has waited longest."""
    before = {second: first for first, second in following.items()}
    tails: list[str | None] = [None] * len(legs)
    waiting: dict[tuple[str, str], list[int]] = {}
    fleet: Counter[str] = Counter()
    for n in sorted(range(len(legs)), key=lambda n: legs[n].departure):
        leg, kind = legs[n], types[n]
        parked = waiting.setdefault((leg.record["origin"], kind), [])
        ready = [m for m in parked if legs[m].arrival + indicative_type(kind)[0]["min_turn"] <= leg.departure]
        if n in before:
            tails[n] = tails[before[n]]
        elif ready:
            parked.remove(inbound := min(ready, key=lambda m: legs[m].arrival))
            tails[n] = tails[inbound]
        else:
            fleet[kind] += 1
            tails[n] = f"{kind}-{fleet[kind]}"
        if n not in following:
            waiting.setdefault((leg.record["destination"], kind), []).append(n)
    return tails
