"""The `route` command."""

from typing import Annotated

import typer

from ..planning import settings as asks
from ..planning.settings.route import CHANGE_COSTS, ENOUGH_DAYS
from . import options as o
from .solving import solve

CHANGE_COST = (
    "What each change must save a day; 0 turns it off. "
    "Default: {delay:g} minute of delay, {misconnects:g} misconnected passengers or {recovery:g} overnight stays; "
    "more with under {days} days of history."
).format(days=ENOUGH_DAYS, **CHANGE_COSTS)


def route(
    context: typer.Context,
    case: o.CasePath,
    out: o.Out,
    objective: Annotated[str, typer.Option(help="delay, misconnects or recovery.")] = "delay",
    window: o.Window = 10,
    step: o.Step = 5,
    shifts: o.Shifts = None,
    maintenance_days: Annotated[
        int | None, typer.Option(help="Each aircraft overnights at a station this often. Default: the case's, or 3.")
    ] = None,
    hold_out: o.HoldOut = 0.0,
    history: o.History = None,
    protect_crew: o.ProtectCrew = True,
    protect_bookings: o.ProtectBookings = True,
    change_cost: Annotated[float | None, typer.Option(help=CHANGE_COST)] = None,
    rebuild_crew: Annotated[
        bool, typer.Option(help="Route as if pairings will be rebuilt to follow aircraft.")
    ] = False,
    start: o.Start = None,
    time_limit: o.TimeLimit = 60,
    seed: o.Seed = 0,
) -> None:
    """Re-route and re-time against the delays of past days."""
    settings = asks.RouteSettings(
        objective=objective, shifts=o.chosen_shifts(window, step, shifts), maintenance_days=maintenance_days,
        hold_out=hold_out, protect_crew=protect_crew, protect_bookings=protect_bookings,
        change_cost=change_cost, rebuild_crew=rebuild_crew, time_limit=time_limit, seed=seed,
    )  # fmt: skip
    solve(context, [o.open_with_history(case, history)], settings, start, out)
