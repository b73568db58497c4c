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

    @property
    def charge(self) -> float:
        return CHANGE_COSTS[self.objective] if self.change_cost is None else self.change_cost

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
