"""The trade-off: cost, savings and net at each limit, from today's peak down to the lowest."""

from collections.abc import Mapping, Sequence

import numpy as np
import polars as pl

from ...network.plan import Plan
from .candidates import Candidates
from .savings import GATES, TEAMS

MOST_POINTS = 5
COLUMNS = {
    "limit": int, "peak": int, "gain": float, "limit_cost": float, "savings": float, "net": float,
    "net_against_published": float, "gates": int, "ground_teams": int, "legs_changed": int,
}  # fmt: skip


def limits_between(lowest: int, today: int) -> list[int]:
    """Tightest first, and closer together there, since that is where the cost rises."""
    spread = np.geomspace(lowest, today, MOST_POINTS + 1) if today - lowest > MOST_POINTS else range(lowest, today)
    return sorted({lowest, *(round(limit) for limit in spread if round(limit) < today)})


def curve_tables(candidates: Candidates, limits: Sequence[int]) -> dict[str, pl.DataFrame]:
    """`curve` has the figures of each point and `plans` its plan. The point without a limit comes first."""
    rows, plans = [], {}
    for limit in (None, *sorted(limits, reverse=True)):
        chosen = candidates.within(limit)
        rows.append(
            {
                "limit": limit,
                "peak": chosen.peak,
                "gain": chosen.profit - candidates.published.profit,
                **candidates.compared(chosen).figures(),
                "gates": chosen.needs[GATES],
                "ground_teams": chosen.needs[TEAMS],
                "legs_changed": int(candidates.question.day.changed(chosen.plan).sum()),
            }
        )
        plans[limit] = (chosen if limit else candidates.before_savings).plan
    return {"curve": pl.DataFrame(rows, COLUMNS), "plans": plans_table(plans)}


def best_limit(curve: pl.DataFrame) -> int:
    """The tightest limit with the best net. Where nothing is priced, the lowest."""
    return curve.drop_nulls("limit").sort("net", "limit", descending=[True, False])["limit"][0]


def plans_table(plans: Mapping[int | None, Plan]) -> pl.DataFrame:
    tables = (
        pl.DataFrame(plan.to_lists()).with_columns(limit=pl.lit(limit, pl.Int64)) for limit, plan in plans.items()
    )
    return pl.concat(tables)


def plans_by_limit(plans: pl.DataFrame) -> dict[int | None, Plan]:
    points = plans.group_by("limit", maintain_order=True)
    return {limit: Plan.from_lists(rows.to_dict(as_series=False)) for (limit,), rows in points}


def point_name(limit: int | None) -> str:
    return "No new limit" if limit is None else f"Limit {limit}"
