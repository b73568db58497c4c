"""What the solving commands share: show progress, stop on Ctrl-C, and write the run."""

import signal
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import typer
from rich.console import Console
from rich.text import Text

from ..case.case import Case
from ..network.day import day_of
from ..planning import settings as asks
from ..report.notes import caveats, progress_text, quality
from ..runs.executing import execute
from ..runs.store import Run
from ..solve.watch import Watch


def solve(
    context: typer.Context, cases: Sequence[Case], settings: asks.Settings, start: Path | None, out: Path
) -> None:
    starts = [Run(start).plan_on(day_of(cases[0]))] if start else []
    watch = Watch(settings.time_limit, context.obj)
    if warnings := len(cases[0].warnings):
        print(f"The case has {warnings} warning{'s' * (warnings > 1)}; hubshift check lists them.", file=sys.stderr)
    with Run.replacing(out), _stop_on_interrupt(watch), Console(stderr=True).status("Preparing") as status:
        run = Run.create(out, cases, settings, starts)
        result = execute(
            run,
            cases,
            settings,
            starts,
            watch,
            lambda news: status.update(Text(progress_text(news, settings, cases[0].currency))),
        )
    print(*filter(None, [result.headline, quality(result), *caveats(result), f"Wrote {out}"]), sep="\n")


@contextmanager
def _stop_on_interrupt(watch: Watch) -> Iterator[None]:
    """Ctrl-C stops the search and keeps the best plan."""
    numbers = (signal.SIGINT, signal.SIGTERM) if threading.current_thread() is threading.main_thread() else ()
    before = {number: signal.signal(number, lambda *_: watch.stop.set()) for number in numbers}
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
