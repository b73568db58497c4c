"""Small cases written out by hand, and seeded random ones."""

import textwrap

import numpy as np

from engine.case.clocks import clock_text
from engine.intake.loading import read_case
from engine.intake.options import ImportOptions

HEADERS = {
    "schedule": "flight,origin,destination,departure,arrival,aircraft_type,tail",
    "fleet": "aircraft_type,family,seats,min_turn,cost_per_departure,cost_per_block_hour",
    "markets": "market,origin,destination,earliest,latest,max_stops,segment,fare,passengers",
    "demand": "market,days_before,forecast,spread,actual",
    "bookings": "origin,flights,passengers,fare,days_before",
    "crew": "pairing,flight,origin,min_connect",
    "history": "date,flight,origin,independent_delay",
    "case": "setting,value",
    "airports": "airport,timezone",
}
FLEET = "S,F,50,30,0,0\nL,F,100,30,0,0"
UTC_AIRPORTS = ("HUB", "AAA", "BBB", "CCC", "DDD")


def table(name, text):
    """The usual header is supplied, unless the text starts with its own."""
    text = textwrap.dedent(text).strip()
    first = HEADERS.get(name, "flights").split(",")[0]
    return (text if name not in HEADERS or text.startswith(f"{first},") else f"{HEADERS[name]}\n{text}").encode()


def case_bytes(**tables):
    usual = {"case": "date,2026-06-16", "fleet": FLEET, "markets": "", "airports": airports()}
    return {f"{name}.csv": table(name, text) for name, text in (usual | tables).items() if text is not None}


def make_case(**tables):
    return read_case(case_bytes(**tables))


def airports(**at_hub):
    """UTC airports, with these columns set at HUB."""
    rows = [
        ",".join([code, "+00:00", *(str(v) if code == "HUB" else "" for v in at_hub.values())]) for code in UTC_AIRPORTS
    ]
    return "\n".join([",".join(["airport", "timezone", *at_hub]), *rows])


def to_come(markets):
    """Tables that make all of the markets' demand still to come at 21 days."""
    rows = [line.strip().split(",") for line in markets.strip().splitlines()]
    return {"markets": markets, "demand": "\n".join(f"{row[0]},21,{row[8]},1,{row[8]}" for row in rows)}


def read_schedule(text, **options):
    data = text if isinstance(text, bytes) else textwrap.dedent(text).strip().encode()
    return read_case({"mine.csv": data}, ImportOptions(**options))


def random_tables(seed, aircraft=2):
    """Out-and-back trips through one hub, close enough for every rule to matter."""
    rng = np.random.default_rng(seed)
    legs, start = [], int(rng.choice([480, 1290]))
    for n in range(aircraft):
        spoke, kind = UTC_AIRPORTS[1 + rng.integers(3)], "SL"[n % 2]
        lands = start + 60 + 5 * int(rng.integers(5))
        leaves = lands + 25 + 5 * int(rng.integers(5))
        back = spoke if rng.random() < 0.6 else UTC_AIRPORTS[1 + rng.integers(3)]
        tail = f"T{n}" if seed % 3 else ""
        through = seed % 5 == 0 and n == 0
        legs.append((f"F{n}1", spoke, "HUB", lands - 60, lands, kind, tail))
        legs.append(
            (
                f"F{n}{1 if through else 2}",
                "HUB",
                back,
                leaves,
                leaves + int(rng.choice([60, 1340 - 60 * 3])),
                kind,
                tail,
            )
        )
    pairs = {leg[1:3] for leg in legs} | {(a[1], b[2]) for a in legs[::2] for b in legs[1::2] if a[1] != b[2]}
    markets = [
        f"M{n},{o},{d},00:00,23:59+1,1,economy,{rng.integers(50, 300)},{rng.integers(5, 90)}"
        for n, (o, d) in enumerate(sorted(pairs))
    ]
    inbound, outbound = legs[0], legs[-1]
    bookings = [
        f"{inbound[1]},{inbound[0]},{rng.integers(1, 45)},90,30",
        f"HUB,{outbound[0]},{rng.integers(1, 60)},90,30",
    ]
    bookings += [f"{inbound[1]},{inbound[0]} {outbound[0]},3,120,40"] * int(rng.random() < 0.5)
    rows = [
        ",".join([*leg[:3], clock_text(leg[3]), clock_text(leg[4]), *leg[5:], str(rng.integers(5))]) for leg in legs
    ]
    return {
        "case": "date,2026-06-16\nfuel_per_passenger_hour,0.5",
        "schedule": "\n".join([f"{HEADERS['schedule']},cost_per_passenger", *rows]),
        "fleet": f"{HEADERS['fleet']},cost_per_day\nS,F,50,30,100,20,{seed % 2 * 500}\nL,F,100,35,300,40,0",
        "airports": airports(min_connect=35, max_connect=50, max_arrivals=1, max_departures=1),
        "bookings": "\n".join(bookings),
        **to_come("\n".join(markets)),
    }
