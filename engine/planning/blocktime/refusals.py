"""Why an on-time level cannot be met, and which level can."""

import math

from ...case.problems import NoPlanError
from ...results.words import counted, listed, money
from ...solve.watch import Watch
from .lengths import LEAST_SECONDS, Blocks
from .levels import Levels
from .tables import below_level

NAMED = 3


def refusal(levels: Levels, on_time: float, blocks: Blocks, watch: Watch) -> NoPlanError:
    settings, currency = levels.settings, levels.day.case.currency
    if levels.within_budget(blocks):
        short = below_level(levels.lengths, blocks)
        obstacles = [
            f"{row['held_by']} ({row['flight']} lacks {counted(row['minutes_short'], 'minute')})"
            for row in short.iter_rows(named=True)
        ]
        reason = f"{counted(short.height, 'leg')} would stay below it. It is blocked by {listed(obstacles, NAMED)}"
        remedy = "a wider window may allow more"
    else:
        budget, cost = money(settings.budget or 0, currency), money(levels.block_cost(blocks.plan.block), currency)
        reason = f"It is blocked by the budget of {budget}, as block time would cost {cost}"
        remedy = "a larger budget allows more"
    verdict = "cannot be met" if blocks.proven else "was not reached in the time"
    return NoPlanError(
        f"An on-time level of {on_time:.0%} {verdict} within ±{settings.window} minutes. {reason}. "
        f"{_highest_level(levels, on_time, watch)}; {remedy}."
    )


def _highest_level(levels: Levels, refused: float, watch: Watch) -> str:
    watch = Watch(max(watch.left, LEAST_SECONDS), stop=watch.stop, threads=watch.threads)
    met, too_high = 0, math.ceil(round(refused * 100, 6))
    while too_high - met > 1 and watch.left:
        percent = (met + too_high) // 2
        if levels.allows(levels.lengths.blocks(percent / 100, watch)):
            met = percent
        else:
            too_high = percent
    if too_high - met > 1:
        return f"A level of {met}% can be met" if met else "Try a lower level"
    return f"The highest level that can be met is {met}%" if met else "No level can be met"
