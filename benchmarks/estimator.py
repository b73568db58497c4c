"""How close estimated markets come to real traffic.

python -m benchmarks.estimator CASE                      against the case's own markets
python -m benchmarks.estimator FILE --traffic FILE [--date DAY] [--carrier CODE]
python -m benchmarks.estimator --traffic FILE --carrier CODE   fares alone, which need no schedule
"""

import argparse
import datetime as dt
from pathlib import Path

import numpy as np
import polars as pl

from engine import ImportOptions, load_case
from engine.case.problems import Findings
from engine.case.reference import is_airport, kilometers
from engine.formats.traffic import read_traffic
from engine.intake.markets import estimate_markets
from engine.passengers.gravity import mean_fare

PAIR = ["origin", "destination"]


def by_pair(markets: pl.DataFrame) -> pl.DataFrame:
    passengers = pl.col("passengers")
    return markets.group_by(PAIR).agg(passengers.sum(), fare=(pl.col("fare") * passengers).sum() / passengers.sum())


def placed(pairs: pl.DataFrame) -> float:
    """The share of passengers in the right pair, with the estimate scaled to the same total."""
    real, estimate = (pairs[name].fill_null(0).to_numpy() for name in ("passengers", "passengers_estimate"))
    return float(np.minimum(real / real.sum(), estimate / estimate.sum()).sum())


def print_fares(pairs: pl.DataFrame) -> None:
    """Both figures weigh each pair by its real passengers."""
    pairs = pairs.drop_nulls(["fare", "fare_estimate"])
    passengers, real, estimate = (pairs[name].to_numpy() for name in ("passengers", "fare", "fare_estimate"))
    print(f"Fares are off by {passengers @ (estimate - real) / (passengers @ real):+.0%} on average")
    print(f"A pair's fare is off by {passengers @ abs(estimate - real) / (passengers @ real):.0%} either way")


def with_schedule(schedule: Path, options: ImportOptions) -> None:
    case = load_case(schedule, options)
    pairs = by_pair(case.markets).join(by_pair(estimate_markets(case)), PAIR, "full", suffix="_estimate", coalesce=True)
    connecting = pairs.join(case.schedule, PAIR, "anti")
    print(f"{placed(pairs):.0%} are in the right pair, and {placed(connecting):.0%} of those with no nonstop")
    real, estimate = (float(connecting[n].sum()) / float(pairs[n].sum()) for n in ("passengers", "passengers_estimate"))
    print(f"{estimate:.0%} have no nonstop, against {real:.0%} in the traffic")
    print_fares(pairs)


def fares_alone(traffic: Path, carrier: str | None) -> None:
    totals = read_traffic(traffic, {}, Findings()).totals
    totals = totals.filter(carrier=carrier) if carrier else totals
    km = [kilometers(*pair) if all(map(is_airport, pair)) else np.nan for pair in totals.select(PAIR).iter_rows()]
    fares = totals.with_columns(fare=pl.col("revenue") / pl.col("priced"), fare_estimate=mean_fare(np.array(km)))
    print_fares(fares.fill_nan(None))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("schedule", type=Path, nargs="?")
    parser.add_argument("--traffic", type=Path)
    parser.add_argument("--date", type=dt.date.fromisoformat)
    parser.add_argument("--carrier")
    given = parser.parse_args()
    if given.schedule:
        with_schedule(given.schedule, ImportOptions(given.date, given.carrier, traffic=given.traffic))
    elif given.traffic:
        fares_alone(given.traffic, given.carrier)
    else:
        parser.error("give a case, a traffic file, or both")
