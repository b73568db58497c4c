"""Giving an SSIM leg another aircraft type, with the cabins that the file itself states for that type."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

from .ssim import Record, cabins
from .ssim_flights import LONG_CLASSES, Leg
from .ssim_plans import Flown

OPERATOR_FIELDS = ("owner", "cockpit_crew", "cabin_crew", "disclosure")


class Equipment:
    """The file's legs as examples of the case's types, which are named code[/seats][/operator]."""

    def __init__(self, legs: Iterable[Leg], types: Iterable[str]) -> None:
        self._types = {name.upper(): name for name in types}
        self._examples: dict[str | None, list[Leg]] = defaultdict(list)
        for leg in legs:
            self._examples[self._type_of(leg)].append(leg)

    def _type_of(self, leg: Leg) -> str | None:
        code, operator = leg.record["aircraft_type"], leg.record.operator
        names = (f"{code}/{leg.seats}/{operator}", f"{code}/{leg.seats}", f"{code}/{operator}", code)
        return next((self._types[name.upper()] for name in names if name.upper() in self._types), None)

    def fitted(self, leg: Leg, flown: Flown) -> Leg:
        """The leg on the plan's type."""
        own = self._type_of(leg)
        if own == flown.aircraft_type or (own is None and leg.record["aircraft_type"] == flown.type_code):
            return leg
        if examples := self._examples[flown.aircraft_type]:
            same_operator = (example for example in examples if example.record.operator == leg.record.operator)
            return _fitted_like(leg, next(same_operator, examples[0]))
        all_economy = leg.record.changed(aircraft_type=flown.type_code, classes="Y", layout=f"Y{flown.seats}")
        return _fitted_like(leg, Leg(all_economy.changed(modifier=""), 0, 0))


def _fitted_like(leg: Leg, example: Leg) -> Leg:
    fields, segments = ["aircraft_type", "layout"], leg.segments
    # A leg's own booking classes stay if they count no seats and the cabins are the same ones.
    if cabins(leg.classes) or cabins(example.classes) or leg.cabins.keys() != example.cabins.keys():
        fields += ["classes", "modifier"]
        long_classes = [_for_leg(s, leg.record) for s in example.segments if s["element"] == LONG_CLASSES]
        segments = (*long_classes, *(s for s in segments if s["element"] != LONG_CLASSES))
    if leg.record.operator != example.record.operator:
        fields += OPERATOR_FIELDS
    record = leg.record.changed(**{field: example.record[field] for field in fields})
    return replace(leg, record=record, segments=segments)


def _for_leg(segment: Record, leg: Record) -> Record:
    """Another leg's segment record, made over to this one. Its stations are lettered along the flight from A."""
    sequence = int(leg["sequence"]) if leg["sequence"].isdigit() else 1
    return Record(segment.line, "4" + leg.text[1:14] + segment.text[14:]).changed(
        segment_overflow=leg["overflow"],
        points=chr(ord("A") + sequence - 1) + chr(ord("A") + sequence),
        stations=leg["origin"] + leg["destination"],
    )
