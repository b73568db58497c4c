"""Rows that a schedule lists although no passenger aircraft flies them."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Mapping

import polars as pl

from ...case.parsing import mapped
from ...case.values import MISSING, YES_NO
from . import cells

FLIES = ""
CODESHARES = "codeshare duplicates"
NOT_PASSENGER = "freight, surface or positioning services"
CANCELED = "canceled flights"
# SSIM's service types.
PASSENGER_LETTERS, OTHER_LETTERS = "JSGBQRCOL", "FVMHAUPTKDEWXIN"
_PASSENGER_WORDS = re.compile(
    r"(?i)passenger|passageiro|pasajero|\bpax\b|sched|charter|regular|domestic|international|^(dom|intl?)$"
)
_OTHER_WORDS = re.compile(
    r"(?i)carg[oa]|freight|mail|ferry|position|truck|road|surface|\b(bus|train|rail)\b|training|test|technical|non.?rev"
)
_GOES_AHEAD = re.compile(
    r"(?i)(scheduled|estimated|confirmed|active|operat(ing|ed|es)|published|planned|ok|open|on.?time|delayed|departed|arrived"
    r"|landed|diverted|realizado|new|changed|unchanged)( [\w ]*\d\d?:\d\d.*)?$"
)
_CALLED_OFF = re.compile(r"(?i)cancel+(ed|ado)|cn[lx]d?|cxl|cxd|deleted|suspended|inactive|withdrawn")
SURFACE = {"BUS", "TRN", "TRS", "RFS", "LCH", "LMO", "HOV", "TRAIN", "TRUCK"}
_FREIGHTER = re.compile(r"(?i)freighter|cargo|^(7[3-7]|3[1-3]|AB|M1|AT)[FXY]$|\d ?(ER|B?[CDS]{1,2})?F$")

Reader = Callable[[str, Collection[str]], str | None]
"""From a cell, and all the column's values, to why its row is left out; FLIES; or None if it is not understood."""


def is_service(text: str) -> bool:
    return bool(re.fullmatch("[A-Za-z]", text) or _PASSENGER_WORDS.search(text) or _OTHER_WORDS.search(text))


def holds_services(values: Counter[str]) -> bool:
    """Mostly J among other single letters, or words for both passenger and other services."""
    if all(re.fullmatch("[A-Z]", text) for text in values):
        return len(values) > 1 and values["J"] > values.total() / 3
    kinds = {_service(text, values) if len(text.split()) < 3 else None for text in values}
    return kinds == {FLIES, NOT_PASSENGER}


def _service(text: str, values: Collection[str]) -> str | None:
    letters = {value.upper() for value in values}
    if len(text) > 1:
        if _OTHER_WORDS.search(text) and not re.search("(?i)passenger|passageiro|pasajero", text):
            return NOT_PASSENGER
        return FLIES if _PASSENGER_WORDS.search(text) else None
    if letters <= {"D", "I"} or len(letters) == 1:
        return FLIES
    # Without a J the letters may be the file's own, where P is passenger and C cargo.
    if "J" in letters and text.upper() in PASSENGER_LETTERS + OTHER_LETTERS:
        return FLIES if text.upper() in PASSENGER_LETTERS else NOT_PASSENGER
    return None


def _unless(flies: bool | None, reason: str) -> str | None:
    return None if flies is None else FLIES if flies else reason


def _operating(text: str, values: Collection[str]) -> str | None:
    words = {"o": True, "operating": True, "nonoperating": False, "marketing": False, "codeshare": False}
    return _unless((YES_NO | words).get(re.sub(r"[ -]", "", text.lower())), CODESHARES)


def _codeshare(text: str, values: Collection[str]) -> str | None:
    if all(map(cells.is_designator, re.split(r"\s*[,;/|]\s*|(?<=\d) ", text))):
        return FLIES  # the partners' numbers for this flight
    words = {"l": True, "z": True, "*": True, "codeshare": True, "iscodeshared": True, "isoperator": False}
    shared = (YES_NO | words).get(text.lower())
    return _unless(None if shared is None else not shared, CODESHARES)


def _duplicate(text: str, values: Collection[str]) -> str | None:
    """OAG marks the duplicate with D, and the flight that it repeats with P."""
    return {"D": CODESHARES, "P": FLIES}.get(text.upper(), _codeshare(text, values))


def _status(text: str, values: Collection[str]) -> str | None:
    return CANCELED if _CALLED_OFF.fullmatch(text) else FLIES if _GOES_AHEAD.match(text) or len(values) == 1 else None


def _cancelled(text: str, values: Collection[str]) -> str | None:
    return _unless(None if text.lower() not in YES_NO else not YES_NO[text.lower()], CANCELED)


def _stops(text: str, values: Collection[str]) -> str | None:
    return _unless(float(text) == 0 if cells.is_number(text) else None, "through listings, which have a stop")


def _seats(text: str, values: Collection[str]) -> str:
    return "legs without seats" if re.fullmatch(r"0+(\.0)?", text) and len(values) > 1 else FLIES


def _equipment(text: str, values: Collection[str]) -> str:
    return NOT_PASSENGER if text.upper() in SURFACE or _FREIGHTER.search(text) else FLIES


READERS: Mapping[str, Reader] = {
    "operating": _operating, "codeshare": _codeshare, "duplicate": _duplicate, "service": _service,
    "status": _status, "cancelled": _cancelled, "stops": _stops, "seats": _seats, "aircraft_type": _equipment,
}  # fmt: skip


def reasons_in(column: pl.Series) -> pl.Series:
    """For each row of a flag column, why it is left out; FLIES; or null where the cell is not understood."""
    values = [text for text in column.drop_nulls().unique() if text.lower() not in MISSING]
    reasons = {text: READERS[column.name](text, values) for text in values}
    # Where only the operating flights are marked Y, an empty cell may mean no.
    only_yes = column.name == "operating" and all(YES_NO.get(text.lower()) for text in values)
    empty = ~column.is_in(values).fill_null(False)
    return mapped(column, reasons, pl.String).set(empty, None if only_yes else FLIES)
