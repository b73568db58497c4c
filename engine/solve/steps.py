"""Solving the small problem of one step: thoroughly, or guided by its LP."""

import numpy as np

from ..case.arrays import Floats
from . import highs
from .matrix import Matrix
from .parts import part_of
from .watch import Watch

NO_PROBING = sum(1 << rule for rule in (10, 14, 15, 16, 20))
"""HiGHS's presolve rules that cost more than they save here: probing and its slow kin."""
# Most steps are solved at the root node, so whatever prepares for a long tree search is waste.
QUICK = {
    "mip_allow_restart": False,
    "mip_detect_symmetry": False,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_find_analytic_centre": False,
    "mip_pscost_minreliable": 0,
    "mip_allow_cut_separation_at_nodes": False,
    "presolve_rule_off": NO_PROBING,
}
NO_SUBPROBLEMS = {"mip_heuristic_run_rins": False, "mip_heuristic_run_rens": False}
SAME = 1e-5
ROUNDING_SHARE = 0.25
"""The MIP after the LP gets this share of a step's time, or as long as the LP took. It finds most in its first half."""
NEARLY_PAYS = 0.6
"""A continuous column stays free if moving it loses less than this share of its own value, at the LP's prices."""


def thoroughly(matrix: Matrix, x: Floats, negligible: float, watch: Watch) -> Floats:
    """The best solution found from x. It may miss a `negligible` gain."""
    found = highs.solve_mip(matrix, watch, x, mip_abs_gap=negligible, **QUICK).x
    return x if found is None else found


def guided(matrix: Matrix, x: Floats, negligible: float, watch: Watch) -> tuple[Floats, float]:
    """A solution that keeps what x and the LP agree on; and the most that another could gain beyond it.

    This is several times quicker than `thoroughly`, where HiGHS spends most of its time on cuts, and nearly as good.
    """
    allowed = watch.left
    solver = highs.load(matrix, relaxed=True, presolve_rule_off=NO_PROBING, time_limit=watch.left + 1e-3)
    solver.run()
    if not highs.solved(solver):
        return x, 0.0
    relaxed = highs.values(solver)
    if (abs(relaxed - relaxed.round())[matrix.integer] < SAME).all():
        return np.where(matrix.integer, relaxed.round(), relaxed), 0.0
    loss = abs(np.array(solver.getSolution().col_dual))
    nearly_pays = ~matrix.integer & (loss < NEARLY_PAYS * abs(matrix.value))
    part, columns = part_of(matrix, x, (abs(relaxed - x) > SAME) | nearly_pays)
    rounding = watch.within(max(allowed - watch.left, ROUNDING_SHARE * allowed))
    outcome = highs.solve_mip(part, rounding, x[columns], mip_abs_gap=negligible, **QUICK, **NO_SUBPROBLEMS)
    found = x.copy()
    if outcome.x is not None:
        found[columns] = outcome.x
    return found, matrix.objective(relaxed) - matrix.objective(found)
