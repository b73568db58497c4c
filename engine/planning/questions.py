"""The function that answers each kind of question."""

from collections.abc import Callable

from .blocktime.blocks import blocktime
from .depeak import depeak
from .reoptimize import reoptimize
from .result import Result
from .route.routing import route
from .simulate import simulate

ANSWERS: dict[str, Callable[..., Result]] = {
    "reoptimize": reoptimize,
    "depeak": depeak,
    "route": route,
    "simulate": simulate,
    "blocktime": blocktime,
}
