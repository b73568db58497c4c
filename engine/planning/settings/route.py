"""The settings of routing."""

from dataclasses import dataclass

from .base import Settings, check_shifts, one_of, shifts_within, within

OBJECTIVES = {
    "delay": "propagated delay",
    "misconnects": "misconnected passengers",
    "recovery": "connecting passengers without a same-day recovery option",
}


@dataclass(frozen=True, kw_only=True)
class RouteSettings(Settings):
    """`hold_out` is the share of history, the latest days, that the fit never sees."""

    kind = "route"
    objective: str = "delay"
    shifts: tuple[int, ...] = shifts_within(10, 5)
    maintenance_days: int = 3
    hold_out: float = 0.0
    protect_crew: bool = True
    protect_bookings: bool = True

    def check(self) -> None:
        one_of("objective", self.objective, OBJECTIVES)
        within("number of days between maintenance", self.maintenance_days, 1, 14)
        within("share of days held out", self.hold_out, 0, 0.9)
        check_shifts(self.shifts)
