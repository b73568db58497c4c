"""The figures in a de-peaking run's summary."""

from typing import NotRequired

from ...passengers.both_ways import PassengerFigures
from ..result import PlanFigures


class DepeakFigures(PlanFigures, PassengerFigures):
    """Money is for one day. Gains count from the published day."""

    hubs: list[str]
    limit: int
    published_peak: int
    plan_peak: int
    static_profit: float
    plan_profit: float
    gain: float
    gain_bound: float | None
    headline: str
    interval: NotRequired[int | None]
    """The minutes in which the limit counts; None for each hub's own."""
    lowest_proven: NotRequired[bool | None]
    """Whether no limit below the lowest found can be met; None unless the run looked for the lowest."""
    free_gain: NotRequired[float]
    """The gain of the most profitable plan found, with no new limit."""
    limit_cost: NotRequired[float]
    savings: NotRequired[float | None]
    """Against the plan with no new limit. None where no saving has a rate, as are both nets."""
    net: NotRequired[float | None]
    """`savings` less `limit_cost`."""
    net_against_published: NotRequired[float | None]
    """`gain`, plus what the plan saves against the published day."""
    break_even_gate_cost: NotRequired[float | None]
    """The daily cost of a gate above which the limit pays; None if it pays anyway, or frees no gate."""
