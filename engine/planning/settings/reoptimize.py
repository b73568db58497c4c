"""The settings of a re-optimization."""

from dataclasses import dataclass

from ...passengers.forecasts import FORECASTS
from ...passengers.sales import PASSENGERS
from .base import DEFAULT_CHANGE_COST, Settings, check_shifts, one_of, shifts_within, within


@dataclass(frozen=True, kw_only=True)
class ReoptimizeSettings(Settings):
    """`families` are those that may swap (default all). `pinned` holds legs: flight, origin, shift, type."""

    kind = "reoptimize"
    dbd: int = 21
    shifts: tuple[int, ...] = shifts_within(15, 5)
    retime: bool = True
    refleet: bool = True
    families: tuple[str, ...] | None = None
    max_retimed: int | None = None
    change_cost: float = DEFAULT_CHANGE_COST
    forecast: str | None = None
    protect_crew: bool = True
    protect_bookings: bool = True
    pinned: tuple[tuple[str, str, int, str], ...] = ()
    passengers: str = "mix"

    def check(self) -> None:
        within("DBD", self.dbd, 0, 999)
        within("limit on re-timed legs", self.max_retimed, 0)
        within("change cost", self.change_cost, 0, 1e9)
        one_of("forecast", self.forecast, FORECASTS)
        one_of("passenger model", self.passengers, PASSENGERS)
        check_shifts(self.shifts)
