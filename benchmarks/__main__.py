"""Re-optimization against the baseline: `python -m benchmarks [CASE...]`."""

import tempfile
from pathlib import Path
from statistics import mean
from typing import Annotated

import polars as pl
import typer

from .measure import ROOT, hubshift, measure, read_json

MARKS = (10, 30, 60)


def one_run(case: Path, seconds: float, seed: int, options: list[object], out: Path) -> dict[str, float | None]:
    measured = hubshift(
        "reoptimize", case, "--dbd", 21, "--change-cost", 0, "--time-limit", seconds, "--seed", seed, *options, out=out
    )
    search, summary = pl.read_csv(out / "search.csv"), read_json(out / "summary.json")
    gains = {
        f"gain {mark} s": max(search.filter(pl.col("seconds") <= mark)["gain"], default=0.0)
        for mark in MARKS
        if mark < seconds
    }
    return gains | {
        f"gain {seconds:g} s": summary["gain"],
        "bound": summary["gain_bound"],
        "built s": search["seconds"][0] if search.height else None,
        "first shown s": measured.shown,
        "wall s": measured.seconds,
        "peak MB": measured.megabytes,
    }


def show(label: str, figures: dict[str, float | None]) -> None:
    cells = (
        f"{name} {'-' if value is None else format(value, ',.1f' if value < 400 else ',.0f')}"
        for name, value in figures.items()
    )
    print(f"  {label:<9}", " | ".join(cells), flush=True)


def main(
    cases: Annotated[list[Path] | None, typer.Argument(help="Case folders. Default: the samples.")] = None,
    seconds: float = 60,
    seeds: int = 3,
    max_retimed: int | None = None,
    baseline: bool = True,
    bound: Annotated[bool, typer.Option(help="Work out the bound afterwards where no run had one.")] = True,
    keep: Annotated[Path | None, typer.Option(help="Keep the runs in this folder.")] = None,
) -> None:
    """Gains at 10, 30 and 60 s of the whole command's wall time, with --dbd 21 --change-cost 0."""
    limit = [] if max_retimed is None else [max_retimed]
    with tempfile.TemporaryDirectory() as scratch:
        for case in [path.resolve() for path in cases or sorted((ROOT / "sample_data").iterdir())]:
            print(case.name, flush=True)
            folders = [(keep or Path(scratch)).resolve() / f"{case.name}-{seed}" for seed in range(seeds)]
            runs = []
            for seed, out in enumerate(folders):
                runs.append(one_run(case, seconds, seed, [f"--max-retimed={n}" for n in limit], out))
                show(f"seed {seed}", runs[-1])
            known = {name: [value for run in runs if (value := run[name]) is not None] for name in runs[0]}
            show("mean", {name: mean(values) if values else None for name, values in known.items()})
            if bound and not known["bound"]:
                took = measure("-m", "engine", "bound", folders[0]).seconds
                show("bound", {"bound": read_json(folders[0] / "summary.json")["gain_bound"], "wall s": took})
            if baseline:
                whole = measure("-m", "benchmarks.baseline", case, seconds, *limit)
                show("baseline", {f"gain {seconds:g} s": float(whole.output.split()[-1]), "peak MB": whole.megabytes})


if __name__ == "__main__":
    typer.run(main)
