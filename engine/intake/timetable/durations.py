"""A column of block times, whose unit the file seldom states."""

import re
from collections.abc import Mapping

from ...case.clocks import DAY
from ...formats.vocabulary import read_header

_HOURS_AND_MINUTES = re.compile(
    r"(?:0 days )?(\d{1,2}):(\d\d)(?::\d\d(?:\.\d+)?)?"
    r"|(?:PT)?(?:(\d{1,2}) ?h[a-z]*)? ?(?:(\d{1,4}) ?(?:m[a-z]*)?)?",
    re.I,
)
_NUMBER = re.compile(r"\d{1,5}([.,]\d+)?")


def is_duration(text: str) -> bool:
    return bool(_HOURS_AND_MINUTES.fullmatch(text) or _NUMBER.fullmatch(text))


def read_durations(usual: Mapping[str, float | None], header: str) -> dict[str, int]:
    """Minutes for each text that can be read without doubt. `usual` has the block time usual for its leg, if known."""
    numbers = {text: float(text.replace(",", ".")) for text in usual if _NUMBER.fullmatch(text)}
    minutes = {}
    for text in usual.keys() - numbers.keys():
        if found := _HOURS_AND_MINUTES.fullmatch(text):
            minutes[text] = 60 * int(found[1] or found[3] or 0) + int(found[2] or found[4] or 0)
    meanings = read_header(header).meanings
    if "minutes" in meanings:
        return minutes | {text: round(value) for text, value in numbers.items()}
    if "hours" in meanings or not all(value.is_integer() for value in numbers.values()):
        return minutes | _from_fractions(numbers, "hours" in meanings)
    return minutes | _from_whole_numbers({text: int(value) for text, value in numbers.items()}, usual)


def _from_whole_numbers(numbers: dict[str, int], usual: Mapping[str, float | None]) -> dict[str, int]:
    """115 is minutes, or 1 h 15 min. A leading zero shows which; else the distances do."""
    if any(number % 100 >= 60 for number in numbers.values()):
        return numbers
    as_clock = {text: number // 100 * 60 + number % 100 for text, number in numbers.items()}
    if any(text.startswith("0") and len(text) > 3 for text in numbers):
        return as_clock

    def misfit(minutes: dict[str, int]) -> float:
        return sum(abs(minutes[text] - expected) for text in minutes if (expected := usual[text]))

    return min(numbers, as_clock, key=misfit)


def _from_fractions(numbers: dict[str, float], says_hours: bool) -> dict[str, int]:
    """Parts of a day, or decimal hours. Nothing if 1.20 may as well be an hour and twenty minutes."""
    if all(value < 1 and len(text) > 5 for text, value in numbers.items()):
        return {text: round(value * DAY) for text, value in numbers.items()}
    hundredths = [round(value % 1 * 100, 2) for value in numbers.values()]
    may_be_minutes = all(part < 60 and part % 5 == 0 for part in hundredths)
    are_quarters = all(part % 25 == 0 for part in hundredths)
    if may_be_minutes and not (says_hours and are_quarters):
        return {}
    return {text: round(value * 60) for text, value in numbers.items()}
