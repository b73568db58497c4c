"""The `blocktime` command."""

from typing import Annotated

import typer

from ..case.problems import InputError
from ..planning import settings as asks
from . import options as o
from .solving import solve


def blocktime(
    context: typer.Context,
    case: o.CasePath,
    out: o.Out,
    on_time: Annotated[float | None, typer.Option(help="Each leg's chance of arriving within 15 minutes.")] = None,
    connections: Annotated[float | None, typer.Option(help="Each sold connection's chance of being made.")] = None,
    keep_profit: Annotated[
        float | None, typer.Option(help="Find the best levels for this share of today's profit.")
    ] = None,
    weight: Annotated[float, typer.Option(help="With --keep-profit: the weight of the on-time level, 0 to 1.")] = 0.5,
    cut_blocks: Annotated[
        bool, typer.Option(help="Also cut block times down to the level, but not below the route's fastest flight.")
    ] = False,
    every_leg: Annotated[bool, typer.Option(help="Give no plan if the rules keep any leg from the level.")] = False,
    window: o.Window = 30,
    penalty: Annotated[
        float, typer.Option(help="Cost of moving a departure by one minute, unless the leg has its own.")
    ] = 20,
    budget: Annotated[float | None, typer.Option(help="The most that block time may cost in all.")] = None,
    booking_limit: Annotated[
        list[str] | None, typer.Option(help="A segment's share of seats, as in economy=0.8.")
    ] = None,
    spread: Annotated[float, typer.Option(help="Without history: the standard deviation, in minutes.")] = 15,
    gap: Annotated[float, typer.Option(help="Stop once proven within this share of the best profit.")] = 0.001,
    hold_out: o.HoldOut = 0.25,
    history: o.History = None,
    protect_crew: o.ProtectCrew = False,
    protect_bookings: o.ProtectBookings = False,
    start: o.Start = None,
    time_limit: o.TimeLimit = 60,
    seed: o.Seed = 0,
) -> None:
    """Choose block times and departures for given service levels, or the best levels for a given profit."""
    if (keep_profit is None) == (on_time is None and connections is None):
        raise InputError("Give either --on-time and --connections, or --keep-profit.")
    shares = o.pairs("booking-limit", booking_limit, "economy=0.8")
    settings = asks.BlocktimeSettings(
        on_time=0.8 if on_time is None else on_time,
        connections=0.8 if connections is None else connections,
        keep_profit=keep_profit,
        weight=weight,
        cut_blocks=cut_blocks,
        every_leg=every_leg,
        window=window,
        penalty=penalty,
        budget=budget,
        spread=spread,
        gap=gap,
        booking_limits=tuple(
            (name, share) for name, text in shares.items() for share in o.numbers("booking-limit", text, float)
        ),
        hold_out=hold_out,
        protect_crew=protect_crew,
        protect_bookings=protect_bookings,
        time_limit=time_limit,
        seed=seed,
    )
    solve(context, [o.open_with_history(case, history)], settings, start, out)
