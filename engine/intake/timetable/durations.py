"""A column of block times, whose unit the file seldom states."""

import re
from collections.abc import Collection

from ...case.clocks import DAY
from ...formats.vocabulary import read_header

_HOURS_AND_MINUTES = re.compile(
    r"(?:0 days )?(\d{1,2}):(\d\d)(?::\d\d(?:\.\d+)?)?|(?:PT)?(?:(\d{1,2}) ?h[a-z]*)? ?(?:(\d{1,4}) ?(?:m[a-z]*)?)?",
    re.I,
)
_DECIMAL = re.compile(r"\d{1,4}[.,]\d+")
FEWEST_TO_SHOW_HHMM = 12
"""Among this many different lengths in minutes, some would end in 60 to 99."""


def is_duration(text: str) -> bool:
    return bool(_HOURS_AND_MINUTES.fullmatch(text) or _DECIMAL.fullmatch(text))


def read_durations(texts: Collection[str], header: str) -> dict[str, int]:
    """Minutes for each text that can be read without doubt."""
    meanings = read_header(header).meanings
    numbers = {text: re.sub(r"[.,]0+$", "", text).replace(",", ".") for text in texts}
    numbers = {text: number for text, number in numbers.items() if re.fullmatch(r"\d{1,5}(\.\d+)?", number)}
    minutes = {}
    for text in texts:
        if text not in numbers and (found := _HOURS_AND_MINUTES.fullmatch(text)):
            minutes[text] = 60 * int(found[1] or found[3] or 0) + int(found[2] or found[4] or 0)
    values = {text: float(number) for text, number in numbers.items()}
    if "minutes" in meanings:
        return minutes | {text: round(value) for text, value in values.items()}
    if "hours" in meanings and all(value * 4 % 1 == 0 for value in values.values()):
        return minutes | {text: round(value * 60) for text, value in values.items()}
    if "hours" in meanings or any("." in number for number in numbers.values()):
        return minutes | _from_fractions(values)
    if _is_hhmm(list(numbers.values())):
        return minutes | {text: int(value // 100 * 60 + value % 100) for text, value in values.items()}
    return minutes | {text: int(value) for text, value in values.items()}


def _is_hhmm(numbers: list[str]) -> bool:
    if any(int(number) % 100 >= 60 for number in numbers):
        return False
    padded = any(number.startswith("0") and len(number) > 3 for number in numbers)
    return padded or len({number for number in numbers if int(number) >= 100}) >= FEWEST_TO_SHOW_HHMM


def _from_fractions(values: dict[str, float]) -> dict[str, int]:
    """Parts of a day, or decimal hours. Nothing if 1.20 may as well be an hour and twenty minutes."""
    if all(value < 1 and len(text) > 5 for text, value in values.items()):
        return {text: round(value * DAY) for text, value in values.items()}
    hundredths = [round(value % 1 * 100, 2) for value in values.values()]
    if any(hundredths) and all(part < 60 and part % 5 == 0 for part in hundredths):
        return {}
    return {text: round(value * 60) for text, value in values.items()}
