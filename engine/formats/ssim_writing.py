"""Writing a plan as a new SSIM file."""

import datetime as dt
import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import pairwise

from ..case.clocks import DAY, offset_text
from .ssim import PLAN_TITLE, WIDTH, Record, date_text, file_text, time_text
from .ssim_flights import Leg
from .ssim_plans import SPARE_SUFFIXES, Flown, Operation, Stated, dated, departures, designator, renamed, station


def new_operations(original: Sequence[Flown], plan: Sequence[Flown]) -> list[Operation]:
    """The plan's flights in local time. They are made up as the original's are, and come in the same order."""
    planned = dict(zip(original, plan, strict=True))
    named = {designator(leg.flight) for leg in plan}
    taken: dict[tuple[str, ...], set] = defaultdict(set)
    operations = []
    for chain in _by_flight(original):
        flown = [planned[leg] for leg in chain]
        legs = [_new_leg(leg, sequence) for sequence, leg in enumerate(flown, 1)]
        airline, number, suffix = designator(chain[0].flight)
        suffixes = [suffix, *(spare for spare in SPARE_SUFFIXES if (airline, number, spare) not in named)]
        suffix = next((free for free in suffixes if not taken[airline, number, free] & departures(legs)), suffix)
        taken[airline, number, suffix] |= departures(legs)
        operations.append(list(map(Stated, renamed(legs, suffix=suffix), flown)))
    return operations


def _by_flight(legs: Sequence[Flown]) -> list[list[Flown]]:
    """Each flight's legs in order; legs of one number that do not join up are flights apart."""
    chains: dict[str, list[list[Flown]]] = defaultdict(list)
    for leg in sorted(legs, key=lambda leg: leg.departure):
        joined = [
            chain
            for chain in chains[leg.flight]
            if chain[-1].destination == leg.origin and 0 <= leg.departure - chain[-1].arrival < DAY
        ]
        if joined:
            joined[-1].append(leg)
        else:
            chains[leg.flight].append([leg])
    return [chain for flight in sorted(chains) for chain in chains[flight]]


def _new_leg(leg: Flown, sequence: int) -> Leg:
    airline, number, _ = designator(leg.flight)
    leaves, lands = time_text(leg.departure + leg.origin_offset), time_text(leg.arrival + leg.destination_offset)
    operator = re.search(r"/([A-Z]{2}|[A-Z]\d|\d[A-Z])$", leg.aircraft_type)  # as in E75/MQ
    record = Record(0, "3".ljust(WIDTH)).changed(
        airline=airline,
        number=number.rjust(4),
        sequence=f"{sequence:02d}",
        service="J",
        origin=station(leg.origin),
        passenger_departure=leaves,
        departure=leaves,
        origin_offset=offset_text(leg.origin_offset).replace(":", ""),
        destination=station(leg.destination),
        arrival=lands,
        passenger_arrival=lands,
        destination_offset=offset_text(leg.destination_offset).replace(":", ""),
        aircraft_type=leg.type_code,
        classes="Y",
        layout=f"Y{leg.seats}",
        owner=operator[1] if operator and operator[1] != airline else "",
    )
    return Leg(record, leg.departure, leg.arrival)


def _onward_flights(operations: Sequence[Operation]) -> dict[Flown | None, Record]:
    """For each leg, the record of its aircraft's next one, if that is another flight's."""
    records = {flown: leg.record for operation in operations for leg, flown in operation if flown}
    ordered = sorted(records, key=lambda leg: (leg.tail, leg.departure))
    return {
        first: records[second]
        for first, second in pairwise(ordered)
        if first.tail == second.tail and records[first].flight != records[second].flight
    }


def _with_onward(record: Record, onward: Record | None) -> Record:
    if onward is None:
        return record
    return record.changed(
        onward_airline=onward["airline"], onward_number=onward["number"].rjust(4), onward_suffix=onward["suffix"]
    )


def new_ssim(date: dt.date, operations: Sequence[Operation]) -> str:
    """One carrier block for each airline."""
    onward = _onward_flights(operations)
    blocks: dict[str, list[Record]] = defaultdict(list)
    variations: Counter[tuple[str, str]] = Counter()
    for operation in operations:
        legs = dated([stated.leg for stated in operation], date, utc=False)
        airline, number = legs[0].record["airline"], legs[0].record["number"]
        variations[airline, number] += 1
        for leg, stated in zip(legs, operation, strict=True):
            record = leg.record.changed(variation=f"{variations[airline, number]:02d}")
            blocks[airline].append(_with_onward(record, onward.get(stated.flown)))
    body = [Record(0, "1AIRLINE STANDARD SCHEDULE DATA SET".ljust(191) + "001")]
    for n, (airline, records) in enumerate(blocks.items(), 1):
        dates = [record.date("first_day") for record in records]
        period = "".join(map(date_text, (min(dates), max(dates), dt.date.today())))
        carrier = f"2L{airline:<12}{period}{PLAN_TITLE + date_text(date):<36}P"
        trailer = f"5 {airline}".ljust(193) + ("E" if n == len(blocks) else "C")
        body += [Record(0, carrier.ljust(190) + "0000"), *records, Record(0, trailer)]
    return file_text(body)
