"""Commands that solve something and write a run."""

import signal
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer
from rich.console import Console
from rich.text import Text

from ..case.case import Case
from ..case.problems import InputError
from ..formats.files import read_path
from ..intake.editing import with_upload
from ..network.day import day_of
from ..planning import settings as asks
from ..planning.result import replay_settings
from ..report.notes import caveats, progress_text, quality
from ..runs.executing import execute
from ..runs.store import Run
from ..solve.watch import Watch
from . import options as o

History = Annotated[Path | None, typer.Option(help="A history table or BTS file to use in place of the case's.")]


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
    protect_crew: Annotated[bool, typer.Option(help="Keep every crew connection.")] = True,
    start: o.Start = None,
    time_limit: o.TimeLimit = 60,
    seed: o.Seed = 0,
) -> None:
    """Re-time and re-fleet at a DBD point, keeping every booked trip."""
    settings = asks.ReoptimizeSettings(
        dbd=dbd, shifts=o.chosen_shifts(window, step, shifts), retime=retime, refleet=refleet,
        families=tuple(family) if family else None, max_retimed=max_retimed, change_cost=change_cost,
        forecast=forecast, protect_crew=protect_crew, time_limit=time_limit, seed=seed,
    )  # fmt: skip
    _solve(context, [o.open_case(case)], settings, start, out)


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
    start: o.Start = None,
    time_limit: o.TimeLimit = 60,
    seed: o.Seed = 0,
) -> None:
    """Find the most profitable schedule within a limit on movements at hubs."""
    settings = asks.DepeakSettings(
        hubs=_codes(hub), limit=limit, shifts=o.chosen_shifts(window, step, shifts), refleet=refleet,
        change_cost=change_cost, time_limit=time_limit, seed=seed,
    )  # fmt: skip
    _solve(context, [o.open_case(case)], settings, start, out)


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
    history: History = None,
    start: o.Start = None,
    time_limit: o.TimeLimit = 60,
    seed: o.Seed = 0,
) -> None:
    """Re-route and re-time against the delays of past days."""
    settings = asks.RouteSettings(
        objective=objective, shifts=o.chosen_shifts(window, step, shifts), maintenance_days=maintenance_days,
        hold_out=hold_out, time_limit=time_limit, seed=seed,
    )  # fmt: skip
    _solve(context, [_with_history(case, history)], settings, start, out)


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
    window: o.Window = 30,
    penalty: Annotated[float, typer.Option(help="Cost of moving a departure by one minute.")] = 20,
    budget: Annotated[float | None, typer.Option(help="The most that block time may cost in all.")] = None,
    booking_limit: Annotated[
        list[str] | None, typer.Option(help="A segment's share of seats, as in economy=0.8.")
    ] = None,
    spread: Annotated[float, typer.Option(help="Without history: the standard deviation, in minutes.")] = 15,
    gap: Annotated[float, typer.Option(help="Stop once proven within this share of the best profit.")] = 0.01,
    hold_out: o.HoldOut = 0.25,
    history: History = None,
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
        window=window,
        penalty=penalty,
        budget=budget,
        spread=spread,
        gap=gap,
        booking_limits=tuple(
            (name, share) for name, text in shares.items() for share in o.numbers("booking-limit", text, float)
        ),
        hold_out=hold_out,
        time_limit=time_limit,
        seed=seed,
    )
    _solve(context, [_with_history(case, history)], settings, start, out)


def simulate(
    context: typer.Context,
    case: o.CasePath,
    out: o.Out,
    plan: Annotated[Path | None, typer.Option(help="A run's folder, to replay beside the published day.")] = None,
    history: History = None,
    time_limit: o.TimeLimit = 60,
    seed: o.Seed = 0,
) -> None:
    """Replay the published day, and a plan, over past days."""
    settings = replay_settings(Run(plan).settings if plan and Run(plan).exists else None)
    _solve(context, [_with_history(case, history)], replace(settings, time_limit=time_limit, seed=seed), plan, out)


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
    by_mechanism: Annotated[bool, typer.Option("--by-mechanism", help="dbd: also each mechanism alone.")] = False,
    hub: Annotated[list[str] | None, typer.Option(help="limits: the hubs. Default: the busiest.")] = None,
    draws: Annotated[int, typer.Option(help="risk: draws of demand.")] = 200,
    plan: Annotated[Path | None, typer.Option(help="risk: the run whose plan to test.")] = None,
    on_time: Annotated[float, typer.Option(help="Block-time studies: the on-time level.")] = 0.7,
    connections: Annotated[float, typer.Option(help="Block-time studies: the connection level.")] = 0.7,
    window: Annotated[int, typer.Option(help="Block-time studies: the window.")] = 60,
    time_limit: o.TimeLimit = 60,
    seed: o.Seed = 0,
) -> None:
    """Run a study on Dask. Run it again with the same --out to resume.

    KIND is mechanisms, dbd, sequence, retimed, shifts, windows, week, crew, forecasts, risk, limits,
    service, penalty, weight or block-window.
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
        by_mechanism=by_mechanism,
        hubs=_codes(hub or []),
        draws=draws,
        on_time=on_time,
        connections=connections,
        window=window,
        time_limit=time_limit,
        seed=seed,
    )
    _solve(context, [o.open_case(Path(word)) for word in words[:-1]], settings, plan, out)


def _codes(hubs: list[str]) -> tuple[str, ...]:
    return tuple(code for hub in hubs for code in hub.split(",") if code)


def _with_history(case: Path, history: Path | None) -> Case:
    return o.open_case(case) if history is None else with_upload(o.open_case(case), "history", read_path(history))


def _solve(
    context: typer.Context, cases: Sequence[Case], settings: asks.Settings, start: Path | None, out: Path
) -> None:
    starts = [Run(start).plan_on(day_of(cases[0]))] if start else []
    watch = Watch(settings.time_limit, context.obj)
    if warnings := len(cases[0].warnings):
        print(f"The case has {warnings} warning{'s' * (warnings > 1)}; hubshift check lists them.", file=sys.stderr)
    with Run.replacing(out), _stop_on_interrupt(watch), Console(stderr=True).status("Preparing") as status:
        run = Run.create(out, cases, settings, starts)
        result = execute(
            run,
            cases,
            settings,
            starts,
            watch,
            lambda news: status.update(Text(progress_text(news, settings, cases[0].currency))),
        )
    print(*filter(None, [result.headline, quality(result), *caveats(result), f"Wrote {out}"]), sep="\n")


@contextmanager
def _stop_on_interrupt(watch: Watch) -> Iterator[None]:
    """Ctrl-C stops the search and keeps the best plan."""
    numbers = (signal.SIGINT, signal.SIGTERM) if threading.current_thread() is threading.main_thread() else ()
    before = {number: signal.signal(number, lambda *_: watch.stop.set()) for number in numbers}
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
