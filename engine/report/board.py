"""What the board draws, as plain data: the aircraft, the legs, the score, and the selected leg's figures."""

from typing import Any

import numpy as np

from ..case.clocks import clock_text
from ..planning.whatif.desk import Desk
from ..planning.whatif.leeway import REACH, STEP, Leeway
from ..planning.whatif.trials import Trial
from ..results.earnings import leg_profit
from ..results.transfers import connecting_passengers
from ..results.words import counted, money
from ..rules.times import time_locked
from ..rules.types import type_locked
from .figures.network import main_clock

MARGIN = 120
"""Minutes of empty chart before the first leg and after the last, to drag into."""
ODD_SHARE = 0.07
"""The first view suits all legs but so many: those that fly at night, and the shortest hops."""


def board_view(desk: Desk, selected: int | None) -> dict[str, Any]:
    """Times are minutes on the busiest airport's clock. A leg's `row` is its place among the `aircraft`."""
    day, now = desk.day, desk.now
    airport, offset = main_clock(day)
    leaves = np.append(now.plan.departure, day.published.departure) + offset
    lands = np.append(now.plan.arrival, day.published.arrival) + offset
    return {
        "clockName": f"Time at {airport}",
        "start": int(leaves.min() - MARGIN) // 60 * 60,
        "end": int(lands.max() + MARGIN) // 60 * 60,
        "morning": int(np.quantile(leaves, ODD_SHARE)) - 45,
        "shortBlock": float(np.quantile(day.published.block, ODD_SHARE)),
        "step": STEP,
        "reach": REACH,
        "aircraft": [
            {"tail": tail, "type": day.types[kind], "about": f"{day.types[kind]}, {day.seats[kind]} seats"}
            for tail, kind in desk.aircraft.items()
        ],
        "legs": _legs(desk, offset),
        "faults": [{"text": fault.text, "legs": list(map(int, fault.legs))} for fault in desk.faults],
        "details": None if selected is None else _details(desk, selected),
        **_score(desk),
    }


def _legs(desk: Desk, offset: int) -> list[dict[str, Any]]:
    day, now, plan = desk.day, desk.now, desk.now.plan
    rows, each = {tail: row for row, tail in enumerate(desk.aircraft)}, np.arange(day.size)
    broken = np.isin(each, [leg for fault in desk.faults for leg in fault.legs])
    changed = day.changed(plan) | (np.array(plan.tail) != np.array(day.published.tail))
    columns = {
        "flight": day.flight,
        "airports": [f"{origin}-{to}" for origin, to in day.case.schedule.select("origin", "destination").iter_rows()],
        "times": _local_times(now),
        "row": [rows[tail] for tail in plan.tail],
        "departure": (plan.departure + offset).tolist(),
        "published": (day.published.departure + offset).tolist(),
        "block": plan.block.tolist(),
        "load": np.round(100 * now.accounts.load / day.seats[plan.aircraft_type].clip(1)).astype(int).tolist(),
        "look": np.select([broken, changed], ["broken", "changed"], "published").tolist(),
        "locked": np.isin(each, list(now.rules.pinned)).tolist(),
    }
    return [dict(zip(columns, values, strict=True)) for values in zip(*columns.values(), strict=True)]


def _local_times(trial: Trial) -> list[str]:
    day = trial.accounts.sales.day
    times = zip(day.local_departure(trial.plan).tolist(), day.local_arrival(trial.plan).tolist(), strict=True)
    return [f"{clock_text(leaves)} to {clock_text(lands)} local" for leaves, lands in times]


def _score(desk: Desk) -> dict[str, Any]:
    currency, faults = desk.day.case.currency, desk.now.faults
    trials = [step.trial for step in desk.steps]
    gains = [money(gain, currency, signed=True) for gain in np.diff([trial.gain for trial in trials])]
    return {
        "gain": money(desk.now.gain, currency, signed=True),
        "lastGain": f"last step {gains[-1]}" if gains else "over the published day",
        "verdict": counted(len(faults), "broken rule") if faults else "No rule is broken",
        "steps": [{"what": trial.what, "gain": gain} for trial, gain in zip(trials[1:], gains, strict=True)],
        "canRedo": bool(desk.undone),
    }


def _details(desk: Desk, leg: int) -> dict[str, Any]:
    now = desk.now
    leeway = Leeway(desk.day, now.rules, now.plan)
    takers = set() if leg in now.rules.pinned else set(leeway.swaps(leg))
    return {
        "leg": leg,
        "facts": list(_facts(now, leg).items()),
        "moves": leeway.moves(leg),
        "swaps": [row for row, tail in enumerate(desk.aircraft) if tail in takers],
        **_connections(now, leg),
    }


def _facts(trial: Trial, leg: int) -> dict[str, str]:
    day, plan = trial.accounts.sales.day, trial.plan
    figures, published = leg_profit(trial.accounts).row(leg, named=True), day.published
    facts = {"Flies": _local_times(trial)[leg], "Aircraft": f"{plan.tail[leg]}, {figures['aircraft_type']}"}
    if day.changed(plan)[leg] or plan.tail[leg] != published.tail[leg]:
        leaves = clock_text(day.local_departure(published)[leg])
        facts["Published"] = f"{leaves}, {published.tail[leg]}, {day.types[published.aircraft_type[leg]]}"
    if locks := [name for name, locked in (("time", time_locked), ("type", type_locked)) if locked(day)[leg]]:
        facts["Case locks"] = f"Its {' and '.join(locks)}"
    return facts | {
        "Booked": f"{figures['booked']:,.0f}",
        "Expected": f"{figures['passengers']:,.0f} on {figures['seats']} seats ({figures['load_share']:.0%})",
        "Spill": counted(figures["spill"], "passenger"),
        "Profit": money(figures["profit"], day.case.currency),
    }


def _connections(trial: Trial, leg: int) -> dict[str, list[dict[str, Any]]]:
    """The legs whose passengers or crew this one takes on or hands over, the tightest first."""
    day, plan = trial.accounts.sales.day, trial.plan
    who = {
        pair: [f"{count:.0f} pax"]
        for pair, count in connecting_passengers(trial.accounts).items()
        if leg in pair and round(count)
    }
    needed: dict[tuple[int, ...], int] = {}
    for first, second, minutes, pairing in trial.rules.connections:
        if leg in (first, second):
            needed[first, second] = max(minutes, needed.get((first, second), minutes))
            who.setdefault((first, second), []).extend(["crew"] if pairing else [])
    found: dict[str, list[dict[str, Any]]] = {"inbound": [], "outbound": []}
    for gap, (first, second) in sorted((int(plan.departure[b] - plan.arrival[a]), (a, b)) for a, b in who):
        side, other = ("outbound", second) if first == leg else ("inbound", first)
        found[side].append(
            {
                "leg": other,
                "name": day.name(other),
                "about": ", ".join([f"{gap} min", *who[first, second]]),
                "broken": gap < needed.get((first, second), gap),
            }
        )
    return found
