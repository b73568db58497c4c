"""A user's cases and runs on disk. In a room, each visitor has one of their own."""

import datetime as dt
import hashlib
import json
import os
import re
import secrets
import shutil
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain, count
from pathlib import Path, PurePosixPath

import platformdirs

from ..case.case import Case
from ..case.problems import HubshiftError, InputError
from ..formats.files import StorageError, refuse, unpack, write_atomic, zip_bytes
from ..formats.writing import case_files, save_case
from ..network.plan import Plan
from ..planning.settings import Settings
from .store import Run, write_json

VISITOR_MEGABYTES = 200
VISITOR_DAYS = 30
RUN_FILE = re.compile(r"((case(-\d+)?|data|finished)/)?\w[\w.-]*\.(csv|json|parquet|ssim)", re.ASCII)


def home() -> Path:
    return Path(os.environ.get("HUBSHIFT_HOME") or platformdirs.user_data_dir("hubshift"))


def _new_id() -> str:
    return f"{dt.datetime.now():%Y%m%d-%H%M%S%f}"[:18] + f"-{secrets.token_hex(3)}"


@dataclass(frozen=True)
class Workspace:
    """Folder names are made here, never taken from users' text."""

    folder: Path
    most_bytes: float = float("inf")

    @classmethod
    def of_visitor(cls, token: str) -> "Workspace":
        megabytes = float(os.environ.get("HUBSHIFT_VISITOR_MB") or VISITOR_MEGABYTES)
        return cls(home() / "visitors" / hashlib.sha256(token.encode()).hexdigest()[:32], megabytes * 2**20)

    def used_bytes(self) -> int:
        total = 0
        for path in self.folder.rglob("*"):
            with suppress(OSError):  # a worker may be replacing it
                total += path.stat().st_size if path.is_file() else 0
        return total

    def _make_room(self, cases: Sequence[Case] = (), more: int = 0) -> None:
        if self.most_bytes == float("inf"):
            return
        # A run's tables are about as large again as its case.
        more += 2 * sum(len(data) for case in cases for data in case_files(case).values())
        if self.used_bytes() + more > self.most_bytes:
            raise StorageError(
                f"Your workspace is full ({self.most_bytes / 2**20:g} MB). Delete some saved runs or cases."
            )

    def _inside(self, kind: str, name: str) -> Path | None:
        folder = self.folder / kind / name
        return folder if re.fullmatch(r"[\da-f-]+", name, re.ASCII) and folder.is_dir() else None

    def _state(self) -> dict:
        path = self.folder / "workspace.json"
        return json.loads(path.read_bytes()) if path.is_file() else {"format": 1, "open": None, "cases": {}}

    def cases(self) -> dict[str, dict]:
        """Each case's `name`, `date`, `legs`, `fingerprint` and `version`, newest first."""
        return dict(sorted(self._state()["cases"].items(), reverse=True))

    def case_labels(self) -> dict[str, str]:
        """A label for each case, newest first. No two are alike, since a selector finds its choice by the label."""
        labels: dict[str, str] = {}
        for case_id, case in reversed(self.cases().items()):
            label = f"{case['name']} ({case['date']})"
            # The number leads, because a narrow selector cuts off the end.
            numbered = (f"#{number} {label}" for number in count(2))
            labels[case_id] = next(free for free in chain([label], numbered) if free not in labels.values())
        return dict(reversed(labels.items()))

    @property
    def open_case(self) -> str | None:
        return self._state()["open"]

    def case_folder(self, case_id: str) -> Path:
        return self.folder / "cases" / self.cases()[case_id]["version"]

    def keep_case(self, case: Case, in_place_of: str | None = None) -> str:
        """Saves and opens the case. An edit is written whole before the old version goes."""
        same = (
            key
            for key, kept in self.cases().items()
            if (kept["name"], kept["fingerprint"]) == (case.name, case.fingerprint)
        )
        case_id = in_place_of or next(same, None) or _new_id()
        self._make_room([case])
        version = _new_id()
        save_case(case, self.folder / "cases" / version)
        state = self._state()
        old = state["cases"].get(case_id)
        about = {
            "name": case.name,
            "date": str(case.date),
            "legs": case.schedule.height,
            "fingerprint": case.fingerprint,
        }
        write_json(
            self.folder / "workspace.json",
            state | {"open": case_id, "cases": state["cases"] | {case_id: about | {"version": version}}},
        )
        if old:
            shutil.rmtree(self.folder / "cases" / old["version"], ignore_errors=True)
        return case_id

    def switch_to(self, case_id: str) -> None:
        write_json(self.folder / "workspace.json", self._state() | {"open": case_id})

    def delete_case(self, case_id: str) -> None:
        shutil.rmtree(self.case_folder(case_id), ignore_errors=True)
        state = self._state()
        del state["cases"][case_id]
        write_json(
            self.folder / "workspace.json", state | {"open": None if state["open"] == case_id else state["open"]}
        )

    def new_run(
        self,
        cases: Sequence[Case],
        settings: Settings,
        starts: Sequence[Plan] = (),
        name: str = "",
        case_id: str | None = None,
    ) -> Run:
        self._make_room(cases)
        folder = self.folder / "runs" / _new_id()
        try:
            run = Run.create(folder, cases, settings, starts, name)
            run.describe(case_id=case_id or "")
        except HubshiftError:
            shutil.rmtree(folder, ignore_errors=True)
            raise
        return run

    def run(self, run_id: str) -> Run | None:
        folder = self._inside("runs", run_id)
        return Run(folder) if folder and Run(folder).exists else None

    def runs(self) -> list[Run]:
        """Newest first."""
        return [Run(path.parent) for path in sorted(self.folder.glob("runs/*/run.json"), reverse=True)]

    def is_stale(self, run: Run) -> bool:
        """Whether the case that the run was made from has been edited since."""
        case = self.cases().get(run.about.get("case_id", ""))
        return case is not None and case["fingerprint"] != run.about["fingerprint"]

    def delete_run(self, run: Run) -> None:
        shutil.rmtree(run.folder, ignore_errors=True)

    def import_run(self, file: str, data: bytes) -> Run:
        files = dict(unpack({file: data}, keep_folders=True))
        self._make_room(more=sum(map(len, files.values())))
        run = unpack_run(file, files, self.folder / "runs" / _new_id())
        run.describe(case_id="")
        return run


def export_run(run: Run) -> bytes:
    """The whole run as one zip file."""
    names = sorted(path.relative_to(run.folder).as_posix() for path in run.folder.rglob("*"))
    return zip_bytes({name: (run.folder / name).read_bytes() for name in names if RUN_FILE.fullmatch(name)})


def unpack_run(file: str, files: dict[str, bytes], folder: Path) -> Run:
    """Writes only the files that a run can have, so that no name can lead outside the folder."""
    top = next((str(PurePosixPath(name).parent) for name in files if PurePosixPath(name).name == "run.json"), None)
    if top is None:
        raise refuse(file, "This is not an exported run.", "Open a case on the Start page instead.")
    try:
        for name, data in files.items():
            if RUN_FILE.fullmatch(inner := name.removeprefix(f"{top}/")):
                write_atomic(folder / inner, data)
        Run(folder).result()
    except HubshiftError as error:
        shutil.rmtree(folder, ignore_errors=True)
        raise InputError(str(error).replace(folder.name, file)) from error
    return Run(folder)


def forget_old_visitors() -> None:
    for folder in home().glob("visitors/*"):
        newest = max((path.stat().st_mtime for path in (folder, *folder.glob("*"))), default=0)
        if time.time() - newest > VISITOR_DAYS * 86_400:
            shutil.rmtree(folder, ignore_errors=True)
