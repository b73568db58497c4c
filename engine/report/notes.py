"""What is said about a result beside its headline, the same in commands, pages and reports."""

from dataclasses import asdict
from typing import Any

from ..planning.result import Result
from ..planning.settings import (
    OBJECTIVES,
    BlocktimeSettings,
    DepeakSettings,
    ReoptimizeSettings,
    RouteSettings,
    Settings,
    StudySettings,
)
from ..results.words import counted, label, listed, money

DAYS_A_YEAR = 365


def title(settings: Settings) -> str:
    """A run's name until the user gives it one."""
    match settings:
        case ReoptimizeSettings():
            return f"Re-optimization at {counted(settings.dbd, 'day')}"
        case DepeakSettings():
            return f"De-peaking {listed(list(settings.hubs))} to {settings.limit}"
        case RouteSettings():
            return {"delay": "Routing against delay", "misconnects": "Routing against misconnections"}.get(
                settings.objective, "Re-timing for recovery"
            )
        case BlocktimeSettings(keep_profit=None):
            return f"Block times for {settings.on_time:.0%} on time"
        case BlocktimeSettings():
            return f"Best service for {settings.keep_profit:.0%} of profit"
        case StudySettings():
            return f"Study: {label(settings.study)}"
    return "Replay of past days"


def quality(result: Result) -> str:
    """How good the plan is known to be. It is called optimal only when that is proven."""
    summary, currency = result.summary, result.case.currency
    optimal = summary["status"] == "optimal"
    if summary.get("gain_bound") is not None or (result.kind == "reoptimize" and summary["status"] != "manual"):
        gain, bound = f"Expected gain {money(summary['gain'], currency)}", summary["gain_bound"]
        if optimal and not getattr(result.settings, "change_cost", 0):
            return f"{gain}. This is optimal: no plan can gain more."
        text = (
            f"{gain}; no plan can gain more than {money(bound, currency)}."
            if bound is not None
            else f"{gain}; the most that any plan could gain has not been worked out."
        )
        return text + " Counting the change cost, this plan is optimal." * optimal
    if optimal:
        return "This plan is optimal."
    return (
        f"No plan for these levels can earn over {summary['gap']:.2%} more." if summary.get("gap") is not None else ""
    )


def caveats(result: Result) -> list[str]:
    summary, notes = result.summary, []
    if summary.get("realized_gain") is not None:
        notes.append(
            f"Realized gain, on demand as it turned out: {money(summary['realized_gain'], result.case.currency, True)}."
        )
    if summary["status"] == "stopped":
        notes.append("The run was stopped early; this is the best that it had found.")
    if summary.get("every_move_pays") is False:
        notes.append("There was no time to check that every re-timing pays its change cost.")
    if "broken_pairings" in result.tables and (broken := result.tables["broken_pairings"]["pairing"].n_unique()):
        notes.append(f"The plan breaks {counted(broken, 'crew pairing')}.")
    if summary.get("fitted_days", "none") != "none":
        notes.append(f"Fitted on {summary['fitted_days']}. Held out: {summary['held_out_days']}.")
    if summary.get("legs_borrowing"):
        notes.append(
            f"{counted(summary['legs_borrowing'], 'leg')} borrowed some days' delays "
            "from the same route, airport or hour; "
            f"{summary['legs_with_little_history']:,} of them have little or no history of their own."
        )
    if summary.get("flights_left_out") or summary.get("legs_pooled"):
        notes.append(
            f"{counted(summary['flights_left_out'], 'canceled or diverted flight')} left out of the fit; "
            f"{counted(summary['legs_pooled'], 'leg')} pooled with others for lack of data."
        )
    if crowded := summary.get("crowded_intervals"):
        notes.append(
            "Block times do not heed airport limits, and "
            f"{counted(len(crowded), 'interval')} would be over. {crowded[0]}"
        )
    if result.estimates:
        notes.append(f"This result rests on estimates: {'; '.join(result.estimates)}.")
    if result.case.generated:
        notes.append("The data is generated, for an invented airline.")
    return notes


def annual(result: Result) -> str:
    if "gain" not in result.summary:
        return ""
    amount = money(float(f"{result.summary['gain'] * DAYS_A_YEAR:.2g}"), result.case.currency, True)
    return (
        f"Over a year that is about {amount}: this one day's expected gain times {DAYS_A_YEAR}, "
        "with no allowance for weekdays or seasons."
    )


def headline_figures(result: Result) -> list[tuple[str, str]]:
    summary, currency, figures = result.summary, result.case.currency, []
    if "plan_peak" in summary:
        figures.append(("Peak per interval", f"{summary['published_peak']} → {summary['plan_peak']}"))
    for prefix, days in (("", "Fitted days"), ("held_out_", "Held-out days")):
        if f"{prefix}plan_value" in summary:
            name = days if summary["objective"] != "recovery" else "Passengers without an option"
            figures.append(
                (
                    name,
                    f"{summary[f'{prefix}published_value']:,.0f} → {summary[f'{prefix}plan_value']:,.0f} "
                    f"{'min' if summary['objective'] == 'delay' else 'pax'}",
                )
            )
    if result.kind == "blocktime":
        figures += [
            ("On time, each leg", f"{summary['on_time']:.0%}"),
            ("Connections made", f"{summary['connections']:.0%}"),
        ]
    if result.kind == "simulate":
        sides = ("published", "plan") if summary["has_plan"] else ("published",)
        shown = {
            "on_time": ("On time", ".1%"),
            "propagated_delay": ("Propagated minutes a day", ",.0f"),
            "misconnected": ("Misconnected a day", ",.0f"),
        }
        return [
            (name, " → ".join(format(summary[f"{side}_{key}"], form) for side in sides))
            for key, (name, form) in shown.items()
        ]
    if "gain" in summary:
        figures.append(("Expected gain", money(summary["gain"], currency, True)))
    if summary.get("realized_gain") is not None:
        figures.append(("Realized gain", money(summary["realized_gain"], currency, True)))
    if result.plan:
        figures.append(("Legs re-timed", f"{summary['retimed']:,} of {summary['legs']:,}"))
    if result.kind == "reoptimize":
        figures.append(("Types changed", f"{summary['refleeted']:,}"))
    return figures


def assumptions(result: Result) -> dict[str, str]:
    """The case and the settings, in words."""
    case = result.case
    units = {
        "time_limit": " s",
        "run_seconds": " s",
        "dbd": " days",
        "maintenance_days": " days",
        "window": " minutes",
        "spread": " minutes",
        "shifts": " minutes",
    }
    units |= {
        "change_cost": f" {case.currency}",
        "budget": f" {case.currency}",
        "penalty": f" {case.currency} a minute",
    }
    values: dict[str, Any] = asdict(result.settings) | {
        key: result.summary[key] for key in ("forecast",) if key in result.summary
    }
    if "pinned" in values:
        values["locked_legs"] = len(values.pop("pinned")) or None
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
    if isinstance(settings, RouteSettings):
        less = "minutes less" if settings.objective == "delay" else "fewer"
        return f"{value:,.0f} {less} {OBJECTIVES[settings.objective]}"
    return money(value, currency, True)


def progress_text(progress: dict[str, Any], settings: Settings, currency: str) -> str:
    best = f": best so far {progress_value(progress['value'], settings, currency)}" if "value" in progress else ""
    return f"{progress.get('stage', 'Starting')}{best} ({progress.get('seconds', 0):.0f} s)"
