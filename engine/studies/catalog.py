"""Every study, by the KIND that the command takes."""

from . import freedom, limits, service, timing, uncertainty
from .design import Study

STUDIES = {
    "mechanisms": Study(
        "Re-timing, re-fleeting and both",
        "What does each earn alone, and what do they add together?",
        freedom.mechanism_jobs,
        freedom.mechanisms,
    ),
    "dbd": Study(
        "The DBD point",
        "How many days before departure does re-optimizing pay best?",
        timing.dbd_jobs,
        timing.dbd,
        "Days before departure",
    ),
    "sequence": Study(
        "Several DBD points in sequence",
        "Does re-optimizing again and again beat doing it once?",
        timing.sequence_jobs,
        timing.sequence,
        "Days before departure",
    ),
    "retimed": Study(
        "The number of re-timed legs",
        "How few legs have to move to earn most of the gain?",
        freedom.retimed_jobs,
        freedom.retimed,
        "Limits on re-timed legs",
    ),
    "shifts": Study(
        "The set of shifts",
        "Which moves are worth allowing?",
        freedom.shift_jobs,
        freedom.shifts,
        "Shifts in minutes, added one by one",
    ),
    "windows": Study(
        "Passengers' windows",
        "How much does the gain depend on how flexible passengers are?",
        freedom.window_jobs,
        freedom.windows,
        "Factors on the width",
    ),
    "week": Study(
        "A week of days",
        "Which legs move so often, and always one way, that the base schedule should?",
        timing.week_jobs,
        timing.week,
    ),
    "crew": Study(
        "Crew", "How many pairings break, and what does protecting them cost?", freedom.crew_jobs, freedom.crew
    ),
    "forecasts": Study(
        "Forecast quality",
        "How far off is each forecast, by size of market?",
        uncertainty.no_jobs,
        uncertainty.forecast_quality,
    ),
    "risk": Study(
        "Risk",
        "If demand turns out otherwise, what range of gain is there, and what chance of a loss?",
        uncertainty.risk_jobs,
        uncertainty.risk,
    ),
    "limits": Study(
        "De-peaking: profit against the limit",
        "What does each lower limit at the hub cost?",
        limits.limit_jobs,
        limits.trade_off,
        "Limits per interval",
    ),
    "service": Study(
        "Block times: profit against both levels",
        "What do punctuality and safe connections cost?",
        service.surface_jobs,
        service.surface,
        "Levels, from 0 to 1",
        reads_history=True,
    ),
    "penalty": service.setting_study(
        "Block times: the penalty", "penalty", "penalty_a_minute", (0, 5, 20, 50, 200), float
    ),
    "weight": service.setting_study(
        "Block times: the weight", "weight", "weight_of_on_time", (0.1, 0.3, 0.5, 0.7, 0.9), float, keep_profit=1.0
    ),
    "block-window": service.setting_study(
        "Block times: the window", "window", "window_minutes", (15, 30, 45, 60, 90), round
    ),
}
