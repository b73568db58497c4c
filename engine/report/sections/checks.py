"""The table of checks, which every plan has."""

from ...planning.result import Result
from ...rules.airports import rolling_windows
from ...rules.stands import stated_stands
from ..figures.limits import rolling_chart, stands_chart
from .items import Item, Section, View

MOST_CHARTS = 6
MAY_STAY = "Where the published day is over the limit, the plan may be too, but by no more."
EXPLANATION = (
    "Original and Plan count each rule's faults. What the airline's original schedule already breaks may stay, so a "
    "rule holds unless the plan adds a fault or makes one worse."
)


def _checks(result: Result, view: View) -> list[Item]:
    items = [Item("Checks", result.tables["checks"], EXPLANATION)]
    if result.tables["faults"].height:
        items.append(Item("What the plan breaks", result.tables["faults"]))
    return items + _limit_charts(result)


def _limit_charts(result: Result) -> list[Item]:
    """Rolling limits and stands, at the busiest airports first."""
    day, plan, charts = result.day, result.flown, list[Item]()
    rolling, stands = rolling_windows(day), stated_stands(day)
    for code in result.case.airports_by_traffic:
        if len(charts) >= MOST_CHARTS:
            break
        airport = day.airports.index(code)
        for windows in (windows for windows in rolling if windows.airport == airport):
            title = f"{windows.counted.capitalize()} at {code}, in any {windows.minutes[0]} minutes"
            charts.append(Item(title, rolling_chart(day, plan, windows), MAY_STAY))
        if airport in stands:
            charts.append(Item(f"Stands at {code}", stands_chart(day, plan, airport, stands[airport]), MAY_STAY))
    return charts


CHECKS = Section("Checks", _checks, needs="checks")
