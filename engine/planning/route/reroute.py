"""Re-routing by column generation, a group of aircraft at a time."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ...models.routes import Route, RouteMaster
from ...network.day import Day
from ...network.plan import Plan
from ...rules.book import Rules
from ...search.closeness import Random, aircraft_near
from ...solve import highs
from ...solve.watch import Watch
from .labels import RouteCosts, RoutePricer

GROUP_LEGS = 130
NEW_ROUTES = 200


def aircraft_groups(day: Day, plan: Plan, rng: Random) -> Iterator[list[str]]:
    """Tails that meet, in groups that cover every fleet once. A small fleet is one group."""
    tails, aircraft = np.unique(plan.tail, return_inverse=True)
    for kind in np.unique(plan.aircraft_type):
        left = plan.aircraft_type == kind
        for remaining in range(-(-left.sum() // GROUP_LEGS), 0, -1):
            if left.any():
                group = (
                    aircraft_near(day, rng, plan, left, left.sum() // remaining, aircraft) if remaining > 1 else left
                )
                yield tails[np.unique(aircraft[group])].tolist()
                left = left & ~group


def reroute(
    day: Day,
    plan: Plan,
    tails: Sequence[str],
    route_costs: RouteCosts,
    rules: Rules,
    watch: Watch,
    retime: bool = False,
) -> Plan:
    """The plan with better routes for these tails. With `retime`, which needs all tails, times may change too."""
    routes = plan.rotations()
    others = [route for tail, route in routes.items() if tail not in tails]
    current = [routes[tail] for tail in tails]
    master = RouteMaster(day, current, others, day.shift(plan), rules.maintenance_days, rules if retime else None)
    pricer = RoutePricer(master, route_costs)
    costs = [pricer.cost(flights) for flights in master.current]
    added = _generate(master, pricer, costs, watch.within(watch.left * 0.65))
    matrix = master.with_routes(costs, added)
    columns = np.append(matrix.columns["route"], np.arange(len(added)) + len(master.matrix.value))
    # The present routes, completed by a solve of their own, are the start.
    lower, upper = matrix.lower.copy(), matrix.upper.copy()
    lower[columns] = upper[columns] = np.arange(len(columns)) < len(costs)
    start = highs.solve_mip(replace(matrix, lower=lower, upper=upper), watch).x
    outcome = highs.solve_mip(matrix, watch, start, mip_abs_gap=1e-3, mip_allow_restart=False, presolve="off")
    if outcome.x is None:
        return plan
    every = [*master.current, *(route.flights for route in added)]
    return _with_routes(master, plan, tails, [every[n] for n in np.flatnonzero(outcome.x[columns] > 0.5)])


def _generate(master: RouteMaster, pricer: RoutePricer, costs: list[float], watch: Watch) -> list[Route]:
    matrix = master.with_routes(costs, [])
    upper = matrix.upper.copy()
    upper[matrix.columns["route"]] = np.inf
    lp = highs.load(replace(matrix, upper=upper), relaxed=True, simplex_strategy=4)
    known, added = set(master.current), list[Route]()
    steady = np.zeros(len(matrix.rows["routes_fly"]))

    def fresh(routes: list[Route], most: int) -> list[Route]:
        routes = [route for route in routes if route.flights not in known][:most]
        known.update(route.flights for route in routes)
        added.extend(routes)
        return routes

    while watch.left:
        lp.run()
        prices = highs.prices(lp)[matrix.rows["routes_fly"]]
        # Set partitioning prices swing wildly; a running mean of them finds the lasting routes sooner.
        steady = 0.7 * steady + 0.3 * prices
        routes = fresh(pricer.routes(steady, -1e-6), NEW_ROUTES) + fresh(pricer.routes(prices, -1e-6), NEW_ROUTES)
        if not routes:
            # The integer optimum may need routes that the LP has no use for.
            fresh(pricer.routes(prices, 0.01 * sum(costs) + 1 if len(prices) > 40 else np.inf, False), 3 * NEW_ROUTES)
            break
        highs.add_columns(lp, *master.columns(routes))
    return added


def _with_routes(master: RouteMaster, plan: Plan, tails: Sequence[str], chosen: list[tuple[int, ...]]) -> Plan:
    """Each aircraft starts where it did, with its old first leg if a route has it."""
    day, old = master.day, plan.rotations()
    shift, names, free = day.shift(plan), list(plan.tail), list(tails)
    for flights in sorted(
        chosen, key=lambda flights: old[plan.tail[master.leg[flights[0]]]][0] != master.leg[flights[0]]
    ):
        legs = master.leg[list(flights)]
        parked = [tail for tail in free if master.start_key(old[tail][0]) == master.start_key(legs[0])]
        tail = next((tail for tail in parked if old[tail][0] == legs[0]), parked[0])
        free.remove(tail)
        shift[legs] = master.shift[list(flights)]
        for leg in legs:
            names[leg] = tail
    return replace(day.moved(shift), tail=tuple(names))
