"""Common aircraft types, known by their codes and by the names that makers and vendors give them."""

import re
from functools import cache
from typing import Any, NamedTuple

GENERIC_TYPE = "JET"
SEATS_IF_UNKNOWN = 160
TURN_IF_UNKNOWN = 35


class Model(NamedTuple):
    codes: str
    """IATA and ICAO codes, the usual IATA code first."""
    names: str
    """A pattern for the start of its name, without maker, spaces or hyphens."""
    family: str
    seats: int
    min_turn: int
    max_block: int


# The first name that fits wins, so a variant stands before its series.
# After a Boeing's series digit comes the customer's code: a 737-823 is a 737-800.
MODELS = (
    Model("AT4 AT5 AT43 AT45 AT46", "ATR42(?!72)", "ATR", 48, 20, 180),
    Model("AT7 ATR AT72 AT75 AT76", "ATR", "ATR", 70, 25, 180),
    Model("DH1 DH2 DH8A DH8B", "(DHC8|DASH8)Q?[12]|Q200", "Dash 8", 37, 20, 180),
    Model("DH3 DH8C", "(DHC8|DASH8)Q?3|Q300", "Dash 8", 50, 20, 180),
    Model("DH4 DH8 DH8D", "DHC8|DASH8|Q400", "Dash 8", 76, 25, 200),
    Model("DHT DHC6", "DHC6|TWINOTTER", "Twin Otter", 19, 15, 150),
    Model("SF3 SF34", "SAAB340|SF340", "Saab 340", 34, 20, 150),
    Model("ER3 E135", "(E|ERJ|EMB|RJ)?135", "ERJ", 37, 25, 210),
    Model("ERD", "(E|ERJ|EMB|RJ)?140", "ERJ", 44, 25, 210),
    Model("ER4 ERJ E145 E45X", "(E|ERJ|EMB|RJ)?145", "ERJ", 50, 25, 210),
    Model("CRK CRJX", "CRJ1000|CL6002E", "CRJ", 100, 30, 240),
    Model("CR2 CR1 CRJ CRJ1 CRJ2", "CRJ[12]00|CL6002B", "CRJ", 50, 25, 210),
    Model("CR5", "CRJ550|CL6002C11", "CRJ", 50, 30, 240),
    Model("CR7 CRJ7", "CRJ70|CL6002C", "CRJ", 70, 30, 240),
    Model("CR9 CRA CRJ9", "CRJ900|CL6002D", "CRJ", 86, 30, 240),
    Model("E75 E7W E75L E75S", "(E|ERJ|EMB)?(175|170200)", "E-Jet", 76, 30, 270),
    Model("E70", "(E|ERJ|EMB)?170", "E-Jet", 72, 30, 270),
    Model("295 E295", "(E|ERJ|EMB)?(195E2|190400)", "E-Jet", 120, 35, 300),
    Model("290 E290", "(E|ERJ|EMB)?(190E2|190300)", "E-Jet", 100, 30, 300),
    Model("E95", "(E|ERJ|EMB)?(195|190200)", "E-Jet", 120, 35, 300),
    Model("E90", "(E|ERJ|EMB)?190", "E-Jet", 100, 30, 300),
    Model("100 F100", "FOKKER100|F100", "Fokker", 100, 30, 240),
    Model("F70", "FOKKER70", "Fokker", 80, 30, 240),
    Model("146 AR8 AR1 B462 B463 RJ85 RJ1H", "BAE146|AVRO", "BAe 146", 95, 30, 210),
    Model("SU9 SU95", "SUPERJET|SSJ", "Superjet", 98, 35, 270),
    Model("919 C919", "C919", "C919", 164, 40, 330),
    Model("221 BCS1", "A?2201|CS100|BD5001A10", "A220", 115, 35, 400),
    Model("223 BCS3", "A?220|CS300|BD5001A11", "A220", 140, 35, 400),
    Model("717 B712", "B?717", "717", 110, 30, 240),
    Model("M80 M82 M83 M88", "MD8", "MD-80", 145, 35, 270),
    Model("318", "A?318", "A320", 118, 30, 360),
    Model("31N A19N", r"A?319(\d{3})?N", "A320", 138, 35, 400),
    Model("319", "A?319", "A320", 138, 35, 400),
    Model("32N A20N", r"A?320(\d{3})?N", "A320", 168, 40, 400),
    Model("320 32A 32S", "A?320", "A320", 168, 40, 400),
    Model("32Q A21N", r"A?321(\d{3})?(N|X?LR)", "A320", 200, 45, 450),
    Model("321 32B", "A?321", "A320", 200, 45, 450),
    Model("7M7 B37M", "B?737(MAX7|7(MAX|$))", "737", 140, 35, 400),
    Model("7M8 B38M", "B?737(MAX8|8(MAX|200|$))", "737", 166, 40, 420),
    Model("7M9 B39M", "B?737(MAX9|9(MAX|$))", "737", 180, 45, 420),
    Model("7MJ 7M1 B3XM", "B?737(MAX)?10(?!0)", "737", 200, 45, 400),
    Model("732 B732", "B?737[12]", "737 Classic", 110, 30, 270),
    Model("733 73C B733", "B?7373", "737 Classic", 133, 30, 300),
    Model("734 B734", "B?7374", "737 Classic", 150, 35, 300),
    Model("735 73E B735", "B?7375", "737 Classic", 118, 30, 300),
    Model("736 B736", "B?7376", "737", 115, 30, 360),
    Model("738 73H 7S8 B738", "B?737(8|MAX)|B?738", "737", 166, 40, 420),
    Model("739 73J B739", "B?7379|B?739", "737", 180, 45, 420),
    Model("737 73G 73W", "B?737", "737", 140, 35, 400),
    Model("753 75T B753", "B?7573", "757/767", 230, 55, 420),
    Model("752 757 75W B752", "B?757", "757/767", 190, 50, 520),
    Model("764 B764", "B?7674", "757/767", 245, 65, 720),
    Model("762 B762", "B?7672", "757/767", 230, 60, 720),
    Model("763 767 76W B763", "B?767", "757/767", 230, 60, 720),
    Model("339 A339", "A?330(9|NEO)", "A330", 295, 75, 780),
    Model("333 A333", "A?3303", "A330", 295, 75, 780),
    Model("332 330 338 A332 A338", "A?330", "A330", 250, 75, 840),
    Model("346 A346", "A?3406", "A340", 320, 90, 960),
    Model("343 340 A343", "A?340", "A340", 280, 80, 900),
    Model("351 A35K", "A?35010", "A350", 350, 90, 1020),
    Model("359 350 A359", "A?350", "A350", 315, 80, 1080),
    Model("781 B78X", "B?78710", "787", 330, 85, 780),
    Model("789 B789", "B?7879", "787", 285, 80, 1020),
    Model("788 787 B788", "B?787", "787", 240, 75, 900),
    Model("77W B77W", r"B?7773\w\wER", "777", 380, 90, 960),
    Model("773 B773", "B?7773", "777", 380, 90, 960),
    Model("772 777 77L B772 B77L", "B?777", "777", 310, 85, 960),
    Model("74H B748", "B?7478", "747", 400, 100, 900),
    Model("744 747 B744", "B?747", "747", 400, 100, 900),
    Model("388 380 A388", "A?380", "A380", 510, 110, 960),
)
_BY_CODE = {code: model for model in MODELS for code in model.codes.split()}
_MAKERS = re.compile(
    r"AIRBUS|INDUSTRIE|BOEING|EMBRAER|BOMBARDIER|CANADAIR|DE ?HAVILLAND|CANADA|MCDONNELL|DOUGLAS|AEROSPATIALE"
    r"|ALENIA|MITSUBISHI|SUKHOI|COMAC|\(.*?\)"
)


@cache
def model_of(name: str) -> Model | None:
    """The built-in entry for a name such as 738, B737-800, Boeing 737 MAX 8 or A320/180."""
    text = _MAKERS.sub(" ", name.split("/")[0].upper()).replace("REGIONAL JET", "CRJ")
    words = re.findall("[A-Z0-9]+", text)
    whole = "".join(words)
    named = (model for model in MODELS if re.match(model.names, whole))
    return _BY_CODE.get(whole) or next(named, None) or (_BY_CODE.get(words[0]) if words else None)


def iata_type(name: str) -> str | None:
    code = name.split("/")[0].upper()
    if re.fullmatch("[A-Z0-9]{3}", code):
        return code
    model = model_of(name)
    return model.codes[:3] if model else None


def layout_seats(layout: str) -> int | None:
    """The seats in a cabin layout such as J12Y150, 12C/150Y or 12/150. LL and PP count cargo units."""
    cabins = re.sub(r"(LL|PP)\d+|VV.*", "", layout.upper())
    lettered = re.fullmatch(r"([A-Z] ?\d{1,3}[ /+,-]*)+|(?=.*[YM])(\d{1,3} ?[A-Z][ /+,-]*)+", cabins)
    if not lettered and not re.fullmatch(r"\d{1,3}( ?[/+] ?\d{1,3})*", cabins):
        return None
    return sum(map(int, re.findall(r"\d+", cabins))) or None


def seats_in_name(name: str) -> int | None:
    """The seats that a type's name states, as in 738/189, A320 (180 seats) or 320 J12Y150."""
    if stated := re.search(r"/(\d{2,3})(?:/|$)|\((\d{2,3})(?: ?seats)?\)", name, re.I):
        number = stated[1] or stated[2]
        return None if number in _BY_CODE or number.endswith("00") else int(number)  # 737-700/800 states none
    layout = re.search(r"\b([FJCW]\d{1,3})*Y\d{2,3}\b", name.upper())
    return layout_seats(layout[0]) if layout else None


def indicative_type(name: str, seats: int | None = None) -> tuple[dict[str, Any], bool]:
    """A fleet row for the type, and whether the built-in table knew it. Costs, in USD, grow with seats."""
    model = model_of(name)
    seats = seats or seats_in_name(name)
    usual_seats = model.seats if model else seats or SEATS_IF_UNKNOWN
    return {
        "aircraft_type": name,
        "family": model.family if model else name.split("/")[0],
        "seats": seats or usual_seats,
        "min_turn": model.min_turn if model else TURN_IF_UNKNOWN,
        "cost_per_departure": float(round(350 + 4.6 * usual_seats, -1)),
        "cost_per_block_hour": float(round(1000 + 19 * usual_seats, -1)),
        "max_block": model.max_block if model else None,
    }, model is not None
