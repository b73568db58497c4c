"""Northlight Air, an invented airline at real airports, in four versions."""

import datetime as dt
from dataclasses import dataclass


@dataclass(frozen=True)
class Fleet:
    """`aircraft` is how many are based at each hub; they fly legs of `shortest` to `longest` minutes."""

    aircraft_type: str
    family: str
    aircraft: tuple[int, ...]
    shortest: int
    longest: int


@dataclass(frozen=True)
class Spec:
    name: str
    about: str
    currency: str
    seed: int
    hubs: tuple[str, ...]
    spokes: str
    banks: tuple[int, ...]
    """Local minutes at the hub: arrivals come before each, departures after."""
    limit: int
    fleets: tuple[Fleet, ...]


MONDAY = dt.date(2026, 6, 15)
DEFAULT_DAY = "tue"
WEEKDAY_DEMAND = {"mon": 1.04, "tue": 1.0, "wed": 0.93, "thu": 1.02, "fri": 1.1, "sat": 0.88, "sun": 1.03}

_US = (
    "ORD ATL DFW DEN LGA BOS DCA PHL MSP DTW MCO IAH CLT BNA MCI IND CMH CLE PIT MKE MEM MSY AUS SAT OKC TUL OMA "
    "DSM LIT SDF CVG RDU RIC BWI BDL BUF TPA JAX MIA FLL RSW CHS SAV BHM HSV TYS GRR MSN CID ICT XNA SGF FSD LEX "
    "DAY FWA PIA MLI SHV JAN GSP ORF ROC SYR ABQ COS SLC PHX LAS LAX SAN SFO SEA PDX"
)
_EUROPE = (
    "LHR CDG AMS FRA MAD BCN FCO MXP ZRH BRU ARN OSL HEL DUB LIS WAW PRG BUD ATH MAN EDI HAM BER DUS STR GVA NCE "
    "LYS TLS VCE BLQ NAP GOT BGO SVG AAL RIX VNO TLL KRK GDN ZAG BEG SOF OTP PMI AGP LJU"
)

ROLLING_HUB = Spec(
    "rolling-hub", "About 250 legs, already de-peaked and optimized for the average day.", "USD", 14, ("STL",),
    " ".join(_US.split()[:26]), tuple(range(390, 1291, 60)), 2,
    (
        Fleet("CR7", "CRJ", (9,), 50, 115), Fleet("CR9", "CRJ", (9,), 50, 125),
        Fleet("319", "A320", (11,), 70, 170), Fleet("320", "A320", (11,), 70, 170),
    ),
)  # fmt: skip

SPECS = {
    spec.name: spec
    for spec in (
        Spec(
            "workshop", "One hub and about 120 legs. Answers in seconds.", "USD", 11, ("STL",),
            "ORD ATL DFW DEN DCA MSP DTW BNA MCI IND CMH MSY AUS OKC", (450, 690, 930, 1170), 6,
            (
                Fleet("CR7", "CRJ", (6,), 50, 110), Fleet("CR9", "CRJ", (4,), 50, 115),
                Fleet("319", "A320", (6,), 70, 150), Fleet("320", "A320", (6,), 70, 150),
            ),
        ),
        Spec(
            "single-hub", "About 1,000 legs in clear banks, with seven types.", "USD", 12, ("STL",), _US,
            (420, 540, 660, 780, 900, 1020, 1140, 1260), 18,
            (
                Fleet("AT7", "ATR", (14,), 45, 85), Fleet("CR2", "CRJ", (30,), 45, 105),
                Fleet("CR9", "CRJ", (30,), 55, 130), Fleet("223", "A220", (22,), 65, 180),
                Fleet("319", "A320", (33,), 70, 200), Fleet("320", "A320", (38,), 75, 260),
                Fleet("752", "757", (12,), 120, 290),
            ),
        ),
        Spec(
            "three-hub", "About 600 legs over three European hubs.", "EUR", 13, ("CPH", "VIE", "MUC"), _EUROPE,
            (420, 570, 720, 870, 1020, 1170), 7,
            (
                Fleet("E75", "E-Jet", (9, 8, 7), 50, 115), Fleet("E95", "E-Jet", (10, 9, 7), 55, 135),
                Fleet("319", "A320", (8, 8, 7), 65, 170), Fleet("320", "A320", (10, 9, 8), 70, 200),
                Fleet("321", "A320", (7, 6, 5), 85, 220),
            ),
        ),
        ROLLING_HUB,
    )
}  # fmt: skip
