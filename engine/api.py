"""The names that `engine` offers."""

from .case.case import Case
from .case.problems import HubshiftError, InputError, NoPlanError
from .formats.writing import save_case
from .intake.loading import load_case
from .intake.options import ImportOptions
from .planning.adopting import as_case
from .planning.blocktime.blocks import blocktime
from .planning.depeak import depeak
from .planning.depeak.answer import plan_at
from .planning.packages.accepting import accept
from .planning.reoptimize import reoptimize, with_bound
from .planning.result import Result
from .planning.route.routing import route
from .planning.settings import (
    BlocktimeSettings,
    DepeakSettings,
    ReoptimizeSettings,
    RouteSettings,
    SimulateSettings,
    StudySettings,
    shifts_within,
)
from .planning.simulate import simulate
from .report.html import comparison_report, html_report
from .report.messages import asm_messages, scr_messages, ssim_file
from .report.workbook import workbook
from .runs.store import load_run, save_run
from .samples.generator import sample_case
from .studies.running import study

__all__ = [
    "BlocktimeSettings", "Case", "DepeakSettings", "HubshiftError", "ImportOptions", "InputError", "NoPlanError",
    "ReoptimizeSettings", "Result", "RouteSettings", "SimulateSettings", "StudySettings", "accept", "as_case",
    "asm_messages", "blocktime", "comparison_report", "depeak", "html_report", "load_case", "load_run", "plan_at",
    "reoptimize", "route", "sample_case", "save_case", "save_run", "scr_messages", "shifts_within", "simulate",
    "ssim_file", "study", "with_bound", "workbook",
]  # fmt: skip
