"""ASM messages: the changes to one date, flight by flight."""

import datetime as dt
from collections.abc import Iterator, Sequence

from .ssim import arrival_time, date_text, time_text
from .ssim_flights import Leg
from .ssim_plans import Change, message_flight, utc_date

HEADER = ["ASM", "UTC"]
LONGEST = 3840
"""Characters in one message, where a line's end counts as two."""
# The data elements that name whose aircraft and crews fly a leg.
OPERATOR_ELEMENTS = {"owner": 3, "cockpit_crew": 4, "cabin_crew": 5}


def asm_text(date: dt.date, changes: Sequence[Change]) -> str:
    """In UTC. A long message comes in parts, with an empty line between them; a flight's actions stay together."""
    parts: list[list[str]] = []
    for change in changes:
        old, new = ([stated.leg for stated in operation] for operation in change)
        lines = [line for action in _actions(date, old, new) for line in ("//", *action)]
        if not lines:
            continue
        if parts and sum(len(line) + 2 for line in parts[-1] + lines) <= LONGEST:
            parts[-1] += lines
        else:
            parts.append(HEADER + lines[1:])
    return "\n".join("\n".join(part) + "\n" for part in parts)


def _actions(date: dt.date, old: list[Leg], new: list[Leg]) -> Iterator[list[str]]:
    """Each names the flight as the recipient holds it, so those that can change its date or name come last."""
    flight, pairs = _flight(date, old[0]), list(zip(old, new, strict=True))
    for before, after in pairs:
        if _equipment(before) != _equipment(after):
            yield ["EQT COMM", f"{flight} {after.record['origin']}/{after.record['destination']}", _equipment(after)]
    if any((before.departure, before.arrival) != (after.departure, after.arrival) for before, after in pairs):
        yield ["TIM COMM", flight, *(_times(date, leg) for leg in new)]
    if old[0].record["suffix"] != new[0].record["suffix"]:
        yield ["FLT COMM", f"{flight} {_flight(date, new[0])}"]


def _flight(date: dt.date, first: Leg) -> str:
    return f"{message_flight(first.record)}/{date_text(utc_date(date, first.departure))}"


def _equipment(leg: Leg) -> str:
    """All that an EQT action replaces."""
    record = leg.record
    layout = ".".join(filter(None, [leg.classes or "".join(leg.cabins), record["layout"]]))
    operators = [f"{element}/{record[field]}" for field, element in OPERATOR_ELEMENTS.items() if record[field]]
    return " ".join([record["service"] or "J", record["aircraft_type"], layout or "Y", *operators])


def _times(date: dt.date, leg: Leg) -> str:
    days, lands = arrival_time(leg.arrival)
    leaving = f"{leg.record['origin']}{utc_date(date, leg.departure):%d}{time_text(leg.departure)}"
    return f"{leaving} {leg.record['destination']}{date + dt.timedelta(days):%d}{lands}"
