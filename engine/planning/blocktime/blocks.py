"""The block-time question, from settings to result."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import polars as pl

from ...case.arrays import Ints
from ...case.case import Case
from ...case.problems import InputError
from ...delays.fitting import fit_legs
from ...delays.history import span_text
from ...network.day import day_of
from ...network.plan import Plan
from ...passengers.sales import listed_bookings, listed_trips
from ...results.changes import broken_pairings, passenger_notices
from ...results.checks import check_tables
from ...results.connections import connecting_traffic
from ...results.measures import profit_table, side_by_side
from ...rules.book import rule_book
from ...rules.check import require_legal
from ...solve.watch import Watch
from ..result import Result, base_summary, status_of
from ..settings import BlocktimeSettings
from . import tables
from .departures import best_departures
from .figures import BlocktimeFigures, headline, promises_missed
from .frontier import Choice, best_levels
from .lengths import Lengths
from .levels import Levels, fitted_in
from .refusals import refusal
from .service import SERVICE_MEASURES

FINISHING = 0.3
PRICINGS_TO_FINISH = 3
"""Seconds kept for the tables: a fixed part, and so many times what pricing the published day took."""


def blocktime(
    case: Case, settings: BlocktimeSettings | None = None, starts: Sequence[Plan] = (), watch: Watch | None = None
) -> Result:
    """Most profit for the settings' levels, or the best levels for `keep_profit`. Raises NoPlanError."""
    settings = settings or BlocktimeSettings()
    watch = watch or Watch(settings.time_limit)
    watch.report({"stage": "Fitting block times"})
    levels, began = levels_of(case, settings), watch.elapsed
    profit = levels.today.accounts.profit
    searching = watch.keeping(FINISHING + PRICINGS_TO_FINISH * (watch.elapsed - began))
    if settings.keep_profit is None:
        choice = _most_profit(levels, starts, searching)
    else:
        watch.report({"stage": "Searching for the best levels"})
        target = profit - (1 - settings.keep_profit) * abs(profit)
        choice = best_levels(levels, target, searching)
    plan = require_legal(levels.day, levels.lengths.rules, choice.offer.plan)
    listed = _tables(levels, choice)
    figures = _figures(levels, choice, listed, watch)
    return Result(case, settings, plan, {**figures, "headline": headline(figures, listed)}, listed)


def levels_of(case: Case, settings: BlocktimeSettings) -> Levels:
    segments, day = sorted(set(case.markets["segment"])), day_of(case)
    if unknown := sorted(dict(settings.booking_limits).keys() - segments):
        raise InputError(f'No market has the segment "{unknown[0]}". Choose from: {", ".join(segments)}.')
    rules = rule_book(
        day,
        shifts=range(-settings.window, settings.window + 1),
        trips=listed_trips(day),
        protect_bookings=settings.protect_bookings,
        protect_crew=settings.protect_crew,
        new_block_times=True,
    )
    return Levels(day, Lengths(day, fit_legs(day, settings.hold_out, settings.spread), rules, settings), settings)


def _most_profit(levels: Levels, starts: Sequence[Plan], watch: Watch) -> Choice:
    day, settings = levels.day, levels.settings
    blocks = levels.lengths.blocks(settings.on_time, watch)
    if not levels.allows(blocks):
        raise refusal(levels, settings.on_time, blocks, watch)
    timing, legal = levels.timing(blocks, settings.connections), day.shift(blocks.plan)

    def improved(shift: Ints, objective: float) -> None:
        plan = partial(require_legal, day, levels.lengths.rules, levels.plan(timing.added, shift))
        watch.report({"stage": "Searching", "value": objective - levels.today.accounts.profit, "plan": plan})

    given = [fitted_in(timing, day.shift(start), legal) for start in starts]
    found = best_departures(levels, timing, [legal, *given], watch, settings.gap, improved)
    proven, converged = found.proven and blocks.proven, found.converged and blocks.proven
    offer = levels.offer(timing, found.shift)
    return Choice(settings.on_time, settings.connections, blocks, offer, proven, converged, found.bound)


def _tables(levels: Levels, choice: Choice) -> dict[str, pl.DataFrame]:
    day, today, planned = levels.day, levels.today, choice.offer
    return {
        "block_times": tables.block_table(today, planned),
        "service_levels": side_by_side(SERVICE_MEASURES, today.figures, planned.figures),
        "punctuality": tables.punctuality_table(today, planned),
        "below_level": tables.below_level(levels.lengths, replace(choice.blocks, arrivals=planned.arrivals)),
        "profit": profit_table(today.accounts, planned.accounts, "expected"),
        "gain_sources": tables.gain_sources(today, planned),
        "connections_given_up": tables.given_up(today, planned),
        "stop_sell": tables.stop_sell(today, planned),
        "broken_pairings": broken_pairings(day, planned.plan),
        "passenger_notices": passenger_notices(day, planned.plan, listed_bookings(day, 0)),
        **check_tables(day, levels.lengths.rules, planned.plan),
    }


def _figures(levels: Levels, choice: Choice, listed: dict[str, pl.DataFrame], watch: Watch) -> BlocktimeFigures:
    day, fit, today, planned = levels.day, levels.lengths.fit, levels.today, choice.offer
    before, after, lost = today.accounts, planned.accounts, listed["connections_given_up"]
    added, penalty = planned.plan.block - day.published.block, levels.penalty_of(planned.plan)
    objective, estimated = after.profit - penalty, [] if fit.fitted else ["block_spread"]
    base: Any = base_summary(day, planned.plan, levels.settings, watch, status_of(watch, choice.proven), *estimated)
    return base | {
        "on_time": choice.on_time,
        "connections": choice.connections,
        "published_on_time": today.figures["mean_on_time"],
        "plan_on_time": planned.figures["mean_on_time"],
        "published_connections": today.figures["mean_connections"],
        "plan_connections": planned.figures["mean_connections"],
        "static_profit": before.profit,
        "plan_profit": after.profit,
        "gain": after.profit - before.profit,
        "cash_gain": planned.cash_profit - before.profit,
        "paper_saving": planned.paper_saving,
        "revenue_gain": after.figures["revenue"] - before.figures["revenue"],
        "penalty": penalty,
        "gap": float(max(choice.bound - objective, 0) / max(abs(objective), 1)) if np.isfinite(choice.bound) else None,
        "converged": choice.converged,
        "block_minutes_added": int(added.sum()),
        "block_cost": levels.block_cost(planned.plan.block),
        "legs_lengthened": int((added > 0).sum()),
        "legs_cut": int((added < 0).sum()),
        "legs_below_level": listed["below_level"].height,
        "connections_kept": connecting_traffic(before).height - lost.height,
        "connections_given_up": lost.height,
        "connections_closed": listed["stop_sell"].height,
        "revenue_given_up": float(lost["revenue"].sum()),
        "promises_missed": promises_missed(listed["punctuality"]),
        "crowded_intervals": [],  # airport limits hold; the key stays for those who read it
        "fitted_days": span_text(fit.fitted),
        "days_fitted": len(fit.fitted),
        "held_out_days": span_text(fit.held_out),
        "flights_left_out": fit.left_out,
        "legs_pooled": int((fit.own_weight < tables.MOSTLY_OWN).sum()) if fit.fitted else 0,
    }
