"""Read, validate, complete: the one way in for every case."""

import datetime as dt
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..case.case import Case
from ..case.links import Draft, check_links
from ..case.parsing import ROW, parse_table
from ..case.problems import Findings, InputError
from ..case.schema import ESTIMATES, STORED, TABLES
from ..formats.files import read_path
from ..formats.headers import ColumnsUnclear
from ..network.day import day_of
from ..passengers.pooling import pool_itineraries
from .defaults import complete_airports
from .fleet import complete_fleet
from .gather import Gathered, gather
from .markets import at_load_factor, estimate_markets
from .options import ImportOptions
from .published import warn_of_published
from .register import types_from_register
from .sorting import as_given
from .times import settle_times
from .traffic import with_traffic
from .traffic_sorting import set_aside


def load_case(path: Path | str, options: ImportOptions | None = None) -> Case:
    """Open a folder, an archive, a workbook or a single schedule file. Raises InputError."""
    path = Path(path)
    return read_case(read_path(path), options, path.resolve().name.split(".")[0])


def read_case(files: Mapping[str, bytes], options: ImportOptions | None = None, name: str = "") -> Case:
    """The case in some files, given by name and content."""
    options, findings = options or ImportOptions(), Findings()
    if options.load_factor is not None and not 0.05 <= options.load_factor <= 0.98:
        raise InputError(f"The load factor is {options.load_factor:g}. Give a share from 0.05 to 0.98.")
    files, options = set_aside(files, options)
    found = gather(files, options, findings)
    date = found.date or dt.date.today()
    draft, estimated = _draft(found, date, options, findings)
    if found.unclear:
        raise ColumnsUnclear(findings.problems, found.unclear.sheet, found.unclear.table, found.unclear.guess)
    findings.stop_on_errors()

    settings: dict[str, Any] = {"name": name or "case"} | found.settings
    estimated += settings.get("estimated", "").split() + ([] if found.date else ["date"])
    kept = {
        key: settings[key]
        for key in ("currency", "fuel_per_passenger_hour", "load_factor", "generated", "maintenance_days")
        if key in settings
    }
    tables: dict[str, Any] = {table: draft.tables[table].drop(ROW) for table in STORED}
    case = Case(settings["name"], date, **tables, **kept, ssim=found.ssim)
    case = replace(case, load_factor=options.load_factor or case.load_factor)
    if options.traffic:
        case = with_traffic(case, options, findings)
        estimated = [item for item in estimated if item != "markets"] + ["traffic"]
    elif options.load_factor and "traffic" in estimated:
        case = replace(case, markets=at_load_factor(case, case.markets))
    elif draft.tables["itineraries"].height:
        case = replace(case, markets=pool_itineraries(case.schedule, draft.tables["itineraries"]))
        estimated = [item for item in estimated if item != "markets"]
    elif "markets" not in found.sheets or ((options.load_factor or options.aircraft) and "markets" in estimated):
        case = replace(case, markets=estimate_markets(case))
        estimated.append("markets")
    if case.schedule["tail"].null_count():
        estimated.append("rotations")
    warn_of_published(day_of(case), draft)
    return replace(
        case, estimated=tuple(item for item in ESTIMATES if item in estimated), warnings=tuple(findings.problems)
    )


def _draft(found: Gathered, date: dt.date, options: ImportOptions, findings: Findings) -> tuple[Draft, list[str]]:
    names = [name for name in TABLES if name != "case"]
    draft = Draft(
        {name: parse_table(found.sheets.get(name), as_given(name), date, findings) for name in names},
        {name: found.sheets[name].file if name in found.sheets else name for name in names},
        findings,
    )  # fmt: skip
    if draft.tables["schedule"].is_empty():
        return draft, []
    if "markets" in found.failed:
        draft.tables["demand"] = draft.tables["demand"].clear()
    if draft.tables["itineraries"].height and draft.tables["markets"].height:
        findings.error(
            draft.files["itineraries"], f"{draft.files['markets']} gives the demand too.", "Leave one of them out."
        )
    estimated = complete_airports(draft, found.zones)
    estimated += types_from_register(draft, found, options)
    estimated += complete_fleet(draft, found.sheets["schedule"].cells, found.seats)
    settle_times(draft, found.sheets["schedule"], date, found.offsets)
    check_links(draft)
    return draft, estimated
