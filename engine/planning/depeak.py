"""De-peaking: the most profitable schedule within a limit on movements at the hubs."""

import time
from collections.abc import Sequence
from dataclasses import replace

import polars as pl

from ..case.case import Case
from ..case.problems import InputError, NoPlanError
from ..case.reference import airport_code
from ..network.day import Day, day_of
from ..network.plan import Plan
from ..network.stations import aircraft_needed, plan_events
from ..passengers.pricing import Accounts, price
from ..passengers.sales import listed_trips, planning_sales
from ..results.changes import broken_pairings, change_reasons, change_table
from ..results.checks import check_tables
from ..results.connections import connection_tables
from ..results.hubs import HUB_MEASURES, hub_figures
from ..results.measures import profit_table, side_by_side
from ..results.words import counted, listed, money
from ..rules.airports import peak
from ..rules.book import Rules, rule_book
from ..rules.check import broken_rules, require_legal
from ..search.best_plan import Found, best_plan
from ..search.first_plan import lowest_peak, nearest_plan
from ..solve.watch import Watch
from .result import Result, base_summary, status_of
from .settings import DepeakSettings


def depeak(case: Case, settings: DepeakSettings, starts: Sequence[Plan] = (), watch: Watch | None = None) -> Result:
    """Raises NoPlanError, with the lowest limit that can be met, if this one cannot."""
    watch = watch or Watch(settings.time_limit)
    day = day_of(case)
    rules, sales = rules_of(day, settings), planning_sales(day)
    began = time.monotonic()
    static = price(sales, day.published)
    searching = watch.keeping(0.3 + 2 * (time.monotonic() - began))
    legal = [plan for plan in (day.published, *starts) if not broken_rules(day, rules, plan)]
    legal = legal or [_first_plan(day, rules, settings, searching)]
    found = best_plan(sales, rules, legal, settings.change_cost, static.profit, searching, settings.seed)
    return describe(static, settings, found, watch)


def hub_rows(day: Day, hubs: Sequence[str]) -> list[int]:
    codes = list(dict.fromkeys(airport_code(hub.strip()) for hub in hubs))
    if unknown := [code for code in codes if code not in day.case.airports_by_traffic]:
        busiest = ", ".join(day.case.airports_by_traffic[:6])
        raise InputError(f'No leg flies to "{unknown[0]}". The busiest airports are {busiest}.')
    return [day.airports.index(code) for code in codes]


def rules_of(day: Day, settings: DepeakSettings) -> Rules:
    limits = dict.fromkeys(hub_rows(day, settings.hubs), settings.limit)
    return rule_book(
        day,
        shifts=settings.shifts,
        families=day.family if settings.refleet else (),
        trips=listed_trips(day),
        protect_bookings=settings.protect_bookings,
        protect_crew=settings.protect_crew,
        hub_limits=limits,
    )


def _first_plan(day: Day, rules: Rules, settings: DepeakSettings, watch: Watch) -> Plan:
    watch.report({"stage": "Finding a schedule within the limit"})
    # Keeping the types is far easier to solve, and is nearly always enough.
    plan, proven = nearest_plan(
        day, replace(rules, families=frozenset()), day.published, watch.within(watch.left * 0.6)
    )
    if proven and rules.families:
        plan, proven = nearest_plan(day, rules, day.published, watch.within(watch.left * 0.6))
    if plan:
        return plan
    watch.report({"stage": "Finding the lowest limit that can be met"})
    hubs = list(rules.hub_limits)
    lowest, surely = lowest_peak(day, replace(rules, hub_limits={}), hubs, watch) or (
        peak(day, day.published, hubs),
        False,
    )
    limit = f"A limit of {settings.limit} at {listed(list(settings.hubs))}"
    if not proven and (not surely or lowest <= settings.limit):
        raise NoPlanError(
            f"{limit} was not reached in the time; the lowest found is {lowest}. Allow more time, or raise the limit."
        )
    known = "that can be met" if surely or lowest == settings.limit + 1 else "found in the time"
    raise NoPlanError(
        f"{limit} cannot be met with these shifts and no extra aircraft. The lowest limit {known} is {lowest}."
    )


def _fewest_aircraft(day: Day, plan: Plan) -> dict[str, float]:
    return {"aircraft": sum(aircraft_needed(events)[0] for events in plan_events(day, plan).values())}


def describe(static: Accounts, settings: DepeakSettings, found: Found, watch: Watch) -> Result:
    day, currency = static.sales.day, static.sales.day.case.currency
    rules = rules_of(day, settings)
    plan, hubs = require_legal(day, rules, found.plan), list(rules.hub_limits)
    dynamic = price(static.sales, plan)
    at_hubs = [
        side_by_side(HUB_MEASURES, hub_figures(static, hub), hub_figures(dynamic, hub), airport=day.airports[hub])
        for hub in hubs
    ]
    had, needs = _fewest_aircraft(day, day.published), _fewest_aircraft(day, plan)
    tables = {
        "hubs": pl.concat(
            [*at_hubs, side_by_side({"aircraft": ("Aircraft needed", "aircraft")}, had, needs, airport="All")]
        ),
        "changes": change_table(day, plan, change_reasons(rules, static, dynamic)),
        "profit": profit_table(static, dynamic, "expected"),
        **connection_tables(static, dynamic),
        **check_tables(day, rules, plan),
        "broken_pairings": broken_pairings(day, plan),
    }
    gain, names = dynamic.profit - static.profit, [day.airports[hub] for hub in hubs]
    before, after = peak(day, day.published, hubs), peak(day, plan, hubs)
    summary = base_summary(day, plan, settings, watch, status_of(watch, found.proven))
    headline = (
        f"Changing {counted(summary['changed'], 'leg')} takes the peak at {listed(names)} from {before} to {after} "
        f"arrivals or departures per interval with no extra aircraft, and is expected to earn "
        f"{money(abs(gain), currency)} {'more' if gain >= 0 else 'less'} a day."
    )
    summary |= {
        "hubs": names,
        "limit": settings.limit,
        "published_peak": before,
        "plan_peak": after,
        "static_profit": static.profit,
        "plan_profit": dynamic.profit,
        "gain": gain,
        "gain_bound": None if found.headroom is None else gain + found.headroom,
        "headline": headline,
    }
    return Result(day.case, settings, plan, summary, tables)
