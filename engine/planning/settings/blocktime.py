"""The settings of block times."""

from dataclasses import dataclass

from .base import Settings, within


@dataclass(frozen=True, kw_only=True)
class BlocktimeSettings(Settings):
    """Either both levels, or `keep_profit`. `weight` is that of the on-time level against the other.

    `booking_limits` gives a segment's most as a share of the seats. `spread` is used without history:
    the standard deviation of the time to arrival, in minutes. Without `cut_blocks` no block time gets shorter.
    With `every_leg`, one leg that cannot reach the on-time level means that there is no plan.
    """

    kind = "blocktime"
    on_time: float = 0.8
    connections: float = 0.8
    keep_profit: float | None = None
    weight: float = 0.5
    window: int = 30
    penalty: float = 20.0
    budget: float | None = None
    booking_limits: tuple[tuple[str, float], ...] = ()
    spread: float = 15.0
    hold_out: float = 0.25
    gap: float = 0.001
    cut_blocks: bool = False
    every_leg: bool = False
    protect_crew: bool = False
    protect_bookings: bool = False

    def check(self) -> None:
        within("on-time level", self.on_time, 0.01, 0.999)
        within("connection level", self.connections, 0, 0.999)
        within("share of profit to keep", self.keep_profit, 0, 10)
        within("weight", self.weight, 0, 1)
        within("window", self.window, 0, 240)
        within("penalty", self.penalty, 0, 1e9)
        within("budget", self.budget, 0)
        within("spread", self.spread, 1, 240)
        within("share of days held out", self.hold_out, 0, 0.9)
        within("gap", self.gap, 0, 1)
        for segment, share in self.booking_limits:
            within(f"booking limit of {segment}", share, 0, 1)
