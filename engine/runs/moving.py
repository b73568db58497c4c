"""Moving a run's files as one."""

from collections.abc import Iterable
from pathlib import Path

from ..formats.files import StorageError


def move_all(paths: Iterable[Path], into: Path) -> None:
    """Moves every path or none. Windows will not move a file that Excel has open, or a folder that holds one."""
    moved: list[Path] = []
    path = into
    try:
        into.mkdir(exist_ok=True)
        for path in list(paths):
            path.rename(into / path.name)
            moved.append(path)
    except OSError as error:
        for earlier in moved:
            (into / earlier.name).rename(earlier)
        raise StorageError(
            f"Could not replace {path}: it is read-only, or open in another program such as Excel. "
            "Close it, or choose another folder. The earlier run is intact."
        ) from error
