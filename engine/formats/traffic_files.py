"""The tables in a traffic file or a register. A quarter of DB1B is 2 GB unpacked, so large text comes in blocks."""

import codecs
import io
import re
import zipfile
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import IO

import polars as pl

from ..case.parsing import ROW, Sheet
from ..case.problems import Findings
from .files import ARCHIVE_ERRORS, read_path, refuse, unpack
from .sheets import is_binary_table, read_sheets
from .text import as_utf8

Source = Path | str | Mapping[str, bytes]
"""A path, or files by name and content."""

BLOCK_BYTES = 32 * 2**20
MOST_BLOCKS = 128
LONGEST_HEADER = 2**14
_BTS_NOTES = re.compile(r"(\.html?|^(readme|terms?|documentation)\.\w+)$", re.IGNORECASE)


def source_name(source: Source) -> str:
    return ", ".join(source) if isinstance(source, Mapping) else Path(source).name


def sheets_in(source: Source, wanted: Callable[[str], bool], findings: Findings) -> Iterator[Sheet]:
    """Every table. Of a large one, only the columns with a `wanted` header are read, a block of rows at a time."""
    for name, content in _files(source).items():
        try:
            with content.open("rb") if isinstance(content, Path) else io.BytesIO(content) as stream:
                text, size = largest_text(stream)
                if text and size > BLOCK_BYTES:
                    yield from _blocks(name, text, wanted)
                    continue
        except (*ARCHIVE_ERRORS, pl.exceptions.PolarsError) as error:
            raise refuse(name, "This cannot be read to its end.", "Download it, or save it, again.") from error
        for file, data in unpack(read_path(content) if isinstance(content, Path) else {name: content}):
            if not _BTS_NOTES.search(file):
                yield from read_sheets(file, data if is_binary_table(data) else as_utf8(file, data, findings), findings)


def _files(source: Source) -> Mapping[str, bytes | Path]:
    if isinstance(source, Mapping):
        return source
    path = Path(source)
    return {path.name: path} if path.is_file() else read_path(path)


def largest_text(stream: IO[bytes]) -> tuple[IO[bytes] | None, int]:
    """Comma-separated text and its size: the file itself, or the only sizable file in a zip. Otherwise None."""
    size = stream.seek(0, io.SEEK_END)
    if zipfile.is_zipfile(stream):
        archive = zipfile.ZipFile(stream)
        # BTS packs a few small notes with its table.
        tables = [member for member in archive.infolist() if not _BTS_NOTES.search(member.filename)]
        if len(tables) != 1:
            return None, 0
        stream, size = archive.open(tables[0]), tables[0].file_size
    stream.seek(0)
    header = stream.readline(LONGEST_HEADER).removeprefix(codecs.BOM_UTF8)
    stream.seek(0)
    return (stream, size) if b"," in header and header.isascii() and b"\0" not in header else (None, 0)


def _blocks(file: str, text: IO[bytes], wanted: Callable[[str], bool]) -> Iterator[Sheet]:
    header, first_row = text.readline(LONGEST_HEADER), 2
    columns = [name for name in pl.read_csv(header).columns if wanted(name)]
    for _ in range(MOST_BLOCKS):
        block = text.read(BLOCK_BYTES) + text.readline(LONGEST_HEADER)
        if not block:
            return
        cells = pl.read_csv(header + block, columns=columns or None, infer_schema=False, encoding="utf8-lossy")
        cells = cells.select(pl.all().str.strip_chars().replace("", None)).with_row_index(ROW, first_row)
        first_row += cells.height
        yield Sheet.of(file, cells.filter(pl.any_horizontal(pl.exclude(ROW).is_not_null())))
    message = f"This is more than the limit of {MOST_BLOCKS * BLOCK_BYTES >> 30} GB unpacked."
    raise refuse(file, message, "Give one quarter to a file, or download fewer fields.")
