"""The baseline: the same model handed whole to HiGHS, started from the published day. Prints the gain."""

import os
import sys

from engine.intake.loading import load_case
from engine.models.profit import ProfitModel
from engine.network.day import day_of
from engine.passengers.sales import sales_at
from engine.planning.reoptimize import rules_of
from engine.planning.settings import ReoptimizeSettings
from engine.solve.highs import solve_mip
from engine.solve.watch import Watch


def whole_model_gain(case: str, seconds: float, max_retimed: int | None) -> float:
    watch, sales = Watch(seconds), sales_at(day_of(load_case(case)), 21)
    rules = rules_of(sales, ReoptimizeSettings(max_retimed=max_retimed))
    model = ProfitModel(sales.day, rules, sales.to_come, sales.booked, 0)
    start = model.recourse().complete(model.vector(sales.day.published))
    assert start
    # HiGHS may overrun; it gets a tenth more to hand over what it has.
    outcome = watch.run(lambda: solve_mip(model.matrix, watch, start.x), grace=seconds / 10)
    return model.matrix.objective(outcome.x) - start.objective if outcome and outcome.x is not None else 0.0


if __name__ == "__main__":
    print(whole_model_gain(sys.argv[1], float(sys.argv[2]), int(sys.argv[3]) if sys.argv[3:] else None), flush=True)
    os._exit(0)
