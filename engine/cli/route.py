"""The `route` command."""

from typing import Annotated

import typer

from ..planning import settings as asks
from . import options as o
from .solving import solve


def route(
    context: typer.Context,
    case: o.CasePath,
    out: o.Out,
    objective: Annotated[str, typer.Option(help="delay, misconnects or recovery.")] = "delay",
    window: o.Window = 10,
    step: o.Step = 5,
    shifts: o.Shifts = None,
    maintenance_days: Annotated[int, typer.Option(help="Each aircraft overnights at a station this often.")] = 3,
    hold_out: o.HoldOut = 0.0,
    history: o.History = None,
    protect_crew: o.ProtectCrew = True,
    protect_bookings: o.ProtectBookings = True,
    start: o.Start = None,
    time_limit: o.TimeLimit = 60,
    seed: o.Seed = 0,
) -> None:
    """Re-route and re-time against the delays of past days."""
    settings = asks.RouteSettings(
        objective=objective, shifts=o.chosen_shifts(window, step, shifts), maintenance_days=maintenance_days,
        hold_out=hold_out, protect_crew=protect_crew, protect_bookings=protect_bookings,
        time_limit=time_limit, seed=seed,
    )  # fmt: skip
    solve(context, [o.open_with_history(case, history)], settings, start, out)
