"""The sections of block times."""

from ...delays.fitting import fit_legs
from ...planning.result import Result
from ...planning.settings import BlocktimeSettings
from ..brief import brief_block_times
from ..figures import blocktimes
from ..glossary import TERMS
from .items import Item, Section, View, brief_item

WORST_LEGS = 15


def _service(result: Result, view: View) -> list[Item]:
    tables = result.tables
    terms = f"{TERMS['Flight service level']} {TERMS['Network service level']}"
    items = [Item("Service levels, as fitted", tables["service_levels"], terms)]
    if tables["punctuality"].height:
        note = "Achieved is a replay of past days, without canceled flights. The fit never saw the held-out days."
        items.append(Item("Promised against achieved", blocktimes.promise_chart(tables["punctuality"]), note))
    if "below_level" in tables:
        short = tables["below_level"]
        items.append(Item("Legs that the rules keep below the level", short, empty="Every leg reaches its level."))
    worst = tables["block_times"].sort("published_on_time_share").head(WORST_LEGS)
    return [*items, brief_item("The published day's least punctual legs", worst, brief_block_times)]


def _connections(result: Result, view: View) -> list[Item]:
    tables, items = result.tables, []
    if "stop_sell" in tables:
        note = "The connection level holds only if these are taken off sale. A case made from the plan keeps them off."
        items.append(Item("Stop-sell list", tables["stop_sell"], note, "No connection has to be closed."))
    note = "These carry passengers today. Profit allows for those who take another trip."
    kept = "Every connection that carries passengers today is still sold."
    return [*items, Item("Connections given up", tables["connections_given_up"], note, kept)]


def _block_times(result: Result, view: View) -> list[Item]:
    settings, day = result.settings, result.day
    assert isinstance(settings, BlocktimeSettings)
    chart = blocktimes.fit_chart(fit_legs(day, settings.hold_out, settings.spread), view.leg, result.flown)
    return [
        Item(f"The fit for {day.name(view.leg)}", chart),
        brief_item("New block times", result.tables["block_times"], brief_block_times),
    ]


CONNECTIONS = Section("Connections", _connections)
SERVICE = Section("Service", _service)
BLOCK_TIMES = Section("Block times", _block_times, "leg")
