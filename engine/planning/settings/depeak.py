"""The settings of de-peaking."""

from dataclasses import dataclass

from ...case.problems import InputError
from ...passengers.sales import PASSENGERS
from .base import DEFAULT_CHANGE_COST, Settings, check_shifts, one_of, shifts_within, within

LOWEST, CURVE = "lowest", "curve"
MOST_MONEY = 1e9


def usual_step(interval: int | None) -> int:
    """Timetables keep to 5-minute marks. Steps of 10 stay on them; steps of 3 reach every minute in between."""
    return 3 if interval is not None and interval < 5 else 10


@dataclass(frozen=True, kw_only=True)
class DepeakSettings(Settings):
    """`limit` is the most arrivals, and the most departures, in one interval at each of `hubs`.

    It may also be "lowest", or "curve" for the trade-off from the lowest limit to today's peak. `interval` is in
    minutes, and is the hub's own unless given.

    A saving is priced and sought where it has a rate: a day of a gate, a ground team or an aircraft, or a minute of
    queueing. The capacities are arrivals an hour, and as many departures, at each hub.
    """

    kind = "depeak"
    hubs: tuple[str, ...]
    limit: int | str
    interval: int | None = None
    shifts: tuple[int, ...] = shifts_within(30, 10)
    refleet: bool = False
    change_cost: float = DEFAULT_CHANGE_COST
    protect_crew: bool = False
    protect_bookings: bool = False
    passengers: str = "mix"
    gate_cost: float | None = None
    team_cost: float | None = None
    aircraft_cost: float | None = None
    queue_cost: float | None = None
    runway_capacity: float | None = None
    bad_weather_capacity: float | None = None
    bad_weather_share: float | None = None

    @property
    def seeks_savings(self) -> bool:
        return any((self.gate_cost, self.team_cost, self.aircraft_cost, self.queue_cost))

    def check(self) -> None:
        if not self.hubs or isinstance(self.hubs, str):
            raise InputError("Choose at least one hub, as a list of airport codes.")
        if not isinstance(self.limit, str):
            within("limit", self.limit, 1)
        elif self.limit not in (LOWEST, CURVE):
            raise InputError(f'The limit is "{self.limit}". Give a whole number, {LOWEST} or {CURVE}.')
        within("interval", self.interval, 1, 1440)
        for name in ("change", "gate", "team", "aircraft", "queue"):
            within(f"{name} cost", getattr(self, f"{name}_cost"), 0, MOST_MONEY)
        one_of("passenger model", self.passengers, PASSENGERS)
        check_shifts(self.shifts)
        self._check_runway()

    def _check_runway(self) -> None:
        within("runway capacity", self.runway_capacity, 1, 1000)
        if self.runway_capacity is None and (self.queue_cost is not None or self.bad_weather_capacity is not None):
            raise InputError("Queues cannot be worked out without the runway capacity. Give it, in arrivals an hour.")
        within("bad-weather capacity", self.bad_weather_capacity, 1, self.runway_capacity or 1)
        within("share of days with bad weather", self.bad_weather_share, 0, 1)
        if (self.bad_weather_capacity is None) != (self.bad_weather_share is None):
            raise InputError("Bad weather needs both its runway capacity and its share of days. Give both, or neither.")
