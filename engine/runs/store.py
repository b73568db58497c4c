"""A run on disk: its inputs, its best plan so far, and its result. Every file is written atomically.

run.json        format version, kind, settings, name and notes
case/           the case as it was (further cases of a study in case-2/ and so on)
schedule.csv    the best plan so far
summary.json    written last, so it marks the run as finished
finished/       a study's finished runs, from which it resumes
unfinished/     a run that failed with a plan, where it would have replaced a finished one
*.csv           the result's tables, to read; data/ holds them exactly, to load
"""

import datetime as dt
import io
import json
import shutil
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict, dataclass
from itertools import count, takewhile
from pathlib import Path
from typing import Any

import polars as pl

from ..case.case import Case
from ..case.problems import InputError
from ..formats.files import StorageError, refuse, write_atomic
from ..formats.writing import csv_bytes, readable, save_case
from ..intake.loading import load_case
from ..network.day import Day
from ..network.plan import Plan
from ..planning.adopting import plan_from_schedule
from ..planning.result import Result
from ..planning.settings import Settings, settings_from
from .moving import move_all

RUN_FORMAT = 2
DAMAGE = (OSError, ValueError, KeyError, TypeError, AttributeError, StopIteration, pl.exceptions.PolarsError)


def write_json(path: Path, content: Any) -> None:
    write_atomic(path, json.dumps(content, indent=1, allow_nan=False))


@dataclass(frozen=True)
class Run:
    folder: Path

    @classmethod
    def create(
        cls, folder: Path, cases: Sequence[Case], settings: Settings, starts: Sequence[Plan] = (), name: str = ""
    ) -> "Run":
        """Saves the inputs."""
        run = cls(folder)
        if folder.is_file():
            raise refuse(str(folder), "This is a file, and the results need a folder.", "Choose another name.")
        if not run.exists and any((folder / name).exists() for name in ("schedule.csv", "case", "data")):
            raise refuse(
                str(folder),
                "This folder holds a case or other data, which the results would overwrite.",
                "Choose another folder.",
            )
        about = {
            "format": RUN_FORMAT,
            "kind": settings.kind,
            "name": name,
            "notes": "",
            "created": dt.datetime.now().isoformat(timespec="seconds"),
            "case": cases[0].name,
            "currency": cases[0].currency,
            "fingerprint": cases[0].fingerprint,
            "settings": asdict(settings),
        }
        write_json(folder / "run.json", about)
        for number, case in enumerate(cases, 1):
            save_case(case, run._case_folder(number))
        write_json(folder / "data" / "starts.json", [plan.to_lists() for plan in starts])
        return run

    @classmethod
    @contextmanager
    def replacing(cls, folder: Path) -> Iterator[None]:
        """Sets an earlier run aside, and brings it back if the new one fails."""
        run, earlier = cls(folder), cls(folder / ".previous")
        if earlier.finished and not run.finished:
            run._give_way_to(earlier)  # the last command was killed, or could not put it back
        if run.exists:
            shutil.rmtree(earlier.folder, ignore_errors=True)
            move_all(run._own_paths(), earlier.folder)
        try:
            yield
        except BaseException:
            if earlier.finished or not (run.has_plan or (folder / "finished").is_dir()):
                run._give_way_to(earlier)
            raise
        shutil.rmtree(earlier.folder, ignore_errors=True)

    def _give_way_to(self, earlier: "Run") -> None:
        """Clears this unfinished run out of its folder, to `unfinished/` if it has a plan, and restores the earlier."""
        if self.exists:
            away = self.folder / ("unfinished" if self.has_plan else ".discarded")
            shutil.rmtree(away, ignore_errors=True)
            try:
                move_all(self._own_paths(), away)
            except StorageError as error:
                raise StorageError(f"{error} It is in {earlier.folder}." if earlier.exists else str(error)) from error
            shutil.rmtree(self.folder / ".discarded", ignore_errors=True)
        if earlier.exists:
            move_all(earlier.folder.iterdir(), self.folder)
            earlier.folder.rmdir()

    def _own_paths(self) -> list[Path]:
        tables = [f"{path.stem}.csv" for path in self.folder.glob("data/*.parquet")]
        names = ("summary.json", "schedule.csv", "progress.json", "error.txt", *tables, "data", "run.json")
        return [path for path in (*self.case_folders(), *(self.folder / name for name in names)) if path.exists()]

    def _case_folder(self, number: int) -> Path:
        return self.folder / ("case" if number == 1 else f"case-{number}")

    def case_folders(self) -> list[Path]:
        """The first is named even if it is missing, so that reading it says so."""
        return [self._case_folder(1), *takewhile(Path.is_dir, map(self._case_folder, count(2)))]

    def _read(self, name: str) -> Any:
        try:
            return json.loads((self.folder / name).read_bytes())
        except (OSError, ValueError) as error:
            raise self._damaged(name) from error

    def _damaged(self, what: str) -> InputError:
        return refuse(
            self.folder.name, f"This is not a finished Hubshift run: {what} is missing or damaged.", "Run it again."
        )

    @property
    def exists(self) -> bool:
        return (self.folder / "run.json").is_file()

    @property
    def finished(self) -> bool:
        return (self.folder / "summary.json").is_file()

    @property
    def stop_file(self) -> Path:
        """Its presence tells the worker to stop and keep its best plan."""
        return self.folder / ".stop"

    @property
    def about(self) -> dict[str, Any]:
        about = self._read("run.json")
        if not isinstance(about, dict) or not isinstance(about.get("format"), int):
            raise self._damaged("run.json")
        if about["format"] > RUN_FORMAT:
            raise refuse(
                self.folder.name, f"This run has format {about['format']}, from a newer Hubshift.", "Update Hubshift."
            )
        return about

    @property
    def settings(self) -> Settings:
        try:
            return settings_from(self.about["kind"], self.about["settings"])
        except DAMAGE as error:
            raise self._damaged("run.json") from error

    @property
    def summary(self) -> dict[str, Any]:
        return self._read("summary.json")

    def describe(self, **changes: str) -> None:
        """Sets `name` or `notes`."""
        write_json(self.folder / "run.json", self.about | changes)

    def cases(self) -> list[Case]:
        return [load_case(folder) for folder in self.case_folders()]

    def starts(self) -> list[Plan]:
        return [Plan.from_lists(lists) for lists in self._read("data/starts.json")]

    @property
    def has_plan(self) -> bool:
        return (self.folder / "schedule.csv").is_file()

    def save_plan(self, day: Day, plan: Plan) -> None:
        write_atomic(self.folder / "schedule.csv", csv_bytes(readable("schedule", day.schedule_of(plan))))

    def plan_on(self, day: Day) -> Plan:
        """The best plan so far, on a day with the same legs. Any folder with a schedule.csv will do."""
        if not self.has_plan:
            raise refuse(str(self.folder), "There is no schedule.csv here.", "Give the folder that a run wrote.")
        return plan_from_schedule(day, (self.folder / "schedule.csv").read_bytes(), str(self.folder / "schedule.csv"))

    def save_result(self, result: Result) -> None:
        if result.plan:
            self.save_plan(result.day, result.plan)
        for name, table in result.tables.items():
            table.write_parquet(exact := io.BytesIO())
            write_atomic(self.folder / "data" / f"{name}.parquet", exact.getvalue())
            write_atomic(self.folder / f"{name}.csv", csv_bytes(table.with_columns(pl.selectors.float().round(4))))
        write_json(
            self.folder / "data" / "result.json",
            {"tables": list(result.tables), "plan": result.plan and result.plan.to_lists()},
        )
        self.save_summary(result)

    def save_summary(self, result: Result) -> None:
        write_json(self.folder / "summary.json", {"format": RUN_FORMAT, "kind": result.kind} | result.summary)

    def result(self, case: Case | None = None) -> Result:
        """`case` is the run's own, where the caller has it in memory already."""
        settings, summary, saved = self.settings, self.summary, self._read("data/result.json")
        try:
            stored = {path.stem: path for path in self.folder.glob("data/*.parquet")}
            tables = {name: pl.read_parquet(stored[name].read_bytes()) for name in saved["tables"]}
            plan = saved["plan"] and Plan.from_lists(saved["plan"])
            case = case or load_case(self._case_folder(1))
            if (plan and len(plan.tail) != case.schedule.height) or "headline" not in summary:
                raise ValueError
        except DAMAGE as error:
            raise self._damaged("its data") from error
        return Result(case, settings, plan, summary, tables)


def save_run(result: Result, folder: Path | str, name: str = "") -> None:
    """Write a result with its inputs, as the commands do."""
    with Run.replacing(Path(folder)):
        Run.create(Path(folder), [result.case], result.settings, name=name).save_result(result)


def load_run(folder: Path | str) -> Result:
    """Open a folder that a command, the dashboard or `save_run` wrote."""
    return Run(Path(folder)).result()
