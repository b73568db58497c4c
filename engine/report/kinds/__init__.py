"""How each kind of result is shown: one module per question."""

from ...planning.result import Result
from ..sections.checks import CHECKS
from ..sections.items import Section
from .blocktime import BLOCKTIME
from .depeak import DEPEAK
from .reoptimize import REOPTIMIZE
from .route import ROUTE
from .simulate import SIMULATE
from .study import STUDY

KINDS = {
    "reoptimize": REOPTIMIZE,
    "depeak": DEPEAK,
    "route": ROUTE,
    "simulate": SIMULATE,
    "blocktime": BLOCKTIME,
    "study": STUDY,
}


def sections_of(result: Result) -> list[Section]:
    sections = (*KINDS[result.kind].sections, CHECKS)
    return [section for section in sections if section.needs in ("", *result.tables)]
