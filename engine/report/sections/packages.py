"""The section on a re-optimization's packages, and what is said of them under its headline."""

from collections.abc import Iterator

from ...planning.packages.accepting import AcceptFigures
from ...planning.result import Result
from ...results.packages import is_split
from ...results.words import counted, money, numbered
from ..figures.profit import running_total
from .items import Item, Section, View

A_FEW = 10
NO_PACKAGES = "No leg changes its time or type, so there are no packages."
EXPLANATION = (
    "A package is a smallest group of changes that is legal and pays. Its gain is on top of the packages before it, "
    "and the first so many are always a legal plan."
)


def package_notes(result: Result) -> Iterator[str]:
    figures, table = result.figures(AcceptFigures), result.tables.get("packages")
    if accepted := figures.get("accepted"):
        yield f"This plan accepts {numbered('package', accepted)} of a larger one, and numbers them afresh."
        if pulled_in := figures["pulled_in"]:
            yield f"It includes {numbered('package', pulled_in)}, without which those chosen would break a rule."
    elif table is not None and table.height > A_FEW:
        first, legs = money(table["total_gain"][A_FEW - 1], result.case.currency), int(table["legs"][:A_FEW].sum())
        yield f"The first {A_FEW} of its {table.height:,} packages earn {first} by changing {legs:,} legs."
    if table is not None and not is_split(table):
        yield (
            f"The last package has {counted(table['legs'][-1], 'leg')} that there was no time to split: "
            "the Packages section or hubshift packages finishes that."
        )


def total_item(result: Result, ticked: frozenset[int] = frozenset()) -> Item:
    chart = running_total(result.tables["packages"], result.case.currency, ticked)
    return Item("Running total", chart, "Each point adds one package.")


def _packages(result: Result, view: View) -> list[Item]:
    table = result.tables["packages"]
    shown = table.select("package", "description", "legs", "gain", "passengers_to_tell", "needs")
    listing = Item("Packages", shown, EXPLANATION, NO_PACKAGES, table)
    return [listing, total_item(result)] if table.height > 1 else [listing]


PACKAGES = Section("Packages", _packages, needs="packages")
