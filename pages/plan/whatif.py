"""The board: move flights and swap aircraft by hand, and see the gain and any broken rule at once."""

from dataclasses import dataclass, replace
from typing import Any

import streamlit as st

from engine.case.problems import HubshiftError
from engine.network.day import day_of
from engine.passengers.sales import estimated_inputs, sales_at
from engine.planning.settings import ReoptimizeSettings
from engine.planning.whatif import WhatIf
from engine.planning.whatif.desk import Desk
from engine.report.board import board_view
from engine.report.glossary import TERMS
from engine.runs.store import Run
from pages.board.component import last_action, show_board
from pages.shared import inputs, session, widgets

PUBLISHED = "The published day"


@dataclass
class Sitting:
    """What the page keeps between redraws. `number` tells one board from the next."""

    start: tuple[str, Run | None]
    settings: ReoptimizeSettings
    desk: Desk
    number: int
    selected: int | None = None
    answered: str = ""
    notice: str = ""


def sitting_for(base: Run | None, settings: ReoptimizeSettings) -> Sitting:
    """Another case or starting plan clears the board. Other settings price the same steps again."""
    start, old = (case.fingerprint, base), st.session_state.get("what-if")
    if old is None or (old.start, old.settings) != (start, settings):
        with st.spinner("Pricing the starting point"):
            day = day_of(case)
            what_if = WhatIf(sales_at(day, settings.dbd, settings.forecast, settings.passengers), settings)
            if old and old.start == start:
                old.desk.price_with(what_if)
                old.settings = settings
            else:
                desk = Desk(what_if, session.result_of(base).flown if base else day.published)
                st.session_state["what-if"] = Sitting(start, settings, desk, old.number + 1 if old else 0)
    return st.session_state["what-if"]


def carry_out(action: dict[str, Any], sitting: Sitting) -> None:
    desk = sitting.desk
    match action:
        case {"kind": "select", "leg": leg}:
            sitting.selected = leg
        case {"kind": "move", "leg": leg, "minutes": minutes}:
            desk.move(leg, minutes)
        case {"kind": "swap", "leg": leg, "row": row}:
            desk.swap(leg, list(desk.aircraft)[row])
        case {"kind": "lock", "leg": leg}:
            desk.lock(leg)
        case {"kind": "undo"}:
            desk.undo()
        case {"kind": "redo"}:
            desk.redo()
        case {"kind": "repair"}:
            desk.repair()
            sitting.notice = desk.now.what
        case {"kind": "save"}:
            result = desk.what_if.result(desk.now)
            session.show_run(session.keep_result(result, "What-if", session.workspace().open_case))


@st.fragment
def board(sitting: Sitting) -> None:
    key = f"board-{sitting.number}"
    action = last_action(key)
    if action and action["id"] != sitting.answered:
        sitting.answered, sitting.notice = action["id"], ""
        try:
            carry_out(action, sitting)
        except HubshiftError as error:
            sitting.notice = str(error)
    view = board_view(sitting.desk, sitting.selected)
    show_board(view | {"answered": sitting.answered, "notice": sitting.notice}, key)


top = st.container(horizontal=True, vertical_alignment="bottom")
top.title("What-if", anchor=False, width=110)
case = session.open_case()
plans = session.plans_for_open_case("reoptimize")
runs = {run.folder.name: run for run in plans if run.about["fingerprint"] == case.fingerprint}
chosen = top.selectbox(
    "Start from",
    [PUBLISHED, *runs],
    format_func=lambda name: session.run_name(runs[name]) if name in runs else name,
    help="Choosing another start clears the board.",
    **inputs.kept("what-if-start"),
)
base = runs.get(chosen)
usual = base.settings if base else ReoptimizeSettings()
assert isinstance(usual, ReoptimizeSettings)
# Each start has widgets of its own, so that a run opens with the settings that it was made with.
name = f"what-if-{chosen}"
dbd = top.number_input("Days before departure", 0, 999, usual.dbd, help=TERMS["DBD"], width=180, **inputs.kept(name))
with top.container(width=220):
    passengers = inputs.passengers(name, usual.passengers)
board(sitting_for(base, replace(usual, dbd=dbd, passengers=passengers)))
widgets.note_estimates(replace(case, estimated=(*case.estimated, *estimated_inputs(day_of(case)))))
