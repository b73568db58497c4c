"""A case: one operating day of one airline."""

import datetime as dt
import hashlib
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import polars as pl

from .problems import Problem
from .schema import STORED, TABLES

USUAL_MAINTENANCE_DAYS = 3


def _empty(table: str) -> pl.DataFrame:
    return pl.DataFrame(schema={column.name: column.dtype for column in TABLES[table].columns})


@dataclass(frozen=True, eq=False)
class Case:
    """Checked and complete tables. Times are local minutes after midnight on `date`."""

    name: str
    date: dt.date
    schedule: pl.DataFrame
    fleet: pl.DataFrame
    airports: pl.DataFrame
    markets: pl.DataFrame
    demand: pl.DataFrame
    bookings: pl.DataFrame
    crew: pl.DataFrame
    history: pl.DataFrame
    currency: str = "USD"
    fuel_per_passenger_hour: float = 0.0
    load_factor: float = 0.8
    estimated: tuple[str, ...] = ()
    generated: str = ""
    warnings: tuple[Problem, ...] = ()
    ssim: str = ""
    """The SSIM file that the schedule came from, kept so that an export changes nothing else."""
    limits: pl.DataFrame = field(default_factory=lambda: _empty("limits"))
    connect_times: pl.DataFrame = field(default_factory=lambda: _empty("connect_times"))
    choice: pl.DataFrame = field(default_factory=lambda: _empty("choice"))
    stop_sell: pl.DataFrame = field(default_factory=lambda: _empty("stop_sell"))
    original: pl.DataFrame = field(default_factory=lambda: _empty("original"))
    maintenance_days: int = USUAL_MAINTENANCE_DAYS

    @property
    def tables(self) -> dict[str, pl.DataFrame]:
        return {name: getattr(self, name) for name in STORED}

    def without(self, *tables: str) -> "Case":
        """A lighter copy: these tables are empty, and the SSIM source is dropped."""
        emptied: dict[str, Any] = {name: self.tables[name].clear() for name in tables}
        return replace(self, ssim="", **emptied)

    @property
    def hubs(self) -> list[str]:
        """Hubs, busiest first."""
        flagged = set(self.airports.filter("hub")["airport"])
        return [airport for airport in self.airports_by_traffic if airport in flagged]

    @cached_property
    def airports_by_traffic(self) -> list[str]:
        visits = pl.concat([self.schedule["origin"], self.schedule["destination"]]).value_counts()
        return visits.sort("count", "origin", descending=[True, False])["origin"].to_list()

    @cached_property
    def fingerprint(self) -> str:
        """Changes whenever anything that a result depends on does.

        What a later format added counts only where it is used, so that older cases still match their saved runs.
        """
        digest = hashlib.sha256(f"{self.date}{self.currency}{self.fuel_per_passenger_hour}".encode())
        for name, frame in self.tables.items():
            table = TABLES[name]
            if table.since == 1 or frame.height:
                unused = [c.name for c in table.columns if c.since > 1 and c.says_nothing(frame[c.name])]
                digest.update(frame.drop(unused).write_csv().encode())
        if self.maintenance_days != USUAL_MAINTENANCE_DAYS:
            digest.update(str(self.maintenance_days).encode())
        return digest.hexdigest()[:20]
