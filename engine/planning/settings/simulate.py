"""The settings of a replay."""

from dataclasses import dataclass

from .base import Settings, one_of, within


@dataclass(frozen=True, kw_only=True)
class SimulateSettings(Settings):
    """Who flies: the same passengers on both plans (`kept`), or those each plan would sell to.

    `resold` sells from the DBD point `dbd`, or the whole demand if that is None. The plan then sells none
    of the connections in `stop_sell`, which are given as in the case's table of that name.
    """

    kind = "simulate"
    passengers: str = "kept"
    dbd: int | None = None
    stop_sell: tuple[tuple[str, str], ...] = ()

    def check(self) -> None:
        one_of("choice of passengers", self.passengers, ("kept", "resold"))
        within("DBD", self.dbd, 0, 999)
