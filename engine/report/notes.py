"""What is said about a result beside its headline, the same in commands, pages and reports."""

from dataclasses import asdict
from typing import Any

from ..passengers.forecasts import FORECASTS
from ..passengers.sales import PASSENGERS
from ..planning.result import Result, ending_elsewhere
from ..planning.settings import (
    Settings,
)
from ..results.words import counted, label, listed, money
from .kinds import KINDS

DAYS_A_YEAR = 365
UNITS = {
    " s": ("time_limit", "run_seconds"),
    " days": ("dbd", "maintenance_days"),
    " minutes": ("window", "spread", "shifts", "interval"),
    " an hour": ("runway_capacity", "bad_weather_capacity"),
    " {}": ("budget",),
    " {} a minute": ("penalty", "queue_cost"),
    " {} a day": ("gate_cost", "team_cost", "aircraft_cost"),
}
"""The settings that have each unit; the braces stand for the currency."""


def title(settings: Settings) -> str:
    return KINDS[settings.kind].title(settings)


def quality(result: Result) -> str:
    return KINDS[result.kind].quality(result)


def headline_figures(result: Result) -> list[tuple[str, str]]:
    return list(KINDS[result.kind].figures(result))


def caveats(result: Result) -> list[str]:
    notes = list(KINDS[result.kind].notes(result))
    if result.summary["status"] == "stopped":
        notes.append("The run was stopped early; this is the best that it had found.")
    notes += check_notes(result)
    if result.estimates:
        notes.append(f"This result rests on estimates: {'; '.join(result.estimates)}.")
    if result.case.generated:
        notes.append("The data is generated, for an invented airline.")
    return notes


def check_notes(result: Result) -> list[str]:
    """What the plan breaks, and what it is measured against."""
    notes = []
    if "faults" in result.tables and result.tables["faults"].height:
        counts = result.tables["faults"].group_by("rule", maintain_order=True).len().iter_rows()
        broken = listed([f"{rule.lower()} ({count:,})" for rule, count in counts])
        notes.append(f"The plan breaks what the original schedule kept: {broken}. The checks list each.")
    elif "broken_pairings" in result.tables and (pairings := result.tables["broken_pairings"]["pairing"].n_unique()):
        notes.append(f"The plan breaks {counted(pairings, 'crew pairing')}.")
    if result.plan and result.kind != "simulate" and (tails := len(ending_elsewhere(result.day, result.plan))):
        fleet = len(result.day.original.rotations())
        notes.append(f"{tails:,} of {fleet:,} aircraft end the day at another airport than in the original schedule.")
    if result.case.original.height:
        notes.append(
            "This case was made from an earlier plan. Gains and changes count from that plan; checks, passenger "
            "notices and messages count from the airline's original schedule."
        )
    return notes


def annual(result: Result) -> str:
    """Nothing where markets are estimated: a year of a guess would read as a business case."""
    if "gain" not in result.summary or "markets" in result.summary["estimated"]:
        return ""
    daily = result.summary.get("cash_gain", result.summary["gain"])
    amount = money(float(f"{daily * DAYS_A_YEAR:.2g}"), result.case.currency, True)
    return (
        f"Over a year that is about {amount}: this one day's expected gain times {DAYS_A_YEAR}, "
        "with no allowance for weekdays or seasons."
    )


def assumptions(result: Result) -> dict[str, str]:
    """The case and the settings, in words."""
    case = result.case
    units = {name: unit.format(case.currency) for unit, names in UNITS.items() for name in names}
    units["change_cost"] = f" {getattr(result.settings, 'change_unit', case.currency)}"
    values: dict[str, Any] = asdict(result.settings) | {
        key: result.summary[key] for key in ("forecast",) if key in result.summary
    }
    for key, in_words in (("forecast", FORECASTS), ("passengers", PASSENGERS)):
        if values.get(key) in in_words:
            values[key] = in_words[values[key]]
    if "pinned" in values:
        values["locked_legs"] = len(values.pop("pinned")) or None
    if "stop_sell" in values:
        values["connections_not_on_sale"] = len(values.pop("stop_sell")) or None
    shown = {
        label(key): _plain(value) + units.get(key, "")
        for key, value in values.items()
        if value is not None and value != ()
    }
    return {"Case": f"{case.name}, {case.date:%A} {case.date}, {counted(case.schedule.height, 'leg')}"} | shown


def _plain(value: Any) -> str:
    if isinstance(value, tuple):
        return ", ".join(map(_plain, value))
    return (
        ("yes" if value else "no")
        if isinstance(value, bool)
        else f"{value:,.10g}"
        if isinstance(value, float)
        else str(value)
    )


def progress_value(value: float, settings: Settings, currency: str) -> str:
    return KINDS[settings.kind].progress(value, settings, currency)


def progress_text(progress: dict[str, Any], settings: Settings, currency: str) -> str:
    best = f": best so far {progress_value(progress['value'], settings, currency)}" if "value" in progress else ""
    return f"{progress.get('stage', 'Starting')}{best} ({progress.get('seconds', 0):.0f} s)"
