"""Cases and tables as CSV files."""

from pathlib import Path

import polars as pl

from ..case.case import Case
from ..case.clocks import clock_text
from ..case.parsing import mapped
from ..case.schema import FORMAT, STORED, TABLES
from .files import write_atomic

SSIM_FILE = "source.ssim"
NO_TEMPLATE = ("itineraries", "stop_sell", "original")
"""The first stands in for `markets`; Hubshift writes the others."""


def csv_bytes(frame: pl.DataFrame) -> bytes:
    """Text that a spreadsheet would run as a formula gets an apostrophe, which reading takes off again."""
    text = pl.selectors.string()
    formula = text.str.contains(r"^'*[=+\-@\t\r]") & ~text.str.contains(r"^[+-][\d:.]+$")
    return frame.with_columns(pl.when(formula).then("'" + text).otherwise(text).name.keep()).write_csv().encode()


def clock_column(minutes: pl.Series) -> pl.Series:
    return mapped(minutes, {value: clock_text(value) for value in minutes.drop_nulls().unique()}, pl.String)


def readable(name: str, frame: pl.DataFrame, every_column: bool = False) -> pl.DataFrame:
    """A table as people write it: clock times, yes and no, and no column that says nothing."""
    columns = []
    for column in TABLES[name].columns:
        cells = frame[column.name]
        # A default such as `min_connect` is written out, so that a reader sees what was assumed.
        shown = column.required or (bool(column.default) and column.since == 1 and len(cells) > 0)
        if column.says_nothing(cells) and not (every_column or shown):
            continue
        if column.kind == "time":
            cells = clock_column(cells)
        elif (name, column.name) == ("connect_times", "kind"):
            cells = cells.str.to_uppercase()
        elif column.kind == "yes/no":
            cells = mapped(cells, {True: "yes", False: "no"}, pl.String)
        elif column.kind == "number" and (cells == cells.round()).all() and not every_column:
            cells = cells.cast(pl.Int64)
        columns.append(cells)
    return pl.DataFrame(columns)


def settings_table(case: Case) -> pl.DataFrame:
    settings = {
        "name": case.name,
        "date": case.date,
        "currency": case.currency,
        "format": FORMAT,
        "fuel_per_passenger_hour": case.fuel_per_passenger_hour,
        "load_factor": case.load_factor,
        "maintenance_days": case.maintenance_days if case.airports["maintenance"].any() else None,
        "estimated": " ".join(case.estimated),
        "generated": case.generated,
    }
    return pl.DataFrame(
        [(key, str(value)) for key, value in settings.items() if value], ["setting", "value"], orient="row"
    )


def case_files(case: Case) -> dict[str, bytes]:
    files = {"case.csv": csv_bytes(settings_table(case))}
    for name, frame in case.tables.items():
        if frame.height or name == "markets":
            files[f"{name}.csv"] = csv_bytes(readable(name, frame))
    return files | ({SSIM_FILE: case.ssim.encode()} if case.ssim else {})


def save_case(case: Case, folder: Path | str) -> None:
    """Write the case as CSV files, in place of any case already in the folder."""
    files = case_files(case)
    for name, data in files.items():
        write_atomic(Path(folder, name), data)
    for name in {SSIM_FILE, *(f"{table}.csv" for table in STORED)} - files.keys():
        Path(folder, name).unlink(missing_ok=True)


def templates() -> dict[str, pl.DataFrame]:
    """Every table's columns over one example row. Together they are a case that opens."""
    return {
        name: pl.DataFrame({column.name: [column.example or None] for column in table.columns}).cast(pl.String)
        for name, table in TABLES.items()
        if name not in NO_TEMPLATE
    }
