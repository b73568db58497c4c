"""The sections of block times."""

from ...delays.fitting import fit_legs
from ...planning.result import Result
from ...planning.settings import BlocktimeSettings
from ..brief import brief_block_times
from ..figures import blocktimes
from ..glossary import TERMS
from .items import Item, Section, View, brief_item


def _service(result: Result, view: View) -> list[Item]:
    tables = result.tables
    items = [
        Item(
            "Service levels, as fitted",
            tables["service_levels"],
            f"{TERMS['Flight service level']} {TERMS['Network service level']}",
        )
    ]
    if tables["punctuality"].height:
        note = "The promise is the fit's mean over the same flights. The fit never saw the held-out days."
        items.append(Item("Promised against achieved", blocktimes.promise_chart(tables["punctuality"]), note))
    worst = tables["block_times"].sort("published_on_time_share").head(15)
    return [
        *items,
        brief_item("The published day's least punctual legs", worst, brief_block_times),
        Item(
            "Connections given up", tables["connections_given_up"], empty="Every connection sold today is still sold."
        ),
    ]


def _block_times(result: Result, view: View) -> list[Item]:
    settings, day = result.settings, result.day
    assert isinstance(settings, BlocktimeSettings)
    blocks = {"Published": int(day.published.block[view.leg]), "Plan": int(result.flown.block[view.leg])}
    chart = blocktimes.fit_chart(fit_legs(day, settings.hold_out, settings.spread), view.leg, blocks)
    return [
        Item(f"The fit for {day.name(view.leg)}", chart),
        brief_item("New block times", result.tables["block_times"], brief_block_times),
    ]


SERVICE = Section("Service", _service)
BLOCK_TIMES = Section("Block times", _block_times, "leg")
