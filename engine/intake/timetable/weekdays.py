"""Days of operation, in the many ways they are written. The result is digits, Monday being 1."""

import re
from collections.abc import Collection

from ...case.schema import plain
from ...case.values import MISSING, YES_NO
from ...formats.vocabulary import unnumbered, weekday_of

EVERY_DAY = "1234567"
NAMES = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
# The days' initials from Monday, in English, German, French, Italian, Spanish and Portuguese.
INITIALS = ("mtwtfss", "mdmdfss", "lmmjvsd", "lmmgvsd", "lmxjvsd", "stqqssd")
_BLANKS = "._-* 0"
_WORDS = {"daily": EVERY_DAY, "dly": EVERY_DAY, "d": EVERY_DAY, "all": EVERY_DAY, "every day": EVERY_DAY}
_WORDS |= {"weekdays": "12345", "weekends": "67"}
_DAY_NAME = re.compile("|".join(name[:size] for name in NAMES for size in range(len(name), 1, -1)))
_EXCEPT = re.compile(r"(?:daily\W*)?(?:except|excl|exc|ex|x)\.? *(.+)")


def read_weekdays(texts: Collection[str]) -> dict[str, str]:
    """Each text's days; none where it cannot be read. Other rows of the column may settle a doubt."""
    cleaned = {text: _cleaned(text) for text in texts}
    values = cleaned.values()
    # A spreadsheet drops leading zeros, so 0000011 comes as 11.
    if all(re.fullmatch("[01]{1,7}", text) for text in values) and any(text.count("1") > 1 for text in values):
        return {text: _marked(bits.zfill(7), "1") for text, bits in cleaned.items()}
    sunday_first = any(_spells(text, "smtwtfs") and not _spells(text, "mtwtfss") for text in values)
    zero_is_a_day = counts_from_zero(texts)
    return {text: _days(clean, sunday_first, zero_is_a_day) for text, clean in cleaned.items()}


def counts_from_zero(texts: Collection[str]) -> bool:
    """Whether 0 is a day, as in 0123456, and not a blank, as in 1030500."""
    with_zero = (text for text in map(_cleaned, texts) if "0" in text and re.fullmatch(r"[0-6 ,._-]+", text))
    return any(not _is_by_place(text) and text.count("0") == 1 and text.count("1") < 2 for text in with_zero)


def weekday_headers(headers: list[str]) -> dict[int, str]:
    """The header of each weekday: by its name, or as one of seven short ones with the week's initials."""
    initials = "".join(text[0] if 0 < len(text := plain(unnumbered(header))) <= 3 else "?" for header in headers)
    for week in INITIALS:
        for spelled, days in ((week, range(1, 8)), (week[-1] + week[:-1], (7, *range(1, 7)))):
            if spelled in initials:
                return dict(zip(days, headers[initials.index(spelled) :], strict=False))
    return {day: header for header in headers if (day := weekday_of(header))}


def is_marked(text: str | None, day: int) -> bool | None:
    """Whether a cell under one weekday says that the leg flies; None if it cannot be read."""
    text = _cleaned(text or "")
    if text in MISSING or not text.strip(_BLANKS + "–"):
        return False
    if text in (str(day), "✓", "✔", "•", "●") or (NAMES[day - 1].startswith(text) and text not in YES_NO):
        return True
    # Under Friday, an F is the day's letter rather than false.
    return True if text == NAMES[day - 1][0] else YES_NO.get(text)


def _cleaned(text: str) -> str:
    text = re.sub(r"\s", " ", text.lower())
    return re.sub(r"^(\d{2,}|[1-7])\.0$|^\[(.*)\]$", r"\1\2", text).replace("…", "...").replace("'", "")


def _marked(marks: str, flying: str) -> str:
    return "".join(day for day, mark in zip(EVERY_DAY, marks, strict=True) if mark in flying)


def _spells(text: str, week: str) -> bool:
    return len(text) == 7 and all(mark in (letter, *_BLANKS) for mark, letter in zip(text, week, strict=True))


def _is_by_place(text: str) -> bool:
    return text != "0" and _spells(text.zfill(7), EVERY_DAY)


def _days(text: str, sunday_first: bool, zero_is_a_day: bool) -> str:
    if text in _WORDS:
        return _WORDS[text]
    if re.fullmatch("[01]{7}|[yn]{7}|[xy._-]{7}", text):
        return _marked(text, "1xy")
    if _spells(text, "smtwtfs" if sunday_first else "mtwtfss"):
        return _marked(text[1:] + text[0] if sunday_first else text, "mtwfs")
    if _is_by_place(text) and not (zero_is_a_day and len(text) < 7):
        return _marked(text.zfill(7), EVERY_DAY)
    if excepted := _EXCEPT.fullmatch(text):
        days = _listed(excepted[1])
        return "".join(day for day in EVERY_DAY if day not in days) if days else ""
    return _listed(text)


def _listed(text: str) -> str:
    """Days given one by one or as ranges: 135, Mon Wed Fri, 1-5,7, Fri-Mon."""
    text = _DAY_NAME.sub(lambda name: str(1 + [day[:2] for day in NAMES].index(name[0][:2])), text)
    if not re.fullmatch(r"[0-7 ._,;/&*-]+", text):
        return ""
    days = re.sub(r"\D", "", re.sub(r"(?<![\d-])(\d) ?- ?(\d)(?![\d-])", _range, text)).replace("0", "7")
    return "".join(sorted(days)) if len(set(days)) == len(days) else ""


def _range(ends: re.Match[str]) -> str:
    first, last = (ends[n].replace("0", "7") for n in (1, 2))
    from_first = (EVERY_DAY * 2)[int(first) - 1 :]
    return from_first[: from_first.index(last) + 1]
