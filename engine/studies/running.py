"""A study from settings to result."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict, replace
from pathlib import Path

from ..case.case import Case
from ..case.problems import InputError, NoPlanError
from ..network.day import day_of
from ..network.plan import Plan
from ..passengers.forecasts import FORECASTS
from ..passengers.sales import estimated_inputs
from ..planning.result import Result
from ..planning.settings import ReoptimizeSettings, StudySettings, one_of
from ..solve.watch import Watch
from .catalog import STUDIES
from .cluster import least_seconds, run_jobs
from .design import Job


def study(
    cases: Sequence[Case],
    settings: StudySettings,
    starts: Sequence[Plan] = (),
    watch: Watch | None = None,
    folder: Path | None = None,
) -> Result:
    """Runs finished before are taken from `folder`, and new ones kept there. `risk` tests the first of `starts`."""
    one_of("study", settings.study, STUDIES)
    if len({case.date for case in cases}) < len(cases) or len({case.currency for case in cases}) != 1:
        raise InputError(
            "The cases of a study are days of one airline. Give each its own date, and all the same currency."
        )
    watch, design = watch or Watch(settings.time_limit), STUDIES[settings.study]
    # The history is most of what would travel.
    light = [case if design.reads_history else case.without("history") for case in cases]
    jobs = design.jobs(light, settings)
    if starts and settings.study == "risk":
        jobs = _testing(starts[0], jobs, light[0])
    done = run_jobs(jobs, settings.scheduler, settings.run_seconds, watch, folder)
    needed = round(10 + sum(least_seconds(job) + 0.5 for job in jobs) / 1.5, -1)
    advice = f"Run it again to resume, or allow {needed:.0f} seconds or more."
    if jobs and not done:
        raise NoPlanError(f"No run of the study finished in the time. {advice}")
    finding = design.conclude(light, settings, done)
    estimated = [name for case in cases for name in case.estimated]
    if not jobs or isinstance(jobs[0].settings, ReoptimizeSettings):
        estimated += [name for case in cases for name in estimated_inputs(day_of(case))]
    complete = len(done) == len(jobs)
    basis = _basis(jobs)
    sentences = [finding.sentence, *_naming(basis, finding.sentence)]
    sentences += [] if complete else [f"Only {len(done)} of {len(jobs)} runs finished. {advice}"]
    summary = {
        "status": "complete" if complete else "incomplete",
        "study": settings.study,
        "title": design.title,
        "legs": cases[0].schedule.height,
        "runs": len(jobs),
        "finished_runs": len(done),
        "currency": cases[0].currency,
        "estimated": list(
            dict.fromkeys([*estimated, *(name for _, outcome in done for name in outcome.get("estimated", ()))])
        ),
        "charts": [asdict(chart) for chart in finding.charts],
        "seed": settings.seed,
        "seconds": round(watch.elapsed, 2),
        **basis,
        "headline": " ".join(sentences),
    }
    return Result(cases[0], settings, None, summary, finding.tables)


def _basis(jobs: Sequence[Job]) -> dict[str, str]:
    """The forecast and the passengers that the finding rests on, where its runs re-optimize."""
    if not jobs or not isinstance(jobs[0].settings, ReoptimizeSettings):
        return {}
    # Days without a demand table have another default than days with one.
    firsts = {job.case: job.labels["forecast"] for job in reversed(jobs)}
    return {"forecast": " and ".join(sorted(set(firsts.values()))), "passengers": jobs[0].settings.passengers}


def _naming(basis: dict[str, str], finding: str) -> Iterator[str]:
    if not basis:
        return
    for name in basis["forecast"].split(" and "):
        hindsight = ", which nobody knows in advance" if name == "perfect" else ""
        if hindsight or f"the {name} forecast" not in finding:
            yield f"Planned on the {name} forecast: {FORECASTS[name]}{hindsight}."
    if basis["passengers"] == "choice":
        yield "Passengers choose their trips."


def _testing(plan: Plan, jobs: list[Job], case: Case) -> list[Job]:
    """The first day's risk jobs, on a given plan in place of a solved one."""
    given = replace(jobs[0], task="given", extra={"plan": plan.to_lists()})
    return [given, *(replace(job, after=(given,)) for job in jobs[1:] if job.case is case)]
