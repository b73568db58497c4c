"""The table of checks, which every plan has."""

from ...planning.result import Result
from .items import Item, Section, View

EXPLANATION = (
    "Original and Plan count each rule's faults. What the airline's original schedule already breaks may stay, so a "
    "rule holds unless the plan adds a fault or makes one worse."
)


def _checks(result: Result, view: View) -> list[Item]:
    items = [Item("Checks", result.tables["checks"], EXPLANATION)]
    if result.tables["faults"].height:
        items.append(Item("What the plan breaks", result.tables["faults"]))
    return items


CHECKS = Section("Checks", _checks, needs="checks")
