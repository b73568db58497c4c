"""ASM messages: the changes to one date, flight by flight."""

import datetime as dt
from collections.abc import Sequence

from ..case.clocks import DAY
from .ssim import date_text, time_text
from .ssim_writing import Flown, by_flight, designator, station, type_codes


def asm_text(date: dt.date, published: Sequence[Flown], plan: Sequence[Flown]) -> str:
    """In UTC. A flight is named by the date on which it was published to start. Empty if nothing changes."""
    planned, codes, actions = dict(zip(published, plan, strict=True)), type_codes(plan), []

    def at(code: str, minutes: int) -> str:
        return f"{station(code)}{(date + dt.timedelta(minutes // DAY)).day:02d}{time_text(minutes)}"

    for chain in by_flight(published):
        pairs = [(old, planned[old]) for old in chain]
        retimed = any((old.departure, old.arrival) != (new.departure, new.arrival) for old, new in pairs)
        refleeted = [new for old, new in pairs if old.aircraft_type != new.aircraft_type]
        if not (retimed or refleeted):
            continue
        airline, number, suffix = designator(chain[0].flight)
        flight = f"{airline}{number.zfill(3)}{suffix}/{date_text(date + dt.timedelta(chain[0].departure // DAY))}"
        # Equipment goes first: a new time can change the flight's date.
        for leg in refleeted:
            actions.append(
                [
                    "EQT COMM",
                    f"{flight} {station(leg.origin)}/{station(leg.destination)}",
                    f"J {codes[leg.aircraft_type]} Y.Y{leg.seats}",
                ]
            )
        if retimed:
            actions.append(
                [
                    "TIM COMM",
                    flight,
                    *(f"{at(leg.origin, leg.departure)} {at(leg.destination, leg.arrival)}" for _, leg in pairs),
                ]
            )
    return "ASM\nUTC\n" + "\n//\n".join(map("\n".join, actions)) + "\n" if actions else ""
