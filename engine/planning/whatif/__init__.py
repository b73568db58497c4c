"""Manual what-ifs: a planner's own moves, priced and checked at once."""

from .trials import Trial, WhatIf

__all__ = ["Trial", "WhatIf"]
