"""What a user can tell the importer."""

import datetime as dt
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path


@dataclass(frozen=True)
class ImportOptions:
    """How to read files that leave something open.

    `carrier` is a code or several, as "AA,MQ" or a list. `columns` maps the schedule's columns, or any table's as
    `table.column`, to headers in the file; an empty header says that there is no such column. `keep` maps a header of
    the schedule to the values whose rows fly, and `ignore` names headers that mean nothing. `drop_untimed` leaves out
    the legs without times.
    """

    date: dt.date | None = None
    carrier: str | Sequence[str] | None = None
    utc: bool = False
    load_factor: float | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    keep: Mapping[str, Sequence[str]] = field(default_factory=dict)
    ignore: Sequence[str] = ()
    drop_untimed: bool = False
    aircraft: Path | str | Mapping[str, bytes] | None = None
    """A register of tails with model and seats: a path, or files by name and content."""
    traffic: Path | str | Mapping[str, bytes] | None = None
    """Passengers and fares by airport pair. The next three are worked out if they are left out."""
    traffic_period: str | None = None
    traffic_sample: int | None = None
    traffic_directions: str | None = None

    @property
    def carriers(self) -> tuple[str, ...]:
        text = self.carrier if isinstance(self.carrier, str) else ",".join(self.carrier or ())
        return tuple(dict.fromkeys(code.strip() for code in re.split("[,;]", text.upper()) if code.strip()))

    def columns_of(self, table: str) -> dict[str, str]:
        named = {(key if "." in key else f"schedule.{key}"): header for key, header in self.columns.items()}
        return {key.split(".")[1]: header for key, header in named.items() if key.startswith(f"{table}.")}
