"""The legal plan nearest to a given one: a start for the search where the published day is not legal."""

from ..models.limits import Impossible
from ..models.schedule import ScheduleModel
from ..network.day import Day
from ..network.plan import Plan
from ..rules.book import Rules
from ..solve.highs import solve_mip
from ..solve.watch import Watch
from .tails import with_legal_tails


def nearest_plan(day: Day, rules: Rules, like: Plan, watch: Watch) -> tuple[Plan | None, bool]:
    """The plan, if one was found; and if not, whether it is proven that none exists."""
    try:
        model = ScheduleModel(day, rules)
    except Impossible:
        return None, True
    matrix = model.compile([model.per_copy(-1.0 * model.changes_from(like))])
    outcome = watch.run(lambda: solve_mip(matrix, watch.keeping(0.2), mip_rel_gap=0.25))
    if outcome is None or outcome.x is None:
        return None, bool(outcome and outcome.proven)
    return with_legal_tails(day, rules, model.plan(outcome.x)), False
