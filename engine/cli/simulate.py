"""The `simulate` command."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from ..planning.result import replay_settings
from ..planning.simulate import settings_for_plan
from ..runs.store import Run
from . import options as o
from .solving import solve


def simulate(
    context: typer.Context,
    case: o.CasePath,
    out: o.Out,
    plan: Annotated[Path | None, typer.Option(help="A run's folder, to replay beside the published day.")] = None,
    history: o.History = None,
    time_limit: o.TimeLimit = 60,
    seed: o.Seed = 0,
) -> None:
    """Replay the published day, and a plan, over past days."""
    made = Run(plan or case)
    if made.exists and made.finished:
        settings = settings_for_plan(made.result())
    else:
        settings = replay_settings(made.settings if made.exists else None)
    solve(context, [o.open_with_history(case, history)], replace(settings, time_limit=time_limit, seed=seed), plan, out)
