"""What a schedule's header may mean. It is read word by word, so `Sched. Dep Time (LT)` needs no entry of its own."""

import re
import unicodedata
from functools import cache
from typing import NamedTuple

from ..case.schema import TABLES, plain

# Each meaning, and the words for it.
WORDS = {
    "dep": "dep depart departs departure departing dept dptr leaves offblock offblocks blockoff blocksoff partida "
    "salida abflug partenza",
    "arr": "arr arrv arriv arrive arrives arrival arriving arvl onblock onblocks blockon blockson chegada llegada "
    "ankunft arrivee arrivo",
    "origin": "origin orig org ori source src origem origen origine adep",
    "destination": "destination dest dst des destino ziel ades",
    "from": "from von",
    "to": "to nach",
    "until": "until till thru through bis",
    "airport": "airport apt arpt aprt arp ap port station stn aeroporto aeropuerto aeroport flughafen",
    "city": "city",
    "time": "time tim tm hora heure zeit horario",
    "date": "date dt datum fecha data",
    "flight": "flight flt fl flug voo vuelo volo",
    "number": "number no num nr nbr numero nummer",
    "id": "id ident designator desg",
    "callsign": "callsign",
    "suffix": "suffix suffx sfx",
    "route": "route sector segment leg citypair airportpair pair od ond rota ruta strecke",
    "routing": "routing market",
    "aircraft": "aircraft ac acft plane airplane aeronave avion",
    "equipment": "equipment equip eqp eqpt eqt eq model equipamento modelo subfleet subtype",
    "fleet": "fleet",
    "type": "type typ tipo",
    "tail": "tail reg regn rego registration matricula",
    "seats": "seats seat capacity cap assentos asientos sitze sieges",
    "cabin": "first fst business bus premium economy eco econ coach",
    "layout": "layout config configuration cfg acv lopa",
    "block": "block blk blkt duration dur elapsed elp eft",
    "flying": "flying travel",
    "carrier": "carrier airline al aln cxr empresa aerolinea compagnie",
    "marketing": "marketing mkt mktg published",
    "operating": "operating op ops oper operated operation operations operates operational operacao",
    "operator": "operator",
    "owner": "owner own",
    "codeshare": "cs codeshare codeshares codeshared",
    "duplicate": "duplicate dup dupe",
    "service": "service svc serv servico servicio",
    "status": "status situacao estado",
    "cancelled": "cancelled canceled cnl cnx",
    "stops": "stops",
    "effective": "effective eff valid validity period",
    "start": "start begin inicio",
    "end": "end discontinue discontinued disc dis expiry expires expiration fim fin",
    "last": "last",
    "day": "day dia tag jour",
    "days": "days dow doop weekday weekdays pattern dias jours verkehrstage",
    "frequency": "frequency freq frequencia frecuencia",
    "week": "week",
    "month": "month mes monat mois",
    "year": "year yr ano jahr annee",
    "series": "series",
    "minutes": "minutes mins min",
    "hours": "hours hrs",
    "flag": "flag marker indicator ind",
    # The meanings below only say how good a column is for its field.
    "scheduled": "scheduled sched sch schd skd sked schedule planned plan crs prevista programada",
    "actual": "actual act real estimated est",
    "local": "local lt loc lcl l",
    "utc": "utc gmt zulu z",
    "better": "iata specific inp",
    "worse": "icao general generic gen total group",
    "name": "name",
    "": "code cd cod codigo qtde unique reporting of de by is the hhmm class commencing sigla aerea 1",
}
SHORT_FORMS = {
    "std": "scheduled dep time", "sobt": "scheduled dep time", "etd": "actual dep time", "atd": "actual dep time",
    "sta": "scheduled arr time", "sibt": "scheduled arr time", "eta": "actual arr time", "ata": "actual arr time",
    "timestamp": "date time", "firstday": "start date", "firstdate": "start date",
    "depsta": "dep airport", "deptsta": "dep airport", "arrsta": "arr airport", "arvlsta": "arr airport",
}  # fmt: skip
QUALIFIERS = {"scheduled", "actual", "local", "utc", "better", "worse", "name"}

# Each field, and the headers for it. Those after a ">" serve only if none before it is there.
FIELDS = {
    "origin": "origin, origin airport, from, from airport, dep airport, dep > dep city, origin city",
    "destination": "destination, destination airport, to, to airport, arr airport, arr > arr city, destination city",
    "departure": "dep, dep time > dep date time, origin time > start time, start > dep date",
    "arrival": "arr, arr time > arr date time, destination time > end time, end > arr date",
    "route": "route, origin destination, from to > routing",
    "flight": "flight, flight number, marketing flight number > service number, operating flight number, "
    "operating carrier flight number > flight id > number, callsign, service",
    "suffix": "suffix, flight suffix, operating suffix",
    "service": "service, service type > flight type, type, operating type, route type",
    "tail": "tail, tail number, aircraft tail, aircraft tail number > aircraft, aircraft id, aircraft number, tail id",
    "aircraft_type": "aircraft type, equipment, equipment type, aircraft equipment > aircraft, type, fleet, fleet type",
    "seats": "seats, aircraft seats, number seats, flight seats",
    "layout": "layout, aircraft layout, seats layout",
    "duration": "block, block time, flight block, block minutes, block hours, block time minutes, block time hours > "
    "flight time, flying time, flight time minutes, flying time minutes, flight minutes, minutes",
    "carrier": "carrier, marketing carrier, marketing",
    "operator": "operating carrier, operator, operating",
    "owner": "owner, aircraft owner",
    "operating": "operating, operating flight, operating carrier, operating flag, operating carrier flag",
    "codeshare": "codeshare, codeshare flight, codeshare status, codeshare flag",
    "duplicate": "duplicate, flight duplicate, duplicate flag",
    "status": "status, flight status",
    "cancelled": "cancelled, cancelled flag",
    "stops": "stops, number stops",
    "period": "effective",
    "first_day": "effective, effective date, effective from, effective from date, effective start, start date, "
    "effective start date, from date, operating from, operating start > start, from",
    "last_day": "end date, effective to, effective to date, effective until, effective end, effective end date, "
    "to date, until, until date, last day, last date, operating to, operating end > end, to",
    "year": "year",
    "month": "month",
    "day": "day, day month",
    "days": "days, operating days, days week, day week, operating day, operating days week, flight days, "
    "days frequency > day, dep days, dep day > frequency",
    "date": "date, flight date, dep date, operating date, service date, flying date, origin date > "
    "day, operating day, month, year month, flying month, time series, effective",
    "week": "week, week start, week date",
}
_MEANINGS = {word: {meaning} - {""} for meaning, words in WORDS.items() for word in words.split()}
_MEANINGS |= {word: set(meanings.split()) for word, meanings in SHORT_FORMS.items()}
_LONGEST_WORD = max(map(len, _MEANINGS))
_LONGEST_HEADER = 60
_TIERS = [
    (field, frozenset(phrase.split()), tier)
    for field, tiers in FIELDS.items()
    for tier, phrases in enumerate(tiers.split(">"))
    for phrase in phrases.split(",")
]
_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")


class Header(NamedTuple):
    fields: dict[str, int]
    """The fields that it may stand for, each with its tier: 0 is the plainest."""
    meanings: frozenset[str]
    """Of the words that are known, even if others are not."""


@cache
def read_header(header: str) -> Header:
    text = unicodedata.normalize("NFKD", unnumbered(header)).encode("ascii", "ignore").decode()
    text = text.replace("#", " number ")
    whole = _meanings(plain(text)) if len(text) <= _LONGEST_HEADER else None
    fields = {field: tier for field, phrase, tier in _TIERS if whole is not None and phrase == whole - QUALIFIERS}
    if column := TABLES["schedule"].column_for(unnumbered(header)):
        fields.setdefault(column, 0)
    if whole is None:
        words = re.findall(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])", text[:_LONGEST_HEADER])
        whole = frozenset().union(*(_meanings(word.lower()) or () for word in words if len(word) > 1))
    return Header(fields, whole)


@cache
def _meanings(letters: str) -> frozenset[str] | None:
    """The meanings of words written without spaces, as in `depapt`; None if some letters are left over."""
    if not letters:
        return frozenset()
    for size in range(min(len(letters), _LONGEST_WORD), 0, -1):
        word, rest = letters[:size], letters[size:]
        may_stand_here = size > 1 or not rest  # a lone letter only ends a header, as in STD (Z)
        if word in _MEANINGS and may_stand_here and (later := _meanings(rest)) is not None:
            return later | _MEANINGS[word]
    return None


def unnumbered(header: str) -> str:
    """Without the number that tells a repeated header from its first use."""
    return re.sub(r" \(\d+\)$", "", header)


def weekday_of(header: str) -> int | None:
    """Monday is 1, for a header such as Mon, `Op Tue`, `is_sunday` or `Day 3`."""
    name = re.sub("^(operates|opday|days?|dow|ops?|is|d(?=[1-7]))(?=.)", "", plain(header))
    if re.fullmatch("[1-7]", name):
        return int(name)
    return next((n for n, day in enumerate(_WEEKDAYS, 1) if len(name) > 1 and day.startswith(name)), None)
