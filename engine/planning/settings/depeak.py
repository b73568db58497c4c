"""The settings of de-peaking."""

from dataclasses import dataclass

from ...case.problems import InputError
from .base import DEFAULT_CHANGE_COST, Settings, check_shifts, shifts_within, within


@dataclass(frozen=True, kw_only=True)
class DepeakSettings(Settings):
    """`limit` is the most arrivals, and the most departures, in one interval at each of `hubs`."""

    kind = "depeak"
    hubs: tuple[str, ...]
    limit: int
    shifts: tuple[int, ...] = shifts_within(30, 10)
    refleet: bool = False
    change_cost: float = DEFAULT_CHANGE_COST
    protect_crew: bool = False
    protect_bookings: bool = False

    def check(self) -> None:
        if not self.hubs or isinstance(self.hubs, str):
            raise InputError("Choose at least one hub, as a list of airport codes.")
        within("limit", self.limit, 1)
        within("change cost", self.change_cost, 0, 1e9)
        check_shifts(self.shifts)
