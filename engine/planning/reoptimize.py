"""Re-optimization: re-time and re-fleet at a DBD point, keeping every booked trip."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import NotRequired, cast

import polars as pl

from ..case.case import Case
from ..case.problems import InputError, NoPlanError
from ..network.day import Day, day_of
from ..network.plan import Plan
from ..passengers.both_ways import BothWays, PassengerFigures
from ..passengers.forecasts import FORECASTS, chosen_forecast
from ..passengers.sales import Sales, estimated_inputs, sales_at
from ..results.breakdown import breakdown_tables
from ..results.changes import broken_pairings, change_reasons, change_table, passenger_notices
from ..results.checks import check_tables
from ..results.connections import connection_tables
from ..results.measures import profit_table
from ..results.words import counted, money
from ..rules.book import Rules, rule_book
from ..rules.check import broken_rules, require_legal
from ..search.best_plan import Found, PlanSearch
from ..search.bounds import headrooms_of
from ..search.first_plan import nearest_plan
from ..search.maintained import seconds_to_maintain
from ..search.mending import mend
from ..solve.watch import Watch, in_background
from .packages import part_that_fits, seconds_to_split, with_packages
from .result import PlanFigures, Result, base_summary, status_of
from .settings import ReoptimizeSettings

TABLE_SECONDS, TABLE_SECONDS_A_LEG = 0.2, 2.5e-4
"""About how long the tails, the rule check and the result's tables take."""
LEAST_FOR_A_BOUND = 1.5
"""Seconds. In fewer, no bound worth giving is found."""
LOOSEST_ROUGH_BOUND = 1.0
"""A rough bound is given only if it is within so many times the gain above it."""


class ReoptimizeFigures(PlanFigures, PassengerFigures):
    """Profits and gains are on the `forecast`, but `realized_gain` is on the actual demand.

    `mends` says that the plan had to put right what an earlier plan broke. `bound_is_rough` says that `gain_bound`
    holds, but that more work would lower it.
    """

    forecast: str
    static_profit: float
    plan_profit: float
    gain: float
    gain_bound: float | None
    bound_is_rough: NotRequired[bool]
    realized_gain: float | None
    every_move_pays: NotRequired[bool | None]
    mends: NotRequired[bool]
    broken_pairings: int


def reoptimize(
    case: Case, settings: ReoptimizeSettings | None = None, starts: Sequence[Plan] = (), watch: Watch | None = None
) -> Result:
    """The most profitable plan found in the time. It starts from whatever of `starts` is still legal."""
    settings = settings or ReoptimizeSettings()
    watch = watch or Watch(settings.time_limit)
    day = day_of(case)
    sales = sales_at(day, settings.dbd, settings.forecast, settings.passengers)
    rules = rules_of(sales, settings)
    rules, mended = mend(day, rules, watch)
    legal = legal_starts(day, rules, [*starts, *mended], watch)
    search = PlanSearch(sales, rules, legal, settings.change_cost)
    both = BothWays(sales, window=max(map(abs, rules.shifts), default=0))
    _show_best_start(both, legal, watch)
    tables = TABLE_SECONDS + TABLE_SECONDS_A_LEG * day.size + seconds_to_maintain(day, watch)
    searching = watch.keeping(both.seconds_needed + tables + seconds_to_split(day, watch))
    found = search.best(both.static.profit, searching, settings.seed)
    watch.report({"stage": "Checking and pricing the plan"})
    # What follows takes one core, so the other works on a bound.
    rough = in_background(partial(_rough_headroom, search, found, watch.within(seconds_to_split(day, watch))))
    result = result_of(both, settings, found, watch)
    result = with_packages(replace(result, summary=result.summary | {"mends": bool(mended)}), both, rules, watch)
    watch.wait(rough)
    headroom = rough.result() if rough.done() else None
    return result if headroom is None else _bounded(result, headroom, final=False)


def _show_best_start(both: BothWays, legal: Sequence[Plan], watch: Watch) -> None:
    """An earlier plan that still fits has a gain to show before the model is built."""
    if earlier := [plan for plan in legal if plan is not both.static.plan]:
        best = max(map(both.price, earlier), key=lambda accounts: accounts.profit)
        if (gain := best.profit - both.static.profit) > 0:
            changed = int(both.sales.day.changed(best.plan).sum())
            watch.report({"value": gain, "changed": changed, "plan": lambda: best.plan})


def _rough_headroom(search: PlanSearch, found: Found, watch: Watch) -> float | None:
    wanted = found.headroom is None and watch.threads > 1 and watch.left > LEAST_FOR_A_BOUND
    return search.rough_headroom(found.plan, watch) if wanted else None


def rules_of(sales: Sales, settings: ReoptimizeSettings, sold_on: Plan | None = None) -> Rules:
    day = sales.day
    families = set(day.family if settings.families is None else settings.families)
    if unknown := sorted(families - set(day.family)):
        raise InputError(f"The fleet has no family {unknown[0]}. Choose from: {', '.join(sorted(set(day.family)))}.")
    pinned = {}
    for flight, origin, shift, aircraft_type in settings.pinned:
        if (flight, origin) not in day.index or aircraft_type not in day.types:
            raise InputError(
                f"The locked leg {flight} from {origin} on a {aircraft_type} is not in this case. Unlock it."
            )
        pinned[day.index[flight, origin]] = (shift, day.types.index(aircraft_type))
    return rule_book(
        day,
        shifts=settings.shifts if settings.retime else (0,),
        families=families if settings.refleet else (),
        trips=sales.trips,
        protect_bookings=settings.protect_bookings,
        protect_crew=settings.protect_crew,
        max_retimed=settings.max_retimed,
        pinned=pinned,
        sold_on=sold_on,
    )


def legal_starts(day: Day, rules: Rules, starts: Sequence[Plan], watch: Watch) -> list[Plan]:
    legal = [plan for plan in (day.published, *starts) if not broken_rules(day, rules, plan)]
    if rules.pinned and not set(legal) & set(starts or legal):
        # The planner has locked or rejected changes: keep as much of the rest as the rules allow.
        like = starts[0] if starts else day.published
        held = _with_pins(day, rules, like)
        if faults := [fault for fault in broken_rules(day, rules, held) if fault.leg in rules.pinned]:
            raise NoPlanError(f"No plan keeps the locked legs as they are. {faults[0].text}")
        plan, proven = nearest_plan(day, rules, like, watch.within(watch.left / 2))
        legal += [plan] if plan else []
        if not legal:
            found = "exists" if proven else "was found in the time"
            raise NoPlanError(f"No legal plan {found} that keeps the locked legs as they are. Unlock some of them.")
    elif starts and not set(legal) & set(starts) and (part := part_that_fits(day, rules, starts[0])):
        legal.append(part)
    return legal


def _with_pins(day: Day, rules: Rules, plan: Plan) -> Plan:
    shift, types = day.shift(plan), plan.aircraft_type.copy()
    for leg, pin in rules.pinned.items():
        shift[leg], types[leg] = pin
    return day.moved(shift, types)


def result_of(both: BothWays, settings: ReoptimizeSettings, found: Found, watch: Watch) -> Result:
    """The result for a plan, checked and priced apart from the search."""
    sales, day, rules = both.sales, both.sales.day, rules_of(both.sales, settings)
    plan = require_legal(day, rules, found.plan)
    passenger_figures, realized = both.figures(plan), both.realized(plan)
    before, after = both.static, both.price(plan)
    profits = [profit_table(before, after, "expected")] + ([profit_table(*realized, "realized")] if realized else [])
    tables = {
        "changes": change_table(day, plan, change_reasons(rules, before, after)),
        "profit": pl.concat(profits),
        **connection_tables(before, after),
        **breakdown_tables(before, after),
        **check_tables(day, rules, plan),
        "broken_pairings": broken_pairings(day, plan),
        "passenger_notices": passenger_notices(day, plan, sales.bookings),
        "search": pl.DataFrame(found.trace, {"seconds": float, "gain": float, "legs_changed": int}, orient="row"),
    }
    gain = after.profit - before.profit
    base = base_summary(day, plan, settings, watch, status_of(watch, found.proven), *estimated_inputs(day))
    figures: ReoptimizeFigures = {
        **cast(PlanFigures, base),
        **passenger_figures,
        "forecast": chosen_forecast(day.case, settings.forecast),
        "static_profit": before.profit,
        "plan_profit": after.profit,
        "gain": gain,
        "gain_bound": None if found.headroom is None else gain + found.headroom,
        "bound_is_rough": False,
        "realized_gain": realized[1].profit - realized[0].profit if realized else None,
        "every_move_pays": found.every_move_pays,
        "broken_pairings": tables["broken_pairings"]["pairing"].n_unique(),
    }
    return Result(day.case, settings, plan, {**figures, "headline": _headline(figures)}, tables)


def _headline(figures: ReoptimizeFigures) -> str:
    gain, profit, forecast = figures["gain"], figures["static_profit"], figures["forecast"]
    basis = f"On {FORECASTS[forecast]}" + ", with passengers who choose" * (figures["passengers"] == "choice")
    changes = [f"re-timing {counted(figures['retimed'], 'leg')}"] * bool(figures["retimed"])
    changes += [f"changing the aircraft type on {counted(figures['refleeted'], 'leg')}"] * bool(figures["refleeted"])
    if not changes and abs(gain) < 0.5:
        found = "no change pays" if figures["status"] == "optimal" else "no change that pays was found"
        return f"{basis}, {found}: the published day stands."
    share = f" ({abs(gain) / profit:.1%} of its profit)" if profit > 0 else ""
    what = " and ".join(changes) or "flying the day with fewer aircraft"
    earns = "would have earned" if forecast == "perfect" else "is expected to earn"
    amount = f"{money(abs(gain), figures['currency'])} {'more' if gain >= 0 else 'less'}"
    return f"{basis}, {what} {earns} {amount} than the published day{share}."


def with_bound(result: Result, watch: Watch | None = None) -> Result:
    """The re-optimization result with `gain_bound` worked out, as far as the time allows, if a bound is valid."""
    return [result, *ever_tighter(result, watch or Watch(3600))][-1]


def ever_tighter(result: Result, watch: Watch) -> Iterator[Result]:
    """The result after each round of work on its bound."""
    settings = result.settings
    if not isinstance(settings, ReoptimizeSettings):
        raise InputError("Only a re-optimization has a bound on its gain.")
    sales = sales_at(result.day, settings.dbd, settings.forecast, settings.passengers)
    for headroom, final in headrooms_of(sales, rules_of(sales, settings), result.flown, watch):
        yield (result := _bounded(result, headroom, final))


def _bounded(result: Result, headroom: float, final: bool) -> Result:
    gain, known = result.summary["gain"], result.summary["gain_bound"]
    if not final and headroom > LOOSEST_ROUGH_BOUND * abs(gain):
        return result
    bound = gain + headroom if known is None else min(known, gain + headroom)
    was_final = known is not None and not result.summary.get("bound_is_rough")
    return replace(result, summary=result.summary | {"gain_bound": bound, "bound_is_rough": not (final or was_final)})
