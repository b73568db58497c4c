"""What is known without being told: airports from airportsdata, and common aircraft types."""

import math
import re
from functools import cache
from typing import Any

import airportsdata

GENERIC_TYPE = "JET"

# IATA and ICAO codes and usual names: family, seats, turn minutes, longest block in minutes.
_TYPES = {
    "AT4 AT5 AT43 AT45 ATR42": ("ATR", 48, 20, 180),
    "AT7 ATR AT72 AT76 ATR72": ("ATR", 70, 25, 180),
    "DH3 DH8C": ("Dash 8", 50, 20, 180),
    "DH4 DH8 DH8D Q400": ("Dash 8", 76, 25, 200),
    "ER3 E135": ("ERJ", 37, 25, 210),
    "ER4 ERJ E145": ("ERJ", 50, 25, 210),
    "CR2 CRJ CRJ2 CRJ200": ("CRJ", 50, 25, 210),
    "CR7 CRJ7 CRJ700": ("CRJ", 70, 30, 240),
    "CR9 CRJ9 CRJ900": ("CRJ", 86, 30, 240),
    "CRK CRJX": ("CRJ", 100, 30, 240),
    "E70 E170": ("E-Jet", 72, 30, 270),
    "E75 E7W E175 E75L": ("E-Jet", 76, 30, 270),
    "E90 E190 290 E290": ("E-Jet", 100, 30, 300),
    "E95 E195 295 E295": ("E-Jet", 120, 35, 300),
    "221 BCS1": ("A220", 115, 35, 400),
    "223 BCS3 A220": ("A220", 140, 35, 400),
    "717 B712 B717": ("717", 110, 30, 240),
    "M80 M82 M83 M88 MD80 MD82 MD83 MD88": ("MD-80", 145, 35, 270),
    "318 A318": ("A320", 118, 30, 360),
    "319 31N A319 A19N": ("A320", 138, 35, 400),
    "320 32A 32N 32S A320 A20N A320NEO": ("A320", 168, 40, 400),
    "321 32B 32Q A321 A21N A321NEO": ("A320", 200, 45, 450),
    "732 B732": ("737 Classic", 110, 30, 270),
    "735 B735": ("737 Classic", 118, 30, 300),
    "733 B733": ("737 Classic", 133, 30, 300),
    "734 B734": ("737 Classic", 150, 35, 300),
    "736 B736": ("737", 115, 30, 360),
    "737 73G 73W 7M7 B737 737700": ("737", 140, 35, 400),
    "738 73H 7M8 B738 B38M 737800": ("737", 166, 40, 420),
    "739 73J 7M9 B739 B39M 737900": ("737", 180, 45, 420),
    "752 757 75W B752 B757": ("757/767", 190, 50, 520),
    "753 B753": ("757/767", 230, 55, 420),
    "762 763 767 76W B762 B763 B767": ("757/767", 230, 60, 720),
    "332 330 A332 A330": ("A330", 250, 75, 840),
    "333 339 A333 A339": ("A330", 295, 75, 780),
    "343 340 A343 A340": ("A340", 280, 80, 900),
    "359 350 A359 A350": ("A350", 315, 80, 1080),
    "351 A35K": ("A350", 350, 90, 1020),
    "788 787 B788 B787": ("787", 240, 75, 900),
    "789 B789": ("787", 285, 80, 1020),
    "781 B78X": ("787", 330, 85, 780),
    "772 777 77L B772 B777 B77L": ("777", 310, 85, 960),
    "773 77W B773 B77W": ("777", 380, 90, 960),
    "744 747 74H B744 B747 B748": ("747", 400, 100, 900),
    "388 380 A388 A380": ("A380", 510, 110, 960),
}


def _codes_of(name: str) -> str:
    """The table's entry for a name such as 738, B737-800 or A320-165."""
    whole = name.split("/")[0].upper()
    spellings = (re.sub("[- ]", "", whole), re.sub("^B|[- ]", "", whole), whole.split("-")[0])
    return next((codes for code in spellings for codes in _TYPES if code in codes.split()), "")


def iata_type(name: str) -> str | None:
    code = name.split("/")[0].upper()
    return code if re.fullmatch("[A-Z0-9]{3}", code) else _codes_of(name)[:3] or None


def indicative_type(name: str, seats: int | None = None) -> tuple[dict[str, Any], bool]:
    """A fleet row for the type, and whether the built-in table knew it. Costs, in USD, grow with seats."""
    known = _TYPES.get(_codes_of(name))
    family, usual_seats, turn, longest = known or (name.split("/")[0], seats or 160, 35, None)
    return {
        "aircraft_type": name,
        "family": family,
        "seats": seats or usual_seats,
        "min_turn": turn,
        "cost_per_departure": float(round(350 + 4.6 * usual_seats, -1)),
        "cost_per_block_hour": float(round(1000 + 19 * usual_seats, -1)),
        "max_block": longest,
    }, known is not None


@cache
def _airports(code_type: Any) -> dict[str, Any]:
    return airportsdata.load(code_type)


def airport_record(code: str) -> dict[str, Any] | None:
    return _airports("ICAO" if len(code) == 4 else "IATA").get(code)


def airport_code(text: str) -> str:
    """Upper case, and IATA in place of ICAO, so that tables in either code agree."""
    code = text.upper()
    record = airport_record(code) if len(code) == 4 else None
    return record["iata"] if record and record["iata"] else code


def kilometers(first: str, second: str) -> float:
    """Great-circle distance between two known airports."""
    (lat1, lon1), (lat2, lon2) = (
        (math.radians(record["lat"]), math.radians(record["lon"]))
        for record in (_airports("IATA")[first], _airports("IATA")[second])
    )
    cosine = math.sin(lat1) * math.sin(lat2) + math.cos(lat1) * math.cos(lat2) * math.cos(lon1 - lon2)
    return 6371 * math.acos(min(1.0, cosine))
