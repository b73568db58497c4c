"""An airport's own time zone, against the offsets and letters that files state."""

import datetime as dt

from .case import Case
from .clocks import noon_offset, offset_minutes, zone_rules
from .reference import airport_zone

# Hours east of UTC. Some letters serve in several parts of the world.
# fmt: off
LETTERS: dict[str, tuple[float, ...]] = {
    "HST": (-10,), "AKST": (-9,), "AKDT": (-8,), "PST": (-8, 8), "PDT": (-7,), "MST": (-7,), "MDT": (-6,),
    "CST": (-6, 8), "CDT": (-5,), "EST": (-5,), "EDT": (-4,), "AST": (-4, 3), "ADT": (-3,), "NST": (-3.5,),
    "NDT": (-2.5,), "COT": (-5,), "PET": (-5,), "BRT": (-3,), "ART": (-3,), "WET": (0,), "WEST": (1,), "BST": (1, 6),
    "CET": (1,), "CEST": (2,), "MEZ": (1,), "MESZ": (2,), "EET": (2,), "EEST": (3,), "WAT": (1,), "CAT": (2,),
    "SAST": (2,), "EAT": (3,), "MSK": (3,), "TRT": (3,), "GST": (4,), "PKT": (5,), "IST": (1, 2, 5.5), "IDT": (3,),
    "ICT": (7,), "WIB": (7,), "WITA": (8,), "SGT": (8,), "MYT": (8,), "HKT": (8,), "PHT": (8,), "AWST": (8,),
    "JST": (9,), "KST": (9,), "ACST": (9.5,), "ACDT": (10.5,), "AEST": (10,), "AEDT": (11,), "NZST": (12,),
    "NZDT": (13,),
}
# fmt: on
ALL_YEAR = {"ET": "America/New_York", "CT": "America/Chicago", "MT": "America/Denver", "PT": "America/Los_Angeles"}


def offset_of_letters(letters: str, zone: str, date: dt.date) -> int | None:
    """The offset that letters such as CDT stand for at an airport in `zone`; None if they name its own clock.

    People write EST all year, so the airport's letters of either season mean its own clock.
    """
    own = noon_offset(zone, date)
    if offset_minutes(zone) is None:
        seasons = {dt.datetime(date.year, month, 15, tzinfo=zone_rules(zone)).tzname() for month in (1, 7)}
        if letters in seasons or (letters in ALL_YEAR and f"{letters[0]}ST" in seasons):
            return None
    if letters in ALL_YEAR:
        return noon_offset(ALL_YEAR[letters], date)
    return min((round(hours * 60) for hours in LETTERS[letters]), key=lambda offset: abs(offset - own))


def is_own_clock(airport: str, zone: str, date: dt.date) -> bool:
    """Whether `zone` shows the time on that date that the real airport of this code does."""
    real = airport_zone(airport)
    return real is not None and noon_offset(real, date) == noon_offset(zone, date)


def zones_on_any_date(case: Case) -> dict[str, str]:
    """Each airport's zone. The offsets of an SSIM file hold for its day only, so the zones behind them are used."""
    zones: dict[str, str] = dict(case.airports.select("airport", "timezone").iter_rows())
    if not case.ssim:
        return zones
    stated = (code for code, zone in zones.items() if offset_minutes(zone) is not None)
    real = (code for code in stated if is_own_clock(code, zones[code], case.date))
    return zones | {code: airport_zone(code) or zones[code] for code in real}
