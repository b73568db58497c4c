"""The data reference, written from the schema: `python -m engine.report.reference`."""

from collections.abc import Iterable
from pathlib import Path

from ..case.schema import ESTIMATES, FORMAT, MOST_BYTES, MOST_LEGS, MOST_ROWS, SETTINGS, TABLES, Column

INTRO = f"""# Data reference

Generated from `engine/case/schema.py` by `python -m engine.report.reference`.

A case is one operating day of one airline: a folder or zip of tables, or a workbook with a sheet per table.
This is format {FORMAT}. Only `schedule` is required. [Files](files.md) says how tables may be saved.

- A leg is named by `flight` and `origin`. Legs of one flight number that join up are a through flight.
- Times are local, `HH:MM`. A suffix such as `+1` counts days from the case's date. An arrival without one is the
  first such time after the departure. Durations are minutes.
- Limits: {MOST_LEGS:,} legs a day, {MOST_ROWS:,} rows a table, {MOST_BYTES >> 20} MB unpacked.
"""


def _columns(columns: Iterable[Column], first: str) -> list[str]:
    lines = [f"| {first} | Kind | Default | Meaning | Other names |", "|---|---|---|---|---|"]
    for column in columns:
        default = "required" if column.required else "" if column.default is None else str(column.default)
        kind, aliases = ", ".join(column.choices) or column.kind, ", ".join(column.aliases.split()[:6])
        lines.append(f"| `{column.name}` | {kind} | {default.replace('False', 'no')} | {column.meaning} | {aliases} |")
    return lines


def reference_page() -> str:
    lines = [INTRO]
    for table in TABLES.values():
        lines += [f"## {table.name}\n", f"{table.meaning}. If it is missing: {table.when_missing}\n"]
        lines += [*_columns(table.columns, "Column"), ""]
        if table.name == "case":
            lines += [*_columns(SETTINGS, "Setting"), ""]
    lines += ["## Estimates\n", "A result lists those that it rests on, under `estimated` in `summary.json`.\n"]
    lines += [
        "| Name | What was estimated |",
        "|---|---|",
        *(f"| `{name}` | {text} |" for name, text in ESTIMATES.items()),
    ]
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    Path("docs/data.md").write_text(reference_page(), "utf-8")
