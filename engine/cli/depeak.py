"""The `depeak` command."""

from typing import Annotated, Any

import typer

from ..planning import settings as asks
from ..planning.settings.depeak import usual_step
from . import options as o
from .solving import solve

LIMIT_HELP = "The most arrivals, and departures, in one interval; or lowest; or curve, for the trade-off of all limits."


def _saving(explained: str) -> Any:
    return typer.Option(help=explained, rich_help_panel="Savings (each is priced and sought where it has a rate)")


def depeak(
    context: typer.Context,
    case: o.CasePath,
    hub: Annotated[list[str], typer.Option(help="The airport to de-peak. Repeat it, or separate by commas.")],
    limit: Annotated[str, typer.Option(metavar="N|lowest|curve", help=LIMIT_HELP)],
    out: o.Out,
    interval: Annotated[int | None, typer.Option(help="Minutes in which the limit counts. Default: the hub's.")] = None,
    window: o.Window = 30,
    step: Annotated[int | None, typer.Option(help="Minutes between shifts: 10, or 3 for an interval under 5.")] = None,
    shifts: o.Shifts = None,
    refleet: Annotated[bool, typer.Option(help="Let types swap within families.")] = False,
    change_cost: o.ChangeCost = asks.DEFAULT_CHANGE_COST,
    protect_crew: o.ProtectCrew = False,
    protect_bookings: o.ProtectBookings = False,
    passengers: o.Passengers = "mix",
    gate_cost: Annotated[float | None, _saving("What a gate costs a day.")] = None,
    team_cost: Annotated[float | None, _saving("What a ground team costs a day, over all its shifts.")] = None,
    aircraft_cost: Annotated[float | None, _saving("What an aircraft costs a day, unless the fleet says.")] = None,
    queue_cost: Annotated[float | None, _saving("What a minute of waiting for the runway costs.")] = None,
    runway_capacity: Annotated[float | None, _saving("Your arrivals an hour at a hub, and as many departures.")] = None,
    bad_weather_capacity: Annotated[float | None, _saving("The same in bad weather.")] = None,
    bad_weather_share: Annotated[float | None, _saving("The share of days with bad weather, from 0 to 1.")] = None,
    start: o.Start = None,
    time_limit: o.TimeLimit = 60,
    seed: o.Seed = 0,
) -> None:
    """Flatten the banks at hubs, and show what the limit costs and what it saves."""
    settings = asks.DepeakSettings(
        hubs=o.airport_codes(hub),
        limit=_number_or_word(limit),
        interval=interval,
        shifts=o.chosen_shifts(window, usual_step(interval) if step is None else step, shifts),
        refleet=refleet,
        change_cost=change_cost,
        protect_crew=protect_crew,
        protect_bookings=protect_bookings,
        passengers=passengers,
        gate_cost=gate_cost,
        team_cost=team_cost,
        aircraft_cost=aircraft_cost,
        queue_cost=queue_cost,
        runway_capacity=runway_capacity,
        bad_weather_capacity=bad_weather_capacity,
        bad_weather_share=bad_weather_share,
        time_limit=time_limit,
        seed=seed,
    )
    solve(context, [o.open_case(case)], settings, start, out)


def _number_or_word(limit: str) -> int | str:
    try:
        return int(limit)
    except ValueError:
        return limit.strip().lower()
