"""The block-time question, from settings to result."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from ...case.arrays import Ints
from ...case.case import Case
from ...case.problems import InputError
from ...delays.fitting import fit_legs
from ...delays.history import span_text
from ...models.blocktimes import Timing
from ...network.day import day_of
from ...network.plan import Plan
from ...passengers.sales import listed_bookings, listed_trips
from ...results.changes import broken_pairings, passenger_notices
from ...results.checks import check_tables
from ...results.connections import connecting_traffic
from ...results.measures import profit_table, side_by_side
from ...results.words import counted, money
from ...rules.airports import check_limits
from ...rules.book import Rules, rule_book
from ...rules.check import require_legal
from ...solve.watch import Watch
from ..result import Result, base_summary, status_of
from ..settings import BlocktimeSettings
from .departures import best_departures
from .frontier import best_levels
from .levels import Levels
from .service import SERVICE_MEASURES, block_table, given_up, punctuality_table, service_figures


def blocktime(
    case: Case, settings: BlocktimeSettings | None = None, starts: Sequence[Plan] = (), watch: Watch | None = None
) -> Result:
    """Most profit for the settings' levels, or the best levels for `keep_profit`. Raises NoPlanError."""
    settings = settings or BlocktimeSettings()
    watch, day = watch or Watch(settings.time_limit), day_of(case)
    if unknown := sorted(dict(settings.booking_limits).keys() - set(case.markets["segment"])):
        raise InputError(
            f'No market has the segment "{unknown[0]}". Choose from: {", ".join(sorted(set(case.markets["segment"])))}.'
        )
    watch.report({"stage": "Fitting block times"})
    fit = fit_legs(day, settings.hold_out, settings.spread)
    levels, began = Levels(day, fit.distributions, settings), watch.elapsed
    today = levels.accounts()
    searching = watch.keeping(0.3 + 3 * (watch.elapsed - began))

    if settings.keep_profit is None:
        on_time, connections = settings.on_time, settings.connections
        timing = levels.timing(on_time, connections)

        def improved(shift: Ints, objective: float) -> None:
            watch.report(
                {
                    "stage": "Searching",
                    "value": objective - today.profit,
                    "plan": partial(_legal_plan, levels, timing, shift),
                }
            )

        near = day.shift(starts[0] if starts else day.published)
        found = best_departures(levels, timing, near, searching, settings.gap, improved)
    else:
        target = today.profit - (1 - settings.keep_profit) * abs(today.profit)
        on_time, connections, found = best_levels(levels, target, searching)
        timing = levels.timing(on_time, connections)

    plan, planned = _legal_plan(levels, timing, found.shift), levels.accounts(timing, found.shift)
    before, after = (service_figures(fit.distributions, accounts) for accounts in (today, planned))
    on_sale = timing.trips.where(timing.sellable(found.shift))
    tables = {
        "block_times": block_table(fit, today, planned),
        "service_levels": side_by_side(SERVICE_MEASURES, before, after),
        "punctuality": punctuality_table(fit, {"published": today, "plan": planned}),
        "profit": profit_table(today, planned, "expected"),
        "connections_given_up": (
            lost := given_up(today, set(zip(on_sale.first.tolist(), on_sale.second.tolist(), strict=True)))
        ),
        **check_tables(day, _rules(levels), plan),
        "broken_pairings": broken_pairings(day, plan),
        "passenger_notices": passenger_notices(day, plan, listed_bookings(day, 0)),
    }
    objective = levels.after_penalty(planned)
    summary = base_summary(
        day, plan, settings, watch, status_of(watch, found.proven), *["block_spread"] * (not fit.fitted)
    ) | {
        "on_time": on_time,
        "connections": connections,
        "static_profit": today.profit,
        "plan_profit": planned.profit,
        "gain": planned.profit - today.profit,
        "penalty": planned.profit - objective,
        "gap": max(found.bound - objective, 0) / max(abs(objective), 1) if np.isfinite(found.bound) else None,
        "block_minutes_added": int((plan.block - day.published.block).sum()),
        "block_cost": levels.block_cost(plan.block),
        "connections_kept": connecting_traffic(today).height - lost.height,
        "connections_given_up": lost.height,
        "revenue_given_up": float(lost["revenue"].sum()),
        "crowded_intervals": [fault.text for fault in check_limits(day, _rules(levels), plan, day.published)],
        "fitted_days": span_text(fit.fitted),
        "held_out_days": span_text(fit.held_out),
        "flights_left_out": fit.left_out,
        "legs_pooled": sum(pool != "own" for pool in fit.pool) if fit.fitted else 0,
    }
    return Result(case, settings, plan, summary | {"headline": _headline(summary)}, tables)


def _rules(levels: Levels) -> Rules:
    day, settings = levels.day, levels.settings
    rules = rule_book(
        day,
        shifts=range(-settings.window, settings.window + 1),
        trips=listed_trips(day),
        protect_bookings=settings.protect_bookings,
        protect_crew=settings.protect_crew,
        new_block_times=True,
    )
    return replace(rules, connections=(*rules.connections, *levels.turns))


def _legal_plan(levels: Levels, timing: Timing, shift: Ints) -> Plan:
    return require_legal(levels.day, _rules(levels), levels.plan(timing.block, shift))


def _headline(summary: dict) -> str:
    added, gain, currency = summary["block_minutes_added"], summary["gain"], summary["currency"]
    text = (
        f"Promising {summary['on_time']:.0%} on time on every leg and {summary['connections']:.0%} of connections made "
        f"takes {abs(added):,} {'more' if added >= 0 else 'fewer'} block minutes and "
        f"{counted(summary['retimed'], 'new departure time')}, "
        f"and is expected to earn {money(abs(gain), currency)} {'more' if gain >= 0 else 'less'} a day."
    )
    if summary["connections_given_up"]:
        lost = counted(summary["connections_given_up"], "connection")
        text += f" It gives up {lost} that carried {money(summary['revenue_given_up'], currency)}."
    return text
