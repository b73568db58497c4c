"""No extra aircraft, each where it must be, and every turn long enough."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from ..network.day import Day
from ..network.plan import Plan
from ..network.stations import Stock, aircraft_needed, plan_events, starting_tails
from .book import Rules
from .fault import Fault

AIRCRAFT, TURNS = "Aircraft", "Turns"


def check_aircraft(day: Day, rules: Rules, plan: Plan, excused: Plan | None) -> Iterator[Fault]:
    yield from _counts(day, plan)
    yield from _rotations(day, plan)


def _counts(day: Day, plan: Plan) -> Iterator[Fault]:
    events, tails = plan_events(day, plan), starting_tails(day, plan)
    for station in sorted(events.keys() | day.stock.keys()):
        if station.through >= 0:
            continue  # _rotations names the through flight
        stock, own = day.stock.get(station, Stock()), events.get(station, [])
        (needed, change), between_days = aircraft_needed(own), False
        airport, name = day.airports[station.airport], day.types[station.aircraft_type]
        if (used := max(needed, tails[station])) > stock.aircraft:
            text = f"{airport} must start with {used} {name}, and has {stock.aircraft}."
        elif change != stock.change:
            text = f"{airport} ends the day with {stock.aircraft + change} {name}, not {stock.aircraft + stock.change}."
        elif tuple(own) != stock.events and aircraft_needed([*own, *stock.neighbors])[0] > stock.over_three_days:
            text, between_days = f"{airport} runs out of {name} overnight, between two published days.", True
        else:
            continue
        # The legs to look at are those that have come, gone or moved.
        legs = sorted({event.item for event in set(own) ^ set(stock.events)})
        yield Fault(AIRCRAFT, text, tuple(legs), between_days=between_days)


def _rotations(day: Day, plan: Plan) -> Iterator[Fault]:
    for leg, tail in enumerate(plan.tail):
        if not tail:
            yield Fault(AIRCRAFT, f"{day.name(leg)} has no aircraft.", (leg,))
    turns = plan.turns()
    first, second = np.array(turns, dtype=int).reshape(-1, 2).T
    apart = day.destination[first] != day.origin[second]
    for n in np.flatnonzero(apart | (plan.aircraft_type[first] != plan.aircraft_type[second])):
        inbound, outbound = turns[n]
        text = f"{plan.tail[inbound]} cannot fly {day.name(inbound)} and then {day.name(outbound)}."
        yield Fault(AIRCRAFT, text, turns[n])
    for inbound, outbound in sorted(set(day.through.items()) - set(turns)):
        text = f"Through flight {day.flight[inbound]} changes aircraft at {day.airports[day.origin[outbound]]}."
        yield Fault(AIRCRAFT, text, (inbound, outbound))


def check_turns(day: Day, rules: Rules, plan: Plan, excused: Plan | None) -> Iterator[Fault]:
    ready = (day.ready(plan) if excused else plan.arrival + day.min_turn[plan.aircraft_type]).tolist()
    leaves = plan.departure.tolist()
    for tail, route in plan.rotations().items():
        for first, second in pairwise(route):
            if (short := ready[first] - leaves[second]) > 0 and day.destination[first] == day.origin[second]:
                yield Fault(TURNS, f"{tail} is ready {short} minutes too late for {day.name(second)}.", (first, second))
