"""Arguments and options that several commands share."""

import datetime as dt
from pathlib import Path
from typing import Annotated, TypeVar

import typer

from ..case.case import Case
from ..case.problems import InputError
from ..formats.files import read_path
from ..intake.editing import with_upload
from ..intake.loading import load_case
from ..intake.options import ImportOptions
from ..planning.adopting import as_case
from ..planning.settings import shifts_within
from ..runs.store import Run

T = TypeVar("T", int, float)

CasePath = Annotated[
    Path,
    typer.Argument(
        metavar="CASE", help="A folder, zip, workbook or schedule file; or a run's folder, to build on its plan."
    ),
]
Out = Annotated[Path, typer.Option(help="The folder to write.")]
TimeLimit = Annotated[float, typer.Option(help="Seconds of wall time for the whole command.")]
Seed = Annotated[int, typer.Option(help="Seed of the search.")]
Window = Annotated[int, typer.Option(help="Furthest move, in minutes either way.")]
Step = Annotated[int, typer.Option(help="Minutes between allowed shifts.")]
Shifts = Annotated[str | None, typer.Option(help="The shifts themselves, as in --shifts=-15,-10,10,15.")]
ChangeCost = Annotated[
    float, typer.Option(help="What each re-timing and each change of type must earn; 0 turns it off.")
]
Forecast = Annotated[
    str | None, typer.Option(help="given, updated, average or perfect. Default: given, if the case has it.")
]
Dbd = Annotated[int, typer.Option(help="Days before departure.")]
Start = Annotated[Path | None, typer.Option(help="A run to start from, if its plan is still legal.")]
HoldOut = Annotated[float, typer.Option(help="Share of the history, its latest days, kept from the fit to report on.")]
Date = Annotated[
    dt.datetime | None, typer.Option(formats=["%Y-%m-%d"], help="The day to take from a file with several.")
]
Carrier = Annotated[str | None, typer.Option(help="The carriers to take from a file with several, as in AA,MQ.")]
Passengers = Annotated[
    str,
    typer.Option(
        help="mix: passengers take any itinerary with seats. choice: they prefer quick trips, or go to a rival."
    ),
]
ProtectCrew = Annotated[bool, typer.Option(help="Keep every crew connection.")]
ProtectBookings = Annotated[bool, typer.Option(help="Keep every booked trip.")]
History = Annotated[Path | None, typer.Option(help="A history table or BTS file to use in place of the case's.")]


def open_case(path: Path, options: ImportOptions | None = None) -> Case:
    return as_case(Run(path).result()) if Run(path).exists else load_case(path, options)


def numbers(option: str, text: str, kind: type[T]) -> tuple[T, ...]:
    try:
        return tuple(kind(part) for part in text.split(",") if part.strip())
    except ValueError:
        raise InputError(f'--{option} is "{text}". Give numbers separated by commas, such as 10,15.') from None


def chosen_shifts(window: int, step: int, shifts: str | None) -> tuple[int, ...]:
    return shifts_within(window, step) if shifts is None else tuple(sorted({0, *numbers("shifts", shifts, int)}))


def pairs(option: str, texts: list[str] | None, example: str) -> dict[str, str]:
    if wrong := [text for text in texts or () if "=" not in text]:
        raise InputError(f'--{option} is "{wrong[0]}". Write it as {example}.')
    return {name.strip().lower(): value for text in texts or () for name, value in [text.split("=", 1)]}


def airport_codes(texts: list[str]) -> tuple[str, ...]:
    return tuple(code for text in texts for code in text.split(",") if code)


def open_with_history(case: Path, history: Path | None) -> Case:
    return open_case(case) if history is None else with_upload(open_case(case), "history", read_path(history))
