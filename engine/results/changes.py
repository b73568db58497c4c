"""The list of changes, each with its reason, and who is affected by them."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

import numpy as np
import polars as pl

from ..case.arrays import Flags, Ints
from ..case.clocks import clock_text
from ..models.passengers import flying_cost
from ..network.day import Day
from ..network.plan import Plan
from ..passengers.pricing import Accounts
from ..passengers.sales import Booking
from ..rules.book import Rules
from ..rules.capacity import Capacity
from ..rules.connections import connection_time, crew_connections
from .connections import connecting_traffic
from .words import counted, listed, money

VERBS = ("opens", "keeps", "shortens")
HARDLY_ANYONE = "under 1 passenger"


def clocks(minutes: Iterable[int]) -> pl.Series:
    return pl.Series([clock_text(value) for value in minutes], dtype=pl.String)


def leg_columns(day: Day, legs: Ints) -> pl.DataFrame:
    return day.case.schedule.select("flight", "origin", "destination")[legs]


def change_table(day: Day, plan: Plan, reasons: Mapping[int, str] | None = None) -> pl.DataFrame:
    published, types = day.published, day.case.fleet["aircraft_type"]
    legs = np.flatnonzero(day.changed(plan))
    table = leg_columns(day, legs).with_columns(
        published_departure=clocks(day.local_departure(published)[legs]),
        plan_departure=clocks(day.local_departure(plan)[legs]),
        shift_minutes=day.shift(plan)[legs],
        published_type=types.gather(published.aircraft_type[legs]),
        plan_type=types.gather(plan.aircraft_type[legs]),
    )
    if reasons is None:
        return table
    return table.with_columns(reason=pl.Series([reasons[leg] for leg in legs.tolist()], dtype=pl.String))


def change_reasons(
    rules: Rules, static: Accounts, dynamic: Accounts, also: Iterable[tuple[int, str]] = ()
) -> dict[int, str]:
    """What each change does for the plan: what would break or be lost if that leg alone went back.

    `also` has the question's own reasons, by leg.
    """
    day, plan = static.sales.day, dynamic.plan
    found: dict[int, list[str]] = defaultdict(list)
    connections = list(_connections(dynamic))
    for reasons in (
        also,
        _seats(static, dynamic),
        [(leg, text) for leg, text in connections if HARDLY_ANYONE not in text],
        _turns(day, plan),
        _protected(day, rules, plan),
        _capacity(day, rules, plan),
        [(leg, text) for leg, text in connections if HARDLY_ANYONE in text],
    ):
        for leg, reason in reasons:
            if len(found[leg]) < 3:
                found[leg].append(reason)
    fallback = ["keeps the aircraft count and the seats sold in line with the changes around it"]
    texts = {leg: "; ".join(found[leg] or fallback) for leg in range(day.size)}
    return {leg: f"{text[0].upper()}{text[1:]}." for leg, text in texts.items()}


def _seats(static: Accounts, dynamic: Accounts) -> Iterable[tuple[int, str]]:
    day, old, new = static.sales.day, static.plan, dynamic.plan
    saving = flying_cost(day, old.block, old.aircraft_type) - flying_cost(day, new.block, new.aircraft_type)
    for leg in np.flatnonzero(old.aircraft_type != new.aircraft_type).tolist():
        seats = day.seats[new.aircraft_type[leg]] - day.seats[old.aircraft_type[leg]]
        more = dynamic.load[leg] - static.load[leg]
        if seats > 0 and more >= 0.5:
            yield leg, f"adds {counted(seats, 'seat')}, for {counted(more, 'more passenger')}"
        if saving[leg] >= 1:
            yield leg, f"saves {money(saving[leg], day.case.currency)} of flying cost"
        elif seats <= 0 or more < 0.5:
            yield leg, f"completes a swap that frees the {day.types[old.aircraft_type[leg]]} for other legs"


def _connections(dynamic: Accounts) -> Iterable[tuple[int, str]]:
    """The connections that a leg's move opens, keeps or, for passengers who choose, shortens."""
    day, plan, traffic = dynamic.sales.day, dynamic.plan, connecting_traffic(dynamic)
    traffic = traffic.sort("revenue", "first", "second", descending=True)
    first, second, passengers = (traffic[name].to_numpy() for name in ("first", "second", "passengers"))
    shift, gap = day.shift(plan), plan.departure[second] - plan.arrival[first]
    shortest, longest = day.shortest_connection(first, second), day.max_connect[day.destination[first]]
    chooses = dynamic.sales.passengers == "choice"

    def fails(minutes: Ints) -> Flags:
        return (minutes < shortest) | ((minutes > longest) & (gap <= longest))

    new = fails(gap + shift[first] - shift[second])
    served: dict[tuple[int, int], list[tuple[str, float]]] = defaultdict(list)
    for legs, gap_if_back, way, others in (
        (first, gap + shift[first], "to", second),
        (second, gap - shift[second], "from", first),
    ):
        needed = fails(gap_if_back)
        verb = np.select([needed & new, needed, chooses & (gap_if_back > gap)], range(len(VERBS)), -1)
        for n in np.flatnonzero(verb >= 0).tolist():
            served[int(verb[n]), int(legs[n])].append((f"{way} {day.name(others[n])}", passengers[n]))
    for (which, leg), partners in sorted(served.items()):
        people = sum(count for _, count in partners)
        who = counted(people, "passenger") if people >= 1 else HARDLY_ANYONE
        yield leg, f"{VERBS[which]} the connection {listed([name for name, _ in partners], 2)} ({who})"


def _turns(day: Day, plan: Plan) -> Iterable[tuple[int, str]]:
    shift, ready, published = day.shift(plan), day.ready(plan), set(day.published.turns())
    for first, second in plan.turns():
        slack = plan.departure[second] - ready[first]
        verb = "keeps the aircraft's turn" if (first, second) in published else "allows an aircraft swap: the turn"
        if slack + shift[first] < 0:
            yield first, f"{verb} to {day.name(second)}"
        if slack - shift[second] < 0:
            yield second, f"{verb} from {day.name(first)}"


def _protected(day: Day, rules: Rules, plan: Plan) -> Iterable[tuple[int, str]]:
    shift = day.shift(plan)
    for connection in rules.connections:
        slack = connection_time(plan, connection) - connection.minutes
        whose = f"crew {connection.pairing}'s" if connection.pairing else "a booked"
        if slack + shift[connection.first] < 0:
            yield connection.first, f"keeps {whose} connection to {day.name(connection.second)}"
        if slack - shift[connection.second] < 0:
            yield connection.second, f"keeps {whose} connection from {day.name(connection.first)}"


def _capacity(day: Day, rules: Rules, plan: Plan) -> Iterable[tuple[int, str]]:
    legs, capacity = np.flatnonzero(day.shift(plan)), Capacity(day, rules)
    change = capacity.change(legs, plan.departure[legs], plan.arrival[legs]).tocoo()
    spare = capacity.room - change.sum(axis=1)
    needed = -change.data > spare[change.row]
    reasons = zip(legs[change.col[needed]].tolist(), map(capacity.subject, change.row[needed]), strict=True)
    for leg, subject in dict.fromkeys(reasons):
        yield leg, f"keeps {subject} within the limit"


def broken_pairings(day: Day, plan: Plan) -> pl.DataFrame:
    rows = [
        (crew.pairing, day.name(crew.first), day.name(crew.second), crew.minutes, gap)
        for crew in crew_connections(day)
        if (gap := connection_time(plan, crew)) < crew.minutes
    ]
    schema = {"pairing": str, "inbound": str, "outbound": str, "minutes_needed": int, "plan_minutes": int}
    return pl.DataFrame(rows, schema, orient="row")


def passenger_notices(day: Day, plan: Plan, bookings: Sequence[Booking]) -> pl.DataFrame:
    """The booked itineraries with a new time on any leg. Passengers know the original times."""
    published, passengers = day.original, dict[tuple[int, ...], float]()
    moved = (plan.departure != published.departure) | (plan.arrival != published.arrival)
    for booking in bookings:
        if any(moved[leg] for leg in booking.legs):
            passengers[booking.legs] = passengers.get(booking.legs, 0) + booking.passengers
    first, last = (np.array([legs[end] for legs in passengers], dtype=int) for end in (0, -1))
    schedule, shift = day.case.schedule, plan.departure - published.departure
    changes = [", ".join(f"{day.flight[leg]} {shift[leg]:+d} min" for leg in legs if moved[leg]) for legs in passengers]
    return pl.DataFrame(
        {
            "origin": schedule["origin"].gather(first),
            "destination": schedule["destination"].gather(last),
            "flights": pl.Series([" ".join(day.flight[leg] for leg in legs) for legs in passengers], dtype=pl.String),
            "passengers": pl.Series(list(passengers.values()), dtype=pl.Float64),
            "published_departure": clocks(day.local_departure(published)[first]),
            "plan_departure": clocks(day.local_departure(plan)[first]),
            "published_arrival": clocks(day.local_arrival(published)[last]),
            "plan_arrival": clocks(day.local_arrival(plan)[last]),
            "change": pl.Series(changes, dtype=pl.String),
        }
    )
