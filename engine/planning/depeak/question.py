"""What a de-peaking run asks: its hubs, and its rules under any limit."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ...case.problems import InputError
from ...case.reference import airport_code
from ...network.day import Day
from ...network.plan import Plan
from ...passengers.sales import listed_trips
from ...rules.airports import peak
from ...rules.book import Rules, rule_book
from ..settings import DepeakSettings


def hub_rows(day: Day, hubs: Sequence[str]) -> list[int]:
    codes = list(dict.fromkeys(airport_code(hub.strip()) for hub in hubs))
    if unknown := [code for code in codes if code not in day.case.airports_by_traffic]:
        busiest = ", ".join(day.case.airports_by_traffic[:6])
        raise InputError(f'No leg flies to "{unknown[0]}". The busiest airports are {busiest}.')
    return [day.airports.index(code) for code in codes]


def rules_of(day: Day, settings: DepeakSettings) -> Rules:
    """With the settings' limit where that is a number."""
    limit = settings.limit
    return rule_book(
        day,
        shifts=settings.shifts,
        families=day.family if settings.refleet else (),
        trips=listed_trips(day),
        protect_bookings=settings.protect_bookings,
        protect_crew=settings.protect_crew,
        hub_limits={} if isinstance(limit, str) else dict.fromkeys(hub_rows(day, settings.hubs), limit),
        hub_interval=settings.interval,
    )


@dataclass(frozen=True, eq=False)
class Question:
    day: Day
    settings: DepeakSettings
    hubs: list[int]
    free_rules: Rules
    """The rules with no new limit."""

    @classmethod
    def of(cls, day: Day, settings: DepeakSettings) -> "Question":
        return cls(day, settings, hub_rows(day, settings.hubs), replace(rules_of(day, settings), hub_limits={}))

    @property
    def hub_names(self) -> list[str]:
        return [self.day.airports[hub] for hub in self.hubs]

    def rules(self, limit: int | None) -> Rules:
        """No limit is stated as one that cannot bind, so that both searches treat maintenance alike."""
        return replace(self.free_rules, hub_limits=dict.fromkeys(self.hubs, limit or self.day.size))

    def peak(self, plan: Plan) -> int:
        return peak(self.day, plan, self.hubs, self.settings.interval)
