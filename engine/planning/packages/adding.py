"""Giving a re-optimization's result its packages."""

from collections.abc import Sequence
from dataclasses import replace
from typing import cast

from ...case.arrays import Ints
from ...network.day import Day
from ...passengers.both_ways import BothWays
from ...results.packages import package_table, with_package_numbers
from ...rules.book import Rules
from ...solve.watch import Watch
from ..result import Result
from ..settings import ReoptimizeSettings
from .guesses import Guesses
from .ledger import Ledger
from .splitting import Splitter

SHARE_OF_SHORT_RUN, SHORT_RUN, SHARE_BEYOND = 0.04, 10.0, 0.12
"""In its first seconds the search still gains fast, so it gives up little of them; of the later ones, more."""
SECONDS_A_LEG = 0.007
"""About what a whole split takes, for each leg of the day."""
WITHOUT_A_LIMIT = 3.0
"""The seconds allowed after the Stop button, and for a plan made by hand: someone is waiting."""
SHARE_FOR_TABLE = 0.06
"""Of the time to split, what the packages' needs and sentences take."""


def seconds_to_split(day: Day, watch: Watch) -> float:
    """What the search should leave of the time limit."""
    spare = SHARE_OF_SHORT_RUN * min(watch.seconds, SHORT_RUN) + SHARE_BEYOND * max(watch.seconds - SHORT_RUN, 0)
    return min(spare, SECONDS_A_LEG * day.size)


def with_packages(result: Result, both: BothWays, rules: Rules, watch: Watch, known: Sequence[Ints] = ()) -> Result:
    """The result with `packages`, split in what is left of the watch. The `known` ones, as legs, stay in front."""
    watch.report({"stage": "Splitting the plan into packages"})
    seconds = WITHOUT_A_LIMIT if watch.stop.is_set() or not watch.seconds else watch.left
    splitting = Watch(seconds * (1 - SHARE_FOR_TABLE))
    static, final = both.static, both.price(result.flown)
    ledger = Ledger(both.repricer, rules, static, final)
    ledger.make_known(known)
    if ledger.open and splitting.left:
        both.repricer.price(static.plan)  # for its seat prices
        guesses = Guesses(static, final, both.repricer.seat_prices)
        guesses.make(ledger.needs.made)
        Splitter(ledger, guesses, splitting).split(cast(ReoptimizeSettings, result.settings).change_cost)
    out_of_time = len(ledger.open) > 1
    if ledger.open:
        ledger.make(ledger.open)
    packages = ledger.packages()
    tables = {
        "changes": with_package_numbers(result.tables["changes"], packages),
        "packages": package_table(packages, last_is_unsplit=out_of_time),
    }
    return replace(result, summary=result.summary | {"seconds": round(watch.elapsed, 2)}, tables=result.tables | tables)
