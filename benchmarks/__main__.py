"""Re-optimization, by the whole command's time limit: `python -m benchmarks [CASE...]`."""

import tempfile
from itertools import product
from pathlib import Path
from statistics import mean
from typing import Annotated

import polars as pl
import typer

from engine import save_case

from .measure import ROOT, hubshift, measure, read_json
from .networks import airline

GENERATED = ((600, 1), (1200, 2), (1500, 3))
"""Legs and hubs of the generated networks."""
Figures = dict[str, float | None]


def one_run(case: Path, options: list[object], out: Path) -> Figures:
    measured = hubshift("reoptimize", case, "--dbd", 21, "--change-cost", 0, *options, out=out)
    search, summary = pl.read_csv(out / "search.csv"), read_json(out / "summary.json")
    return {
        "gain": summary["gain"],
        "mix": summary["mix_gain"],
        "choice": summary["choice_gain"],
        "bound": summary["gain_bound"],
        "built s": search["seconds"][0] if search.height else None,
        "first shown s": measured.shown,
        "wall s": measured.seconds,
        "peak MB": measured.megabytes,
    }


def over_seeds(case: Path, options: list[object], seeds: int, folder: Path) -> None:
    runs = []
    for seed in range(seeds):
        runs.append(one_run(case, [*options, "--seed", seed], folder / str(seed)))
        show(f"seed {seed}", runs[-1])
    known = {name: [value for run in runs if (value := run[name]) is not None] for name in runs[0]}
    show("mean", {name: mean(values) if values else None for name, values in known.items()})


def show_bound(run: Path) -> None:
    took, summary = measure("-m", "engine", "bound", run).seconds, read_json(run / "summary.json")
    gap = summary["gain_bound"] and 100 * (1 - summary["gain"] / summary["gain_bound"])
    show("bound", {"bound": summary["gain_bound"], "gap % of seed 0": gap, "wall s": took})


def generated_cases(folder: Path) -> list[Path]:
    paths = [folder / f"generated-{legs}-{hubs}" for legs, hubs in GENERATED]
    for path, (legs, hubs) in zip(paths, GENERATED, strict=True):
        save_case(airline(legs, hubs), path)
    return paths


def show(label: str, figures: Figures) -> None:
    cells = (
        f"{name} {'-' if value is None else format(value, ',.1f' if value < 400 else ',.0f')}"
        for name, value in figures.items()
    )
    print(f"  {label:<9}", " | ".join(cells), flush=True)


def main(
    cases: Annotated[list[Path] | None, typer.Argument(help="Case folders. Default: the samples.")] = None,
    seconds: Annotated[list[float] | None, typer.Option(help="A time limit. Repeatable. Default: 10 and 60.")] = None,
    seeds: int = 3,
    passengers: Annotated[list[str] | None, typer.Option(help="mix or choice. Repeatable. Default: both.")] = None,
    generated: Annotated[bool, typer.Option(help="Add generated networks with one, two and three hubs.")] = False,
    max_retimed: int | None = None,
    baseline: Annotated[bool, typer.Option(help="Also hand the mix model whole to HiGHS.")] = True,
    bound: Annotated[bool, typer.Option(help="Also work out the mix model's bound.")] = True,
    keep: Annotated[Path | None, typer.Option(help="Keep the runs in this folder.")] = None,
) -> None:
    """Runs `reoptimize --dbd 21 --change-cost 0` for each case, passenger model, time limit and seed."""
    limits, models = sorted(seconds or [10, 60]), passengers or ["mix", "choice"]
    retimed = [] if max_retimed is None else [max_retimed]
    with tempfile.TemporaryDirectory() as scratch:
        chosen = [*(cases or []), *(generated_cases(Path(scratch)) if generated else [])]
        for case in [path.resolve() for path in chosen or sorted((ROOT / "sample_data").iterdir())]:
            runs = (keep or Path(scratch)).resolve() / f"{case.name}-runs"
            for model, limit in product(models, limits):
                print(f"{case.name}, {model}, {limit:g} s", flush=True)
                options = ["--passengers", model, "--time-limit", limit, *(f"--max-retimed={n}" for n in retimed)]
                over_seeds(case, options, seeds, runs / f"{model}-{limit:g}")
            if "mix" in models and (bound or baseline):
                print(f"{case.name}, mix", flush=True)
            if "mix" in models and bound:
                show_bound(runs / f"mix-{limits[-1]:g}" / "0")
            if "mix" in models and baseline:
                whole = measure("-m", "benchmarks.baseline", case, limits[-1], *retimed)
                show("baseline", {"gain": float(whole.output.split()[-1]), "peak MB": whole.megabytes})


if __name__ == "__main__":
    typer.run(main)
