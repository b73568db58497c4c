"""What is known of airports without being told, from airportsdata."""

import math
from functools import cache
from importlib.resources import files
from typing import Any

import polars as pl

# Mexico ended summer time in 2022, except along the US border, and moved Chihuahua to Central time.
# airportsdata still has the zones of before.
CORRECTED_ZONES = {
    "CUU": "America/Chihuahua",
    "CJS": "America/Ciudad_Juarez",
    **dict.fromkeys(("ACN", "MAM", "NLD", "PDS", "REX"), "America/Matamoros"),
}
EARTH_RADIUS_KM = 6371


@cache
def _airports() -> pl.DataFrame:
    """Polars reads the package's table in a tenth of the time that `airportsdata.load` takes."""
    table = pl.read_csv(files("airportsdata").joinpath("airports.csv").read_bytes(), infer_schema=False)
    return table.cast(dict.fromkeys(("elevation", "lat", "lon"), pl.Float64))


@cache
def _rows(code_type: str) -> dict[str, int]:
    return {code: row for row, code in enumerate(_airports()[code_type].to_list()) if code}


def is_airport(code: str) -> bool:
    return code in _rows("icao" if len(code) == 4 else "iata")


@cache
def airport_record(code: str) -> dict[str, Any] | None:
    """The airport's row in airportsdata, by IATA or ICAO code."""
    if not is_airport(code):
        return None
    record = _airports().row(_rows("icao" if len(code) == 4 else "iata")[code], named=True)
    return record | {"tz": CORRECTED_ZONES.get(record["iata"], record["tz"])}


def airport_zone(code: str) -> str | None:
    record = airport_record(code)
    return (record["tz"] or None) if record else None


def airport_code(text: str) -> str:
    """Upper case, and IATA in place of ICAO, so that tables in either code agree."""
    code = text.upper()
    record = airport_record(code) if len(code) == 4 else None
    return record["iata"] if record and record["iata"] else code


def kilometers(first: str, second: str) -> float:
    """Great-circle distance between two known airports."""
    (lat1, lon1), (lat2, lon2) = _radians(first), _radians(second)
    cosine = math.sin(lat1) * math.sin(lat2) + math.cos(lat1) * math.cos(lat2) * math.cos(lon1 - lon2)
    return EARTH_RADIUS_KM * math.acos(min(1.0, cosine))


def _radians(code: str) -> tuple[float, float]:
    record = airport_record(code)
    if record is None:
        raise KeyError(code)
    return math.radians(record["lat"]), math.radians(record["lon"])
