"""The `depeak` command."""

from typing import Annotated

import typer

from ..planning import settings as asks
from . import options as o
from .solving import solve


def depeak(
    context: typer.Context,
    case: o.CasePath,
    hub: Annotated[list[str], typer.Option(help="The airport to de-peak. Repeat it, or separate by commas.")],
    limit: Annotated[int, typer.Option(help="The most arrivals, and departures, in one interval.")],
    out: o.Out,
    window: o.Window = 30,
    step: o.Step = 10,
    shifts: o.Shifts = None,
    refleet: Annotated[bool, typer.Option(help="Let types swap within families.")] = False,
    change_cost: o.ChangeCost = asks.DEFAULT_CHANGE_COST,
    protect_crew: o.ProtectCrew = False,
    protect_bookings: o.ProtectBookings = False,
    start: o.Start = None,
    time_limit: o.TimeLimit = 60,
    seed: o.Seed = 0,
) -> None:
    """Find the most profitable schedule within a limit on movements at hubs."""
    settings = asks.DepeakSettings(
        hubs=o.airport_codes(hub), limit=limit, shifts=o.chosen_shifts(window, step, shifts), refleet=refleet,
        change_cost=change_cost, protect_crew=protect_crew, protect_bookings=protect_bookings,
        time_limit=time_limit, seed=seed,
    )  # fmt: skip
    solve(context, [o.open_case(case)], settings, start, out)
