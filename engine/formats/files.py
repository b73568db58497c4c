"""Bytes from disk and out of archives, within the limits. Nothing is ever unpacked to disk."""

import errno
import gzip
import io
import os
import re
import time
import uuid
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path, PurePosixPath
from typing import IO

from ..case.problems import HubshiftError, InputError, Problem
from ..case.schema import MOST_BYTES

MOST_FILES = 2000
MOST_CELLS = 40_000_000
DEEPEST = 3
ARCHIVE_ERRORS = (zipfile.BadZipFile, zlib.error, OSError, EOFError, RuntimeError, ValueError, NotImplementedError)


def refuse(file: str, message: str, remedy: str) -> InputError:
    return InputError([Problem(file, message, remedy)])


def _too_large(file: str) -> InputError:
    message = f"This is more than the limit of {MOST_BYTES >> 20} MB unpacked."
    return refuse(file, message, "Keep only the carrier and the months that you need.")


def _is_clutter(name: str) -> bool:
    parts = PurePosixPath(name).parts
    return not parts or "__MACOSX" in parts or parts[-1].startswith((".", "~$")) or parts[-1] == "Thumbs.db"


def read_path(path: Path) -> dict[str, bytes]:
    """A file, or the files directly in a folder, by name."""
    try:
        paths = (
            sorted(p for p in path.iterdir() if p.is_file() and not _is_clutter(p.name)) if path.is_dir() else [path]
        )
        if sum(p.stat().st_size for p in paths) > MOST_BYTES:
            raise _too_large(path.name)
        return {p.name: p.read_bytes() for p in paths}
    except OSError as error:
        raise refuse(str(path), f"This cannot be opened ({error.strerror}).", "Check the path.") from error


def unpack(files: Mapping[str, bytes], keep_folders: bool = False) -> list[tuple[str, bytes]]:
    """The plain files inside any zip and gzip archives. Workbooks stay whole."""
    left = MOST_BYTES

    def spend(name: str, size: int) -> None:
        nonlocal left
        left -= size
        if left < 0:
            raise _too_large(name)

    def walk(name: str, data: bytes, depth: int) -> Iterator[tuple[str, bytes]]:
        if depth > DEEPEST:
            raise refuse(name, "Archives are nested too deeply.", "Unpack it and add the files themselves.")
        if data[:2] == b"\x1f\x8b":
            # Measuring first keeps an oversized stream out of memory.
            spend(name, _length(gzip.GzipFile(fileobj=io.BytesIO(data)), left))
            yield from walk(name.removesuffix(".gz"), gzip.decompress(data), depth + 1)
        elif data[:2] == b"PK" and data[2:4] in (b"\x03\x04", b"\x05\x06"):
            archive = zipfile.ZipFile(io.BytesIO(data))
            members = [m for m in archive.infolist() if not m.is_dir() and not _is_clutter(m.filename)]
            spend(name, sum(member.file_size for member in members))
            if len(members) > MOST_FILES:
                raise refuse(name, f"This holds more than {MOST_FILES} files.", "Zip only the case's tables.")
            if any(m.filename.startswith("xl/workbook") or m.filename == "content.xml" for m in members):
                _check_extent(name, archive)
                yield name, data
                return
            for member in members:
                inner = member.filename.replace("\\", "/")
                with archive.open(member) as stream:
                    content = stream.read(member.file_size)
                yield from walk(inner if keep_folders else PurePosixPath(inner).name, content, depth + 1)
        else:
            spend(name, 0 if depth else len(data))
            yield name, data

    found: list[tuple[str, bytes]] = []
    for name, data in files.items():
        try:
            found += walk(name, data, 0)
        except ARCHIVE_ERRORS as error:
            raise refuse(name, "This archive is damaged or encrypted.", "Pack it again without a password.") from error
    return found


def _check_extent(file: str, workbook: zipfile.ZipFile) -> None:
    """A sheet is read as a full grid, so one stray cell far out would take all the memory."""
    for member in (name for name in workbook.namelist() if name.startswith("xl/worksheets/")):
        with workbook.open(member) as sheet:
            corner = re.search(rb'<dimension ref="[^":]*:([A-Z]{1,3})(\d{1,9})"', sheet.read(4096))
        if corner and column_number(corner[1]) * int(corner[2]) > MOST_CELLS:
            message = (
                f"A sheet reaches out to cell {(corner[1] + corner[2]).decode()}: more "
                f"than the limit of {MOST_CELLS:,} cells."
            )
            raise refuse(file, message, "Delete the stray rows and columns, or save it as CSV.")


def column_number(letters: bytes) -> int:
    """A spreadsheet's column A is 1, and AA is 27."""
    return sum((letter - ord("A") + 1) * 26**n for n, letter in enumerate(letters[::-1]))


def _length(stream: IO[bytes] | gzip.GzipFile, most: int) -> int:
    total = 0
    while total <= most and (chunk := stream.read(2**22)):
        total += len(chunk)
    return total


def zip_bytes(files: Mapping[str, bytes]) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return buffer.getvalue()


class StorageError(HubshiftError):
    """A file could not be written; what was there before is untouched."""


def _move_into_place(draft: Path, path: Path) -> None:
    """Windows refuses for as long as a reader has the old file open."""
    for _ in range(20):
        with suppress(PermissionError):
            draft.replace(path)
            return
        time.sleep(0.02)
    draft.replace(path)


def write_atomic(path: Path, data: bytes | str) -> None:
    """A reader sees the old file or the new one, never a part."""
    draft = None
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        draft = path.with_name(f".{uuid.uuid4().hex}")
        with draft.open("xb") as file:
            file.write(data.encode() if isinstance(data, str) else data)
            file.flush()
            os.fsync(file.fileno())
        _move_into_place(draft, path)
    except OSError as error:
        if draft:
            draft.unlink(missing_ok=True)
        raise StorageError(f"Could not write {path}: {_cause(error)}. What was saved before is intact.") from error


def _cause(error: OSError) -> str:
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        return "the disk is full. Free some space"
    if isinstance(error, PermissionError):
        return "it is read-only, or open in another program such as Excel. Close it, or choose another place"
    return f"{error.strerror}. Choose another place"
