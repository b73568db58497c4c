"""The settings of routing."""

from dataclasses import dataclass

from ...case.problems import InputError
from .base import Settings, check_shifts, one_of, shifts_within, within

OBJECTIVES = {
    "delay": "propagated delay",
    "misconnects": "misconnected passengers",
    "recovery": "overnight stays",
}
CHANGE_COSTS = {"delay": 1.0, "misconnects": 0.5, "recovery": 0.25}
"""In the objective's unit a day. Each is about the 100 USD that a change must earn in re-optimization."""
ENOUGH_DAYS = 7
"""A shorter history is weaker evidence, so a change must save as much in all as it would have to in this many days."""


@dataclass(frozen=True, kw_only=True)
class RouteSettings(Settings):
    """`hold_out` is the share of history, the latest days, that the fit never sees.

    `change_cost` is what each change must save, in the objective's unit. `maintenance_days` defaults to the case's.
    With `rebuild_crew`, pairings are to be rebuilt after routing, so today's neither bind the plan nor pass on delay.
    """

    kind = "route"
    objective: str = "delay"
    shifts: tuple[int, ...] = shifts_within(10, 5)
    maintenance_days: int | None = None
    hold_out: float = 0.0
    protect_crew: bool = True
    protect_bookings: bool = True
    change_cost: float | None = None
    rebuild_crew: bool = False

    def charge(self, fitted_days: int) -> float:
        """The change cost, or its default for so many days of history."""
        if self.change_cost is not None:
            return self.change_cost
        return round(CHANGE_COSTS[self.objective] * max(1, ENOUGH_DAYS / (fitted_days or ENOUGH_DAYS)), 2)

    @property
    def change_unit(self) -> str:
        return {"delay": "minutes a day", "misconnects": "passengers a day", "recovery": "stays a day"}[self.objective]

    def check(self) -> None:
        one_of("objective", self.objective, OBJECTIVES)
        within("number of days between maintenance", self.maintenance_days, 1, 14)
        within("share of days held out", self.hold_out, 0, 0.9)
        within("change cost", self.change_cost, 0, 1000)
        check_shifts(self.shifts)
        if self.rebuild_crew and self.objective == "recovery":
            raise InputError("Recovery keeps every route, so no pairing needs rebuilding. Leave out --rebuild-crew.")
