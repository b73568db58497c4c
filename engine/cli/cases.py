"""Commands that write and check cases."""

import datetime as dt
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from ..case.case import Case
from ..case.schema import ESTIMATES
from ..formats.files import refuse
from ..formats.writing import save_case
from ..intake.options import ImportOptions
from ..planning.adopting import declared_published
from ..results.words import counted
from ..samples.generator import sample_case
from ..samples.specs import DEFAULT_DAY, WEEKDAY_DEMAND
from .options import Carrier, CasePath, Date, Out, open_case, pairs

Utc = Annotated[bool, typer.Option("--utc", help="The schedule's times are UTC.")]
LoadFactor = Annotated[
    float | None, typer.Option(help="What estimated markets are scaled to (default 0.8), and traffic if given.")
]
Aircraft = Annotated[
    Path | None, typer.Option(help="A register of tails with model and seats, such as BTS Schedule B-43.")
]
Traffic = Annotated[Path | None, typer.Option(help="Passengers and fares by airport pair, such as BTS DB1B Market.")]
TrafficPeriod = Annotated[str | None, typer.Option(help="What the traffic covers: day, week, month, quarter or year.")]
TrafficSample = Annotated[int | None, typer.Option(help="The percentage of passengers that it counts: 10 or 100.")]
TrafficDirections = Annotated[str | None, typer.Option(help="Whether a row counts one direction or both: one or both.")]
Columns = Annotated[
    list[str] | None, typer.Option(help='Match a column to a header, as in departure="Off block". Repeatable.')
]
Keep = Annotated[
    list[str] | None, typer.Option(help='Take only the rows with these values, as in "Status=Firm,New". Repeatable.')
]
Ignore = Annotated[list[str] | None, typer.Option(help="A header of the schedule that means nothing. Repeatable.")]
DropUntimed = Annotated[bool, typer.Option("--drop-untimed", help="Leave out the rows that have no times.")]
Published = Annotated[
    bool, typer.Option("--published", help="A plan has really been published: forget the original schedule.")
]
EachWarning = Annotated[bool, typer.Option("--each-warning", help="List like warnings one by one.")]


def sample(
    name: Annotated[str, typer.Argument(help="workshop, single-hub, three-hub or rolling-hub.")],
    out: Out,
    day: Annotated[str, typer.Option(help="mon to sun.")] = DEFAULT_DAY,
    week: Annotated[bool, typer.Option("--week", help="Write all seven days, each in a folder of its own.")] = False,
    history: Annotated[bool, typer.Option(help="Add two months of generated history.")] = True,
) -> None:
    """Write a generated sample case."""
    folders = {weekday: out / f"{n}-{weekday}" for n, weekday in enumerate(WEEKDAY_DEMAND, 1)} if week else {day: out}
    for weekday, folder in folders.items():
        case = sample_case(name, weekday, history)
        save_case(case, folder)
        print(f"Wrote {case.schedule.height} legs for {case.date:%A} {case.date} to {folder}")


def check(
    case: CasePath,
    date: Date = None,
    carrier: Carrier = None,
    utc: Utc = False,
    column: Columns = None,
    keep: Keep = None,
    ignore: Ignore = None,
    drop_untimed: DropUntimed = False,
    each_warning: EachWarning = False,
) -> None:
    """List every error and warning in a case."""
    _tell(open_case(case, _options(date, carrier, utc, column, keep, ignore, drop_untimed)), each_warning)


def import_case(
    file: Annotated[Path, typer.Argument(help="A schedule table, SSIM or BTS file, a folder, or a run's folder.")],
    out: Out,
    date: Date = None,
    carrier: Carrier = None,
    utc: Utc = False,
    load_factor: LoadFactor = None,
    column: Columns = None,
    aircraft: Aircraft = None,
    traffic: Traffic = None,
    traffic_period: TrafficPeriod = None,
    traffic_sample: TrafficSample = None,
    traffic_directions: TrafficDirections = None,
    keep: Keep = None,
    ignore: Ignore = None,
    drop_untimed: DropUntimed = False,
    each_warning: EachWarning = False,
    published: Published = False,
) -> None:
    """Turn a planner's files into a complete case, estimating what is missing."""
    if out.resolve() == file.resolve() or (out / "schedule.csv").resolve() == file.resolve():
        raise refuse(
            str(out), "The case would overwrite the files that it is read from.", "Choose another folder for --out."
        )
    options = replace(
        _options(date, carrier, utc, column, keep, ignore, drop_untimed),
        load_factor=load_factor, aircraft=aircraft, traffic=traffic,
        traffic_period=traffic_period, traffic_sample=traffic_sample, traffic_directions=traffic_directions,
    )  # fmt: skip
    case = open_case(file, options)
    case = declared_published(case) if published else case
    save_case(case, out)
    _tell(case, each_warning)
    print(f"Wrote {out}")


def _options(
    date: dt.datetime | None,
    carrier: str | None,
    utc: bool,
    column: list[str] | None,
    keep: list[str] | None,
    ignore: list[str] | None,
    drop_untimed: bool,
) -> ImportOptions:
    kept = pairs("keep", keep, '"Status=Firm,New"')
    return ImportOptions(
        date.date() if date else None,
        carrier,
        utc,
        columns=pairs("column", column, "departure=STD"),
        keep={header: [value.strip() for value in values.split(",")] for header, values in kept.items()},
        ignore=tuple(ignore or ()),
        drop_untimed=drop_untimed,
    )


def _tell(case: Case, each_warning: bool) -> None:
    past = f", {counted(case.history['date'].n_unique(), 'day')} of history" if case.history.height else ""
    print(
        f"{case.schedule.height} legs on {case.date}: {counted(len(case.airports_by_traffic), 'airport')}, "
        f"{counted(case.markets.height, 'market')}{past}"
    )
    for warning in case.warnings:
        for told in (each_warning and warning.alike) or [warning]:
            print(f"Warning: {told}")
    if not each_warning and any(warning.alike for warning in case.warnings):
        print("Like warnings are grouped; --each-warning lists them one by one.")
    if case.estimated:
        print(f"Estimated: {'; '.join(ESTIMATES[name] for name in case.estimated)}")
