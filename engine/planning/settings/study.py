"""The settings of a study."""

from dataclasses import dataclass

from .base import DEFAULT_CHANGE_COST, Settings, within
from .blocktime import BlocktimeSettings
from .reoptimize import ReoptimizeSettings


@dataclass(frozen=True, kw_only=True)
class StudySettings(Settings):
    """`study` names the kind; the rest is what its runs have in common. `points` replaces its own range.

    Runs share `time_limit` unless `run_seconds` gives each its own.
    """

    kind = "study"
    study: str
    points: tuple[float, ...] = ()
    run_seconds: float | None = None
    scheduler: str | None = None
    dbd: int = 21
    shifts: tuple[int, ...] | None = None
    change_cost: float = DEFAULT_CHANGE_COST
    forecast: str | None = None
    by_mechanism: bool = False
    hubs: tuple[str, ...] = ()
    draws: int = 200
    on_time: float = 0.7
    connections: float = 0.7
    window: int = 60
    cut_blocks: bool = False
    passengers: str = "mix"

    def check(self) -> None:
        within("time for each run", self.run_seconds, 0.1)
        within("number of draws", self.draws, 2, 10_000)
        for point in self.points:
            within("point", point, 0, 1e6)
        ReoptimizeSettings(
            dbd=self.dbd,
            shifts=self.shifts or (),
            change_cost=self.change_cost,
            forecast=self.forecast,
            passengers=self.passengers,
        )
        BlocktimeSettings(on_time=self.on_time, connections=self.connections, window=self.window)
