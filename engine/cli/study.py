"""The `study` command."""

from pathlib import Path
from typing import Annotated

import typer

from ..case.problems import InputError
from ..planning import settings as asks
from . import options as o
from .solving import solve


def study(
    context: typer.Context,
    words: Annotated[list[str], typer.Argument(metavar="CASE... KIND", help="One case for each day, then the study.")],
    out: o.Out,
    scheduler: Annotated[
        str | None, typer.Option(help="Address of a Dask scheduler. Default: a local cluster.")
    ] = None,
    points: Annotated[
        str, typer.Option(help="The values to try, separated by commas, in place of the study's own.")
    ] = "",
    run_seconds: Annotated[
        float | None, typer.Option(help="Time for each run, in place of a share of --time-limit.")
    ] = None,
    dbd: o.Dbd = 21,
    shifts: o.Shifts = None,
    change_cost: o.ChangeCost = asks.DEFAULT_CHANGE_COST,
    forecast: o.Forecast = None,
    passengers: o.Passengers = "mix",
    by_mechanism: Annotated[bool, typer.Option("--by-mechanism", help="dbd: also each mechanism alone.")] = False,
    hub: Annotated[list[str] | None, typer.Option(help="limits: the hubs. Default: the busiest.")] = None,
    draws: Annotated[int, typer.Option(help="risk: draws of demand.")] = 200,
    plan: Annotated[Path | None, typer.Option(help="risk: the run whose plan to test.")] = None,
    on_time: Annotated[float, typer.Option(help="Block-time studies: the on-time level.")] = 0.7,
    connections: Annotated[float, typer.Option(help="Block-time studies: the connection level.")] = 0.7,
    window: Annotated[int, typer.Option(help="Block-time studies: the window.")] = 60,
    cut_blocks: Annotated[
        bool, typer.Option("--cut-blocks", help="Block-time studies: also cut blocks to the level, as the paper does.")
    ] = False,
    time_limit: o.TimeLimit = 60,
    seed: o.Seed = 0,
) -> None:
    """Run a study on Dask. Run it again with the same --out to resume.

    KIND is mechanisms, split, choice, dbd, sequence, retimed, shifts, windows, week, crew, forecasts, risk,
    limits, service, penalty, weight, block-window, service-window or service-profit.
    """
    from ..studies.catalog import STUDIES

    asks.one_of("study", words[-1], STUDIES)
    if len(words) < 2:
        raise InputError("Give at least one case before the kind of study.")
    settings = asks.StudySettings(
        study=words[-1],
        points=o.numbers("points", points, float),
        run_seconds=run_seconds,
        scheduler=scheduler,
        dbd=dbd,
        shifts=None if shifts is None else o.chosen_shifts(0, 1, shifts),
        change_cost=change_cost,
        forecast=forecast,
        passengers=passengers,
        by_mechanism=by_mechanism,
        hubs=o.airport_codes(hub or []),
        draws=draws,
        on_time=on_time,
        connections=connections,
        window=window,
        cut_blocks=cut_blocks,
        time_limit=time_limit,
        seed=seed,
    )
    solve(context, [o.open_case(Path(word)) for word in words[:-1]], settings, plan, out)
