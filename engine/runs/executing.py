"""Carrying out a run: solve, save the best plan on the way, and save the result."""

import threading
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from ..case.case import Case
from ..formats.files import StorageError
from ..network.day import day_of
from ..network.plan import Plan
from ..planning.questions import ANSWERS
from ..planning.result import Result
from ..planning.settings import Settings, StudySettings
from ..solve.watch import Watch
from .store import Run, write_json

TICK = 0.25
FIRST_TICK, FIRST_SECONDS = 0.05, 10
"""In the first seconds, until there is a gain to show: someone is watching for it."""
SAVE_EVERY, MOST_FOR_SAVING = 2.0, 0.1
"""Seconds between saved plans; more where their tails would take over this share of a core."""
Progress = dict[str, Any]


class Recorder:
    """Takes the solvers' reports, and writes them out from a thread of its own so that they never wait."""

    def __init__(self, run: Run, case: Case, watch: Watch, show: Callable[[Progress], None]) -> None:
        self._run, self._case, self._watch, self._show = run, case, watch, show
        self._latest: Progress = {"stage": "Preparing"}
        self._shown: Progress = {}
        self._done, self._thread = threading.Event(), threading.Thread(target=self._record)
        self._failure: BaseException | None = None

    def report(self, news: Progress) -> None:
        self._latest = self._latest | news

    def __enter__(self) -> "Recorder":
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._done.set()
        self._thread.join()
        if self._failure:
            raise self._failure

    def _tick(self) -> float:
        return TICK if self._shown.get("value") or self._watch.elapsed > FIRST_SECONDS else FIRST_TICK

    def _record(self) -> None:
        tried, due, trace = None, 0.0, []
        try:
            while not self._done.wait(self._tick()):
                news, now = dict(self._latest), self._watch.elapsed
                plan = news.pop("plan", None)
                # A figure is shown only once its plan has passed the rule check and is on disk.
                if plan is not tried and (now >= due or not self._shown.get("value")):
                    tried = plan
                    if legal := plan():  # None if it has no legal tails yet
                        self._run.save_plan(day_of(self._case), legal)
                        self._shown = news
                        trace.append([round(now, 1), news["value"]])
                    due = now + max(SAVE_EVERY, (self._watch.elapsed - now) / MOST_FOR_SAVING)
                progress = (self._shown if plan else news) | {"stage": news["stage"], "seconds": now, "trace": trace}
                write_json(self._run.folder / "progress.json", progress)
                self._show(progress)
        except (StorageError, RuntimeError) as error:
            self._failure = error
            self._watch.stop.set()


def execute(
    run: Run,
    cases: Sequence[Case],
    settings: Settings,
    starts: Sequence[Plan],
    watch: Watch,
    show: Callable[[Progress], None] = lambda _: None,
) -> Result:
    with Recorder(run, cases[0], watch, show) as recorder:
        reporting = replace(watch, report=recorder.report)
        if isinstance(settings, StudySettings):
            from ..studies.running import study  # Dask is slow to import

            result = study(cases, settings, starts, reporting, run.folder / "finished")
        else:
            result = ANSWERS[settings.kind](
                cases[0], settings, starts, reporting.keeping(min(0.6, 0.03 * watch.seconds))
            )
    result = replace(result, summary=result.summary | {"seconds": round(watch.elapsed, 2)})
    run.save_result(result)
    (run.folder / "progress.json").unlink(missing_ok=True)
    return result
