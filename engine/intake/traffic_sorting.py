"""A public register or traffic file that comes among a case's own files is known by its header."""

import io
from collections.abc import Mapping
from dataclasses import replace

from ..case.schema import TABLES
from ..formats import register, traffic
from ..formats.files import ARCHIVE_ERRORS
from ..formats.traffic_files import LONGEST_HEADER, largest_text
from .options import ImportOptions

# A case's own tables have one of these, and the public files none.
OWN_HEADERS = {"own": "flight flights departure std segment maxstops earliest preferred daysbefore family minturn"}


def set_aside(files: Mapping[str, bytes], options: ImportOptions) -> tuple[Mapping[str, bytes], ImportOptions]:
    """The case's own files, and the options with the others as `aircraft` and `traffic`."""
    if len(files) < 2:
        return files, options
    kinds = {name: _kind(data) for name, data in files.items() if name.split(".")[0].lower() not in TABLES}
    aircraft = {name: files[name] for name, kind in kinds.items() if kind == "aircraft"}
    flows = {name: files[name] for name, kind in kinds.items() if kind == "traffic"}
    own = {name: data for name, data in files.items() if not kinds.get(name)}
    return own, replace(
        options, aircraft=options.aircraft or aircraft or None, traffic=options.traffic or flows or None
    )


def _kind(data: bytes) -> str | None:
    try:
        text, _ = largest_text(io.BytesIO(data))
        headers = text.readline(LONGEST_HEADER).decode("utf-8-sig").split(",") if text else []
    except ARCHIVE_ERRORS:
        return None
    fields = traffic.headers_of(headers, traffic.HEADERS | register.HEADERS | OWN_HEADERS, {}).keys()
    has_airports = "pair" in fields or "origin" in fields
    if "own" in fields:
        return None
    if {"tail", "model"} <= fields and not has_airports:
        return "aircraft"
    return (
        "traffic"
        if {"passengers", "fare"} <= fields and has_airports and fields & {"carrier", "seller", "year"}
        else None
    )
