"""The rule check. It uses no solver and nothing of the models."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..case.clocks import clock_text
from ..network.day import Day
from ..network.plan import Plan
from ..network.stations import Stock, aircraft_needed, plan_events, starting_tails
from .book import Connection, Rules, Slot, SlotLimits, movements


class Fault(NamedTuple):
    rule: str
    text: str
    leg: int | None = None
    """The leg whose own time or type is at fault, whatever the others do."""


def broken_rules(day: Day, rules: Rules, plan: Plan) -> list[Fault]:
    checks = (_times, _types, _connections, _aircraft, _rotations, _airports)
    return [fault for check in checks for fault in check(day, rules, plan)]


def require_legal(day: Day, rules: Rules, plan: Plan) -> Plan:
    """The gate that every solved plan passes before anyone sees it."""
    if faults := broken_rules(day, rules, plan):
        raise RuntimeError(f"A solved plan breaks {len(faults)} rules, such as: {faults[0].text}")
    return plan


def _times(day: Day, rules: Rules, plan: Plan) -> Iterator[Fault]:
    schedule, published, shift = day.case.schedule, day.published, day.shift(plan)
    pinned = np.isin(np.arange(day.size), list(rules.pinned))
    tests = {
        "is not at an allowed shift": ~np.isin(shift, (0, *rules.shifts)) & ~pinned,
        "has its time locked": (shift != 0) & schedule["locked"].is_in(["time", "both"]).fill_null(False).to_numpy(),
        "moves earlier than its own limit": shift < schedule["earliest_shift"].to_numpy(),
        "moves later than its own limit": shift > schedule["latest_shift"].to_numpy(),
        "has another block time": (plan.block != published.block) & (not rules.new_block_times),
        "leaves outside the airport's hours": day.curfew_minutes(day.origin, plan.departure)
        > day.curfew_minutes(day.origin, published.departure),
        "lands outside the airport's hours": day.curfew_minutes(day.destination, plan.arrival)
        > day.curfew_minutes(day.destination, published.arrival),
    }
    for text, wrong in tests.items():
        yield from (Fault("Times", f"{day.name(leg)} {text}.", leg) for leg in np.flatnonzero(wrong).tolist())
    for leg, held in rules.pinned.items():
        if (shift[leg], plan.aircraft_type[leg]) != held:
            yield Fault("Times", f"{day.name(leg)} is not where it was locked.", leg)
    if rules.max_retimed is not None and (retimed := np.count_nonzero(shift)) > rules.max_retimed:
        yield Fault("Times", f"{retimed} legs are re-timed; the limit is {rules.max_retimed}.")


def _types(day: Day, rules: Rules, plan: Plan) -> Iterator[Fault]:
    published, locked = day.published, day.case.schedule["locked"].to_list()
    for leg in np.flatnonzero(plan.aircraft_type != published.aircraft_type).tolist():
        old, new = published.aircraft_type[leg], plan.aircraft_type[leg]
        flies = f"{day.name(leg)} flies a {day.types[new]}"
        if day.family[new] != day.family[old]:
            yield Fault("Types", f"{flies}, outside its family {day.family[old]}.", leg)
        elif locked[leg] in ("type", "both") or (day.family[old] not in rules.families and leg not in rules.pinned):
            yield Fault("Types", f"{flies}, but its type may not change.", leg)
        if plan.block[leg] > day.max_block[new]:
            yield Fault("Types", f"{flies}, which lacks the range.", leg)
    if rules.seats_needed is not None:
        seats = day.seats[plan.aircraft_type]
        for leg in np.flatnonzero(seats < rules.seats_needed - 1e-6).tolist():
            booked = rules.seats_needed[leg]
            yield Fault("Types", f"{day.name(leg)} has {seats[leg]} seats for {booked:.0f} booked.", leg)


def connection_time(plan: Plan, connection: Connection) -> int:
    return int(plan.departure[connection.second] - plan.arrival[connection.first])


def _connections(day: Day, rules: Rules, plan: Plan) -> Iterator[Fault]:
    for connection in rules.connections:
        if (gap := connection_time(plan, connection)) < connection.minutes:
            who = f"Crew {connection.pairing} has" if connection.pairing else "Booked passengers have"
            legs = f"from {day.name(connection.first)} to {day.name(connection.second)}"
            yield Fault("Connections", f"{who} {gap} minutes {legs}; {connection.minutes} are needed.")


def _aircraft(day: Day, rules: Rules, plan: Plan) -> Iterator[Fault]:
    events, tails = plan_events(day, plan), starting_tails(day, plan)
    for station in sorted(events.keys() | day.stock.keys()):
        stock, own = day.stock.get(station, Stock()), events.get(station, [])
        needed, change = aircraft_needed(own)
        airport, name = day.airports[station.airport], day.types[station.aircraft_type]
        if station.through >= 0:
            continue  # _rotations names the through flight
        if (used := max(needed, tails[station])) > stock.aircraft:
            yield Fault("Aircraft", f"{airport} must start with {used} {name}, and has {stock.aircraft}.")
        elif change != stock.change:
            ends = stock.aircraft + change
            yield Fault("Aircraft", f"{airport} ends the day with {ends} {name}, not {stock.aircraft + stock.change}.")
        elif not rules.new_block_times and aircraft_needed([*own, *stock.neighbors])[0] > stock.over_three_days:
            yield Fault("Aircraft", f"{airport} runs out of {name} overnight, between two published days.")


def _rotations(day: Day, rules: Rules, plan: Plan) -> Iterator[Fault]:
    ready, turns = day.ready(plan), set[tuple[int, int]]()
    yield from (
        Fault("Aircraft", f"{day.name(leg)} has no aircraft.") for leg, tail in enumerate(plan.tail) if not tail
    )
    for tail, route in plan.rotations().items():
        for first, second in pairwise(route):
            turns.add((first, second))
            if day.destination[first] != day.origin[second] or plan.aircraft_type[first] != plan.aircraft_type[second]:
                yield Fault("Aircraft", f"{tail} cannot fly {day.name(first)} and then {day.name(second)}.")
            elif (short := ready[first] - plan.departure[second]) > 0:
                yield Fault("Turns", f"{tail} is ready {short} minutes too late for {day.name(second)}.")
    for first, second in sorted(set(day.through.items()) - turns):
        yield Fault(
            "Aircraft", f"Through flight {day.flight[first]} changes aircraft at {day.airports[day.origin[second]]}."
        )


def slot_text(day: Day, slot: Slot, count: int) -> str:
    minutes = day.case.airports["interval"][slot.airport]
    return (
        f"{day.airports[slot.airport]} has {count} {slot.movement} in the {minutes} minutes "
        f"from {clock_text(slot.interval * minutes)}"
    )


def crowded_slots(day: Day, rules: Rules, plan: Plan) -> Iterator[Fault]:
    limit_of = SlotLimits(day, rules)
    for slot, count in sorted(movements(day, plan).items()):
        if (limit := limit_of(slot)) is not None and count > limit:
            yield Fault("Airport limits", f"{slot_text(day, slot, count)}; the limit is {limit}.")


def _airports(day: Day, rules: Rules, plan: Plan) -> Iterator[Fault]:
    # Block times are set before slots are coordinated; their result lists crowded slots as warnings.
    return iter(()) if rules.new_block_times else crowded_slots(day, rules, plan)
