"""What a user can tell the importer."""

import datetime as dt
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path


@dataclass(frozen=True)
class ImportOptions:
    """`columns` maps the schedule's columns, or any table's as `table.column`, to headers in the file."""

    date: dt.date | None = None
    carrier: str | None = None
    utc: bool = False
    load_factor: float | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    aircraft: Path | str | Mapping[str, bytes] | None = None
    """A register of tails with model and seats: a path, or files by name and content."""
    traffic: Path | str | Mapping[str, bytes] | None = None
    """Passengers and fares by airport pair. The next three are worked out if they are left out."""
    traffic_period: str | None = None
    traffic_sample: int | None = None
    traffic_directions: str | None = None

    def columns_of(self, table: str) -> dict[str, str]:
        named = {(key if "." in key else f"schedule.{key}"): header for key, header in self.columns.items()}
        return {key.split(".")[1]: header for key, header in named.items() if key.startswith(f"{table}.")}
