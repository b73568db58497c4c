"""The other speed figures: `python -m benchmarks.scale [NAME...]`."""

import math
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

from engine import ReoptimizeSettings, load_case, sample_case, save_case, simulate
from engine.network.day import day_of
from engine.passengers.pricing import price
from engine.passengers.sales import PASSENGERS, sales_at
from engine.planning.reoptimize import rules_of
from engine.planning.whatif import WhatIf
from engine.rules.check import broken_rules
from engine.studies.catalog import STUDIES

from .measure import hubshift, read_json
from .networks import airline, write_bts


def timed(work: Callable[[], object]) -> float:
    began = time.monotonic()
    work()
    return time.monotonic() - began


def large(scratch: Path) -> str:
    save_case(airline(4000, 4), scratch / "case")
    lines = []
    for passengers in PASSENGERS:
        options = ("--passengers", passengers, "--change-cost", 0, "--time-limit", 30)
        run = hubshift("reoptimize", scratch / "case", *options, out=scratch / "out")
        summary, shown = read_json(scratch / "out" / "summary.json"), run.shown or math.inf
        lines.append(
            f"{summary['legs']:,} legs, {passengers}: gain {summary['gain']:,.0f}, first shown at {shown:.1f} s, "
            f"{run.seconds:.1f} s, {run.megabytes:,.0f} MB"
        )
    return "; ".join(lines)


def growth(scratch: Path) -> str:
    def read_check_price(passengers: str) -> None:
        sales = sales_at(day := day_of(load_case(scratch / "case")), 21, None, passengers)
        broken_rules(day, rules_of(sales, ReoptimizeSettings()), day.published)
        price(sales, day.published)

    lines = []
    for hubs in (1, 10):
        save_case(case := airline(1000 * hubs, hubs), scratch / "case")
        times = (f"{timed(partial(read_check_price, passengers)):.1f} s ({passengers})" for passengers in PASSENGERS)
        lines.append(f"{case.schedule.height:,} legs {', '.join(times)}")
    return f"read, check and price: {'; '.join(lines)}"


def bts(scratch: Path) -> str:
    date = write_bts(file := scratch / "bts.csv", 1_000_000)
    run = hubshift("import", file, "--date", date, out=scratch / "case")
    return f"1,000,000 rows ({file.stat().st_size >> 20} MB): {run.seconds:.1f} s, {run.megabytes:,.0f} MB"


def replay(scratch: Path) -> str:
    case = airline(1030, 1, history=True)
    return (
        f"{case.history['date'].n_unique()} days of {case.schedule.height:,} legs with "
        f"passengers: {timed(lambda: simulate(case)):.1f} s"
    )


def whatif(scratch: Path) -> str:
    day = day_of(sample_case("single-hub", history=False))
    desk = WhatIf(sales_at(day, 21), ReoptimizeSettings())
    return (
        f"move one of {day.size:,} legs, price and check: "
        f"{max(timed(partial(desk.move, day.published, leg, 10)) for leg in range(5)):.1f} s"
    )


def blocktime(scratch: Path) -> str:
    save_case(airline(1500, 2, history=True), scratch / "case")
    lines = []
    for made in (0.6, 0.8):
        levels = ("--on-time", 0.75, "--connections", made, "--window", 60)
        run = hubshift("blocktime", scratch / "case", *levels, out=scratch / "out")
        summary = read_json(scratch / "out" / "summary.json")
        gap = "unknown" if summary["gap"] is None else f"{summary['gap']:.2%}"
        lines.append(
            f"{summary['legs']:,} legs at 0.75 and {made}: gap {gap}, {run.seconds:.0f} s, {run.megabytes:,.0f} MB"
        )
    return "; ".join(lines)


def studies(scratch: Path) -> str:
    save_case(sample_case("workshop"), scratch / "case")
    lines = []
    for kind in STUDIES:
        run = hubshift("study", scratch / "case", kind, out=scratch / kind)
        lines.append(f"{kind} {run.seconds:.0f} s ({read_json(scratch / kind / 'summary.json')['status']})")
    return ", ".join(lines)


BENCHMARKS = {work.__name__: work for work in (growth, bts, replay, whatif, blocktime, studies, large)}

if __name__ == "__main__":
    for name in sys.argv[1:] or BENCHMARKS:
        with tempfile.TemporaryDirectory() as folder:
            print(f"{name}: {BENCHMARKS[name](Path(folder))}", flush=True)
