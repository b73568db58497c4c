"""The settings of each question. They are frozen, checked on creation, and saved with every run."""

from typing import Any

from .base import DEFAULT_CHANGE_COST, MOST_SHIFTS, Settings, one_of, shifts_within
from .blocktime import BlocktimeSettings
from .depeak import DepeakSettings
from .reoptimize import ReoptimizeSettings
from .route import OBJECTIVES, RouteSettings
from .simulate import SimulateSettings
from .study import StudySettings

__all__ = [
    "DEFAULT_CHANGE_COST", "MOST_SHIFTS", "OBJECTIVES", "BlocktimeSettings", "DepeakSettings", "ReoptimizeSettings",
    "RouteSettings", "Settings", "SimulateSettings", "StudySettings", "one_of", "settings_from", "shifts_within",
]  # fmt: skip


def settings_from(kind: str, saved: dict[str, Any]) -> Settings:
    return next(cls for cls in Settings.__subclasses__() if cls.kind == kind)(**saved)
