"""One day of an SSIM file as a schedule."""

import datetime as dt
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import polars as pl

from ..case.aircraft import indicative_type
from ..case.clocks import clock_text, offset_text
from ..case.parsing import ROW, Sheet
from ..case.problems import ChoiceNeeded, Findings
from .carriers import OPERATOR, chosen_carriers
from .files import refuse
from .ssim import PASSENGER_SERVICES, Record
from .ssim_flights import Flight, Leg, read_parts

SURFACE_VEHICLES = ("BUS", "LMO", "RFS", "TRN", "TRS", "LCH", "HOV")


class SsimDay(NamedTuple):
    schedule: Sheet
    date: dt.date
    zones: dict[str, str]
    seats: dict[str, int]


def left_out_as(record: Record) -> str | None:
    if record["disclosure"] in ("L", "Z"):
        return "codeshare duplicates"
    if record["aircraft_type"] in SURFACE_VEHICLES:
        return "legs by road, rail or water"
    return None if record["service"] in PASSENGER_SERVICES else "non-passenger legs"


def _type_names(legs: list[Leg]) -> list[str]:
    """A type with several numbers of seats becomes one type for each, such as 733/130."""
    kinds = [(leg.record["aircraft_type"], leg.seats) for leg in legs]
    layouts = Counter(code for code, _ in set(kinds))
    return [f"{code}/{seats}" if seats and layouts[code] > 1 else code for code, seats in kinds]


def read_day(file: str, text: str, date: dt.date | None, carriers: Sequence[str], findings: Findings) -> SsimDay:
    flights = [part for part in read_parts(file, text, findings) if isinstance(part, Flight)]
    if not flights:
        raise refuse(file, "This SSIM file has no flights.", "Export it again with leg records.")
    held = {leg.record["airline"] for flight in flights for leg in flight.legs if not left_out_as(leg.record)}
    carriers = chosen_carriers(file, held, carriers)
    flights = [flight for flight in flights if flight.first["airline"] in carriers or left_out_as(flight.first)]
    date, legs = _passenger_legs(file, flights, date, findings)
    types, zones = _type_names(legs), _zones(file, legs, findings)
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
            OPERATOR: [leg.record.operator for leg in legs],
        }
    )
    seats = {name: leg.seats for name, leg in zip(types, legs, strict=True) if leg.seats}
    return SsimDay(Sheet.of(file, cells), date, {code: offset_text(zone) for code, zone in zones.items()}, seats)


def _passenger_legs(
    file: str, flights: list[Flight], date: dt.date | None, findings: Findings
) -> tuple[dt.date, list[Leg]]:
    """The date, which a file of one day need not be told, and its legs."""
    start = min(flight.period("first_day") for flight in flights)
    end = max(flight.period("last_day") for flight in flights)
    date = date or flights[0].carrier.planned_for or (start if start == end else None)
    legs = [leg for flight in flights for leg in flight.legs_on(date)] if date else []
    for reason, count in Counter(left_out_as(leg.record) for leg in legs).items():
        if reason:
            findings.warn(file, f"{count} {reason} on {date} are left out.")
    legs = [leg for leg in legs if not left_out_as(leg.record)]
    if date is None or not legs:
        days = [start + dt.timedelta(n) for n in range((end - start).days + 1)]
        raise ChoiceNeeded(
            file, "date", days, f"No passenger flight operates on {date}." if date else "The file covers several days."
        )
    return date, legs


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
    fleets = [(kind, leg.record.operator) for kind, leg in zip(types, legs, strict=True)]
    following: dict[int, int] = {}
    for n, leg in enumerate(legs):
        for flight in (leg.record.flight, leg.record.onward):
            onward = leaving.get((flight, leg.record["destination"]))
            if onward is not None and fleets[onward] == fleets[n] and legs[onward].departure >= leg.arrival:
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
    waiting: dict[tuple[str, str, str], list[int]] = {}
    fleet: Counter[str] = Counter()
    for n in sorted(range(len(legs)), key=lambda n: legs[n].departure):
        leg, kind = legs[n], types[n]
        parked = waiting.setdefault((leg.record["origin"], kind, leg.record.operator), [])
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
            waiting.setdefault((leg.record["destination"], kind, leg.record.operator), []).append(n)
    return tails
