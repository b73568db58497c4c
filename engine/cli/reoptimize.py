"""The `reoptimize` command."""

from typing import Annotated

import typer

from ..planning import settings as asks
from . import options as o
from .solving import solve


def reoptimize(
    context: typer.Context,
    case: o.CasePath,
    out: o.Out,
    dbd: o.Dbd = 21,
    window: o.Window = 15,
    step: o.Step = 5,
    shifts: o.Shifts = None,
    retime: bool = True,
    refleet: bool = True,
    family: Annotated[list[str] | None, typer.Option(help="Only this family may swap. Repeatable.")] = None,
    max_retimed: Annotated[int | None, typer.Option(help="The most legs that may move.")] = None,
    change_cost: o.ChangeCost = asks.DEFAULT_CHANGE_COST,
    forecast: o.Forecast = None,
    passengers: o.Passengers = "mix",
    protect_crew: o.ProtectCrew = True,
    protect_bookings: o.ProtectBookings = True,
    start: o.Start = None,
    time_limit: o.TimeLimit = 60,
    seed: o.Seed = 0,
) -> None:
    """Re-time and re-fleet at a DBD point, keeping every booked trip."""
    settings = asks.ReoptimizeSettings(
        dbd=dbd, shifts=o.chosen_shifts(window, step, shifts), retime=retime, refleet=refleet,
        families=tuple(family) if family else None, max_retimed=max_retimed, change_cost=change_cost,
        forecast=forecast, protect_crew=protect_crew, protect_bookings=protect_bookings,
        passengers=passengers, time_limit=time_limit, seed=seed,
    )  # fmt: skip
    solve(context, [o.open_case(case)], settings, start, out)
