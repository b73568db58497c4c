"""Every study, by the KIND that the command takes."""

from . import freedom, limits, service, sources, timing, uncertainty
from .design import Study

STUDIES = {
    "mechanisms": Study(
        "Re-timing, re-fleeting and both",
        "What does each earn alone, and what do they add together?",
        freedom.mechanism_jobs,
        freedom.mechanisms,
    ),
    "split": Study(
        "Base schedule or the day's demand",
        "How much of the gain could the base schedule have had, and how much needs the day's demand?",
        sources.split_jobs,
        sources.split,
    ),
    "choice": Study(
        "How passengers choose",
        "How much does the gain depend on the weights and on the airline's market share?",
        sources.choice_jobs,
        sources.choice,
        "Factors on each",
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
    **service.STUDIES,
}
