"""Inputs that several pages ask for. Each keeps its value when the page is left."""

from typing import Any

import streamlit as st

from engine.case.case import Case
from engine.case.problems import InputError
from engine.passengers.forecasts import FORECASTS, available_forecasts
from engine.passengers.sales import PASSENGERS
from engine.planning.settings import DEFAULT_CHANGE_COST, shifts_within
from engine.report.glossary import TERMS

from . import menu
from .session import case_key, in_room
from .widgets import plain

SMALL_CASE = 200
FORECAST_TITLES = {
    "given": "The case's forecast",
    "updated": "Updated by bookings",
    "average": "The average day",
    "perfect": "Perfect hindsight",
}


def kept(name: str) -> dict[str, Any]:
    return {"key": case_key(name), "persist_state": "session"}


def shifts(page: str, window: int, step: int, disabled: bool = False) -> tuple[int, ...]:
    left, right = st.columns(2)
    chosen = left.number_input(
        "Window (± minutes)",
        0,
        120,
        window,
        5,
        help="The furthest that a leg may move.",
        disabled=disabled,
        **kept(f"{page}-window"),
    )
    by = right.number_input(
        "Step (minutes)", 1, 60, step, help="Legs move by multiples of this.", disabled=disabled, **kept(f"{page}-step")
    )
    return shifts_within(chosen, by)


def numbers(text: str, example: str) -> tuple[float, ...]:
    try:
        return tuple(float(part) for part in text.replace("−", "-").replace(",", " ").split())
    except ValueError:
        raise InputError(f'"{text}" is not a list of numbers. Write it as {example}.') from None


def usual_seconds(case: Case, small: int = 8, large: int = 60) -> int:
    return small if case.schedule.height <= SMALL_CASE else large


def time_limit(page: str, case: Case, small: int = 8, large: int = 60) -> float:
    usual = usual_seconds(case, small, large)
    most = 300 if in_room() else 7200
    return float(
        st.number_input(
            "Time limit (seconds)",
            2,
            most,
            usual,
            help="A run ends sooner if its plan is proven best.",
            **kept(f"{page}-time"),
        )
    )


def change_cost(page: str, case: Case) -> float:
    label = plain(f"Change cost ({case.currency})")
    return float(
        st.number_input(
            label, 0, 1_000_000, int(DEFAULT_CHANGE_COST), 50, help=TERMS["Change cost"], **kept(f"{page}-change")
        )
    )


def forecast(page: str, case: Case) -> str:
    explained = " ".join(f"**{FORECAST_TITLES[name]}**: {meaning}." for name, meaning in FORECASTS.items())
    return st.selectbox(
        "Forecast",
        available_forecasts(case),
        format_func=FORECAST_TITLES.__getitem__,
        help=explained,
        **kept(f"{page}-forecast"),
    )


def passengers(page: str, default: str = "mix") -> str:
    explained = (
        f"**{PASSENGERS['mix']}**: within their market, passengers go wherever suits the airline. This is the "
        f"papers' model, and the hopeful one. **{PASSENGERS['choice']}**: they prefer quick trips and nonstops, and "
        "some who find their flight full go to a rival. Every result is priced both ways."
    )
    names = list(PASSENGERS)
    return st.selectbox(
        "Passengers", names, names.index(default), PASSENGERS.__getitem__, help=explained, **kept(f"{page}-passengers")
    )


def hold_out(page: str) -> float:
    return st.number_input("History held out (%)", 0, 90, 25, 5, help=TERMS["Held out"], **kept(f"{page}-held")) / 100


def require_history(case: Case) -> None:
    if case.history.is_empty():
        st.info(
            "This page needs past days, and the case has no history. Add a history table or a BTS "
            "file on the Data page. The samples have one."
        )
        st.page_link(menu.DATA, label="Go to the Data page")
        st.stop()
