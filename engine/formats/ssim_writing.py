"""Writing a plan as a new SSIM file."""

import datetime as dt
import re
from collections import defaultdict
from collections.abc import Sequence
from itertools import count, pairwise
from typing import NamedTuple

from ..case.clocks import DAY, offset_text
from ..case.problems import InputError
from ..case.reference import iata_type
from .ssim import PLAN_TITLE, WIDTH, Record, date_text, file_text, time_text

UNKNOWN_AIRLINE = "YY"


class Flown(NamedTuple):
    """A leg of a plan. Times are UTC minutes from midnight on the case's date."""

    flight: str
    origin: str
    destination: str
    departure: int
    arrival: int
    origin_offset: int
    destination_offset: int
    aircraft_type: str
    seats: int
    tail: str


def designator(flight: str) -> tuple[str, str, str]:
    """Airline, number and suffix."""
    found = re.fullmatch(r"([A-Z]{2,3}|[A-Z]\d|\d[A-Z])?0*(\d{1,4})([A-Z]?)", flight.upper(), re.ASCII)
    if not found:
        raise InputError(
            f'The flight "{flight}" cannot be written in SSIM or ASM. Name it by airline and number, such as XX123.'
        )
    return found[1] or UNKNOWN_AIRLINE, found[2], found[3]


def station(code: str) -> str:
    if not re.fullmatch("[A-Z0-9]{3}", code):
        raise InputError(f'The airport "{code}" cannot be written in SSIM or ASM. Use its three-letter code.')
    return code


def type_codes(legs: Sequence[Flown]) -> dict[str, str]:
    """Three characters for each type: its IATA code where known, else Z01, Z02 and so on."""
    spare = (f"Z{number:02d}" for number in count(1))
    return {name: iata_type(name) or next(spare) for name in sorted({leg.aircraft_type for leg in legs})}


def by_flight(legs: Sequence[Flown]) -> list[list[Flown]]:
    """Each flight's legs in order; legs of one number that do not join up are flights apart."""
    chains: dict[str, list[list[Flown]]] = defaultdict(list)
    for leg in sorted(legs, key=lambda leg: leg.departure):
        joined = [
            c
            for c in chains[leg.flight]
            if c[-1].destination == leg.origin and 0 <= leg.departure - c[-1].arrival < DAY
        ]
        joined[-1].append(leg) if joined else chains[leg.flight].append([leg])
    return [chain for flight in sorted(chains) for chain in chains[flight]]


def _onward_flights(legs: Sequence[Flown]) -> dict[Flown, str]:
    ordered = sorted(legs, key=lambda leg: (leg.tail, leg.departure))
    return {
        first: second.flight
        for first, second in pairwise(ordered)
        if first.tail == second.tail and first.flight != second.flight
    }


def _with_onward(record: Record, flight: str) -> Record:
    airline, number, suffix = designator(flight) if flight else ("", "", "")
    return record.changed(onward_airline=airline, onward_number=number.rjust(4), onward_suffix=suffix, layover="")


def on_date(record: Record, date: dt.date) -> Record:
    weekday = date.isoweekday()
    return record.changed(
        first_day=date_text(date), last_day=date_text(date), days=str(weekday).rjust(weekday), rate=""
    )


def with_times(record: Record, departure: int, arrival: int) -> Record:
    """Times count from midnight on the flight's date, in the file's time mode."""
    days = ["A" if time < 0 else str(time // DAY) for time in (departure, arrival)]
    return record.changed(
        departure=time_text(departure), arrival=time_text(arrival), departure_day=days[0], arrival_day=days[1]
    )


def new_ssim(date: dt.date, legs: Sequence[Flown]) -> str:
    """In local time, one carrier block for each airline."""
    codes, onward, blank = type_codes(legs), _onward_flights(legs), Record(0, "3".ljust(WIDTH))
    blocks: dict[str, list[Record]] = defaultdict(list)
    variations: dict[tuple[str, ...], int] = defaultdict(int)
    for chain in by_flight(legs):
        airline, number, suffix = name = designator(chain[0].flight)
        variations[name] += 1
        days = (chain[0].departure + chain[0].origin_offset) // DAY
        for sequence, leg in enumerate(chain, 1):
            leaves, lands = (
                leg.departure + leg.origin_offset - days * DAY,
                leg.arrival + leg.destination_offset - days * DAY,
            )
            record = blank.changed(
                suffix=suffix,
                airline=airline,
                number=number.rjust(4),
                variation=f"{variations[name]:02d}",
                sequence=f"{sequence:02d}",
                service="J",
                origin=station(leg.origin),
                destination=station(leg.destination),
                aircraft_type=codes[leg.aircraft_type],
                origin_offset=offset_text(leg.origin_offset).replace(":", ""),
                passenger_departure=time_text(leaves),
                destination_offset=offset_text(leg.destination_offset).replace(":", ""),
                passenger_arrival=time_text(lands),
                classes="Y",
                layout=f"Y{leg.seats}",
            )
            record = with_times(on_date(record, date + dt.timedelta(days)), leaves, lands)
            blocks[airline].append(_with_onward(record, onward.get(leg, "")))
    body = [Record(0, "1AIRLINE STANDARD SCHEDULE DATA SET".ljust(191) + "001")]
    for n, (airline, records) in enumerate(blocks.items(), 1):
        dates = [record.date("first_day") for record in records]
        period = "".join(map(date_text, (min(dates), max(dates), dt.date.today())))
        carrier = f"2L{airline:<12}{period}{PLAN_TITLE + date_text(date):<36}P"
        trailer = f"5 {airline}".ljust(193) + ("E" if n == len(blocks) else "C")
        body += [Record(0, carrier.ljust(190) + "0000"), *records, Record(0, trailer)]
    return file_text(body)
