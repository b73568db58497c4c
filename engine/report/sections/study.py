"""The section of a study."""

from ...planning.result import Result
from ..figures.studies import study_chart
from .items import Item, Section, View


def _study(result: Result, view: View) -> list[Item]:
    tables, currency = result.tables, result.case.currency
    charts = [
        Item(chart["title"], study_chart(chart, tables[chart["table"]], currency)) for chart in result.summary["charts"]
    ]
    titles = {"study": "The figures", "legs_retimed": "Legs that were re-timed"}
    return [*charts, *(Item(title, tables[name]) for name, title in titles.items() if name in tables)]


FINDING = Section("Finding", _study)
