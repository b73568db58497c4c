"""The legal plan nearest to a given one: a start for the search where the published day is not legal."""

from ..models.limits import Impossible, hub_peak
from ..models.schedule import ScheduleModel
from ..network.day import Day
from ..network.plan import Plan
from ..rules.book import Rules
from ..solve.highs import solve_mip
from ..solve.watch import Watch
from .tails import with_legal_tails


def nearest_plan(day: Day, rules: Rules, like: Plan, watch: Watch) -> tuple[Plan | None, bool]:
    """The plan, if one was found; and if not, whether it is proven that none exists."""
    plan, proven = nearest_times_and_types(day, rules, like, watch)
    return plan and with_legal_tails(day, rules, plan), proven


def nearest_times_and_types(day: Day, rules: Rules, like: Plan, watch: Watch) -> tuple[Plan | None, bool]:
    """As `nearest_plan`, with the tails still to be assigned."""
    try:
        model = ScheduleModel(day, rules)
    except Impossible:
        return None, True
    matrix = model.compile(model.per_copy(-1.0 * model.changes_from(like)))
    outcome = watch.run(lambda: solve_mip(matrix, watch.keeping(0.2), mip_rel_gap=0.25))
    if outcome is None or outcome.x is None:
        return None, bool(outcome and outcome.proven)
    return model.plan(outcome.x), False


def lowest_peak(day: Day, rules: Rules, hubs: list[int], watch: Watch) -> tuple[int, bool] | None:
    """The lowest limit found for the hubs, and whether it is proven lowest."""
    model = ScheduleModel(day, rules)
    matrix = model.compile([(-1, hub_peak(model.model, day, hubs, model.choices))])
    start = model.vector(day.published)
    start[matrix.columns["peak"]] = (matrix.by_row @ start - matrix.row_upper)[matrix.rows["under_peak"]].max()
    outcome = watch.run(lambda: solve_mip(matrix, watch.keeping(0.3), start))
    return None if outcome is None or outcome.x is None else (round(-matrix.objective(outcome.x)), outcome.proven)
