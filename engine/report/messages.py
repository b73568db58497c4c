"""A result as SSIM and as ASM messages."""

from ..case.problems import InputError
from ..formats.asm import asm_text
from ..formats.ssim_revising import revised_ssim
from ..formats.ssim_writing import Flown, new_ssim
from ..network.day import Day
from ..network.plan import Plan
from ..planning.result import Result


def _flown(day: Day, plan: Plan) -> list[Flown]:
    offsets = (
        day.clocks.offset(at, time).tolist()
        for at, time in ((day.origin, plan.departure), (day.destination, plan.arrival))
    )
    return [
        Flown(
            day.flight[leg],
            day.airports[day.origin[leg]],
            day.airports[day.destination[leg]],
            int(plan.departure[leg]),
            int(plan.arrival[leg]),
            here,
            there,
            day.types[kind],
            int(day.seats[kind]),
            plan.tail[leg],
        )
        for leg, (here, there, kind) in enumerate(zip(*offsets, plan.aircraft_type, strict=True))
    ]


def _plan(result: Result) -> Plan:
    if result.plan is None:
        raise InputError("A study has no single plan to export. Export it as a workbook.")
    return result.plan


def ssim_file(result: Result) -> str:
    """The plan as an SSIM-compatible file. If the case came from SSIM, that file with only this date revised."""
    case, legs = result.case, _flown(result.day, _plan(result))
    return revised_ssim(case.ssim, case.date, legs) if case.ssim else new_ssim(case.date, legs)


def asm_messages(result: Result) -> str:
    """A TIM action for each flight with new times, and an EQT action for each leg with a new type."""
    return asm_text(result.case.date, _flown(result.day, result.day.published), _flown(result.day, _plan(result)))
