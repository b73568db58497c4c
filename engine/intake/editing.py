"""Changing one table of a case. The result is checked like any upload, and the old case stays as it is."""

from collections.abc import Mapping
from dataclasses import replace

import polars as pl

from ..case.case import Case
from ..case.problems import ChoiceNeeded, InputError, Problem
from ..formats.writing import case_files, csv_bytes
from .loading import read_case
from .options import ImportOptions

ESTIMATES_IN = {
    "schedule": ("aircraft_types", "rotations", "unlisted_tails"),
    "fleet": ("fleet",),
    "airports": ("timezones", "hubs"),
    "markets": ("markets", "traffic"),
    "itineraries": ("markets", "traffic"),
}


def as_own(case: Case, table: str) -> Case:
    """The case with a table no longer marked as estimated."""
    return replace(case, estimated=tuple(name for name in case.estimated if name not in ESTIMATES_IN.get(table, ())))


def with_table(case: Case, table: str, frame: pl.DataFrame) -> Case:
    return read_case(case_files(case) | {f"{table}.csv": csv_bytes(frame)})


def with_load_factor(case: Case, load_factor: float) -> Case:
    """Estimated markets are estimated again."""
    return read_case(case_files(case), ImportOptions(load_factor=load_factor))


def with_upload(case: Case, table: str, given: Mapping[str, bytes]) -> Case:
    """The case with a table taken from files. History may be a BTS file."""
    replaced = ("markets", "demand") if table == "itineraries" else (table,)
    files = {
        name: data
        for name, data in case_files(as_own(case, table)).items()
        if name.removesuffix(".csv") not in replaced
    }
    files |= {f"{name} [{table}]": data for name, data in given.items()}
    try:
        changed = read_case(files)
    except ChoiceNeeded as choice:
        own = [code for code in choice.choices if case.schedule["flight"].str.starts_with(code).any()]
        if choice.option != "carrier" or not own:
            raise
        changed = read_case(files, ImportOptions(carrier=own))
    if changed.tables[replaced[0]].is_empty() or (replaced[0] == "markets" and "markets" in changed.estimated):
        raise InputError(
            [Problem(", ".join(given), f"No {table} table was found here.", "Compare the headers with the template.")]
        )
    return changed
