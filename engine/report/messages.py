"""A result as SSIM, and as ASM and SCR messages. All state the plan against the airline's original schedule."""

import datetime as dt
from collections.abc import Sequence

from ..case.problems import InputError
from ..case.reference import airport_code
from ..formats.asm import asm_text
from ..formats.scr import scr_text
from ..formats.ssim_plans import Change, Flown, Operation, type_codes
from ..formats.ssim_revising import Source
from ..formats.ssim_writing import new_operations, new_ssim
from ..network.day import Day
from ..network.plan import Plan
from ..planning.result import Result


def ssim_file(result: Result) -> str:
    """The plan as an SSIM-compatible file. If the case came from SSIM, that file with only this date revised."""
    (original, plan), source = _original_and_plan(result), _source(result)
    if source and all(leg.name in source.names for leg in plan):  # no leg has been added since the file was read
        return source.revised(plan)
    return new_ssim(result.case.date, new_operations(original, plan))


def asm_messages(result: Result) -> str:
    """A TIM action for each flight with new times, and an EQT action for each leg with a new type."""
    return asm_text(result.case.date, _changes(result))


def scr_messages(result: Result, airports: Sequence[str] | str) -> str:
    """A slot request for each of the airports at which a time or an aircraft changes. Empty if none does."""
    named = airports.split(",") if isinstance(airports, str) else airports
    codes = dict.fromkeys(airport_code(name.strip()) for name in named if name.strip())
    served = result.case.airports_by_traffic
    if not codes:
        raise InputError(f"Name the airports to ask for slots at, such as {served[0]}.")
    if unknown := [code for code in codes if code not in served]:
        raise InputError(f'No leg flies to or from "{unknown[0]}". Choose from: {", ".join(sorted(served))}.')
    changes, today = _changes(result), dt.datetime.now(dt.UTC).date()
    return "\n".join(message for code in codes for message in scr_text(result.case.date, changes, code, today))


def assumptions(result: Result) -> str:
    """What the reader should check before sending any of these."""
    if result.case.ssim:
        return ""
    return "The case did not come from SSIM, so every leg is written as scheduled (J) with one economy cabin."


def _changes(result: Result) -> list[Change]:
    """Every flight, changed or not."""
    (original, plan), source = _original_and_plan(result), _source(result)
    added = [n for n, leg in enumerate(plan) if not source or leg.name not in source.names]

    def operations(legs: list[Flown]) -> list[Operation]:
        known = source.operations(legs).values() if source else ()
        return [*known, *new_operations([original[n] for n in added], [legs[n] for n in added])]

    return list(map(Change, operations(original), operations(plan)))


def _source(result: Result) -> Source | None:
    case = result.case
    return Source(case.ssim, case.date, result.day.types) if case.ssim else None


def _original_and_plan(result: Result) -> tuple[list[Flown], list[Flown]]:
    if result.plan is None:
        raise InputError("A study has no single plan to export. Export it as a workbook.")
    return _flown(result.day, result.day.original), _flown(result.day, result.plan)


def _flown(day: Day, plan: Plan) -> list[Flown]:
    codes = type_codes(day.types)
    at_origin = day.clocks.offset(day.origin, plan.departure).tolist()
    at_destination = day.clocks.offset(day.destination, plan.arrival).tolist()
    return [
        Flown(
            flight=day.flight[leg],
            origin=day.airports[day.origin[leg]],
            destination=day.airports[day.destination[leg]],
            departure=int(plan.departure[leg]),
            arrival=int(plan.arrival[leg]),
            origin_offset=at_origin[leg],
            destination_offset=at_destination[leg],
            aircraft_type=day.types[kind],
            type_code=codes[kind],
            seats=int(day.seats[kind]),
            tail=plan.tail[leg],
        )
        for leg, kind in enumerate(plan.aircraft_type)
    ]
