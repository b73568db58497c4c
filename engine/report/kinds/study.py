"""How a study is shown."""

from ...planning.settings import StudySettings
from ...results.words import label
from ..sections.study import FINDING
from .presentation import Presentation


def _title(settings: StudySettings) -> str:
    return f"Study: {label(settings.study)}"


STUDY = Presentation(_title, (FINDING,))
