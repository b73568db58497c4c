"""What a user can tell the importer."""

import datetime as dt
from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class ImportOptions:
    """`columns` maps the schedule's columns, or any table's as `table.column`, to headers in the file."""

    date: dt.date | None = None
    carrier: str | None = None
    utc: bool = False
    load_factor: float | None = None
    columns: Mapping[str, str] = field(default_factory=dict)

    def columns_of(self, table: str) -> dict[str, str]:
        named = {(key if "." in key else f"schedule.{key}"): header for key, header in self.columns.items()}
        return {key.split(".")[1]: header for key, header in named.items() if key.startswith(f"{table}.")}
