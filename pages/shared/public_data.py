"""The upload's optional register and traffic file."""

from typing import Any

import streamlit as st

from engine.case.case import Case
from engine.intake.traffic import traffic_notes
from engine.intake.traffic_reading import DIRECTIONS, PERIOD_DAYS, SAMPLES
from engine.report.glossary import TERMS

from .widgets import plain

WORK_IT_OUT = "Work it out"


def public_data(identity: str, asked: bool = False) -> dict[str, Any]:
    """The import options that the user has set here. `asked` opens the box, for a question about the traffic."""
    with st.expander("Add real aircraft types and traffic (optional)", expanded=asked):
        left, right = st.columns(2)
        aircraft = left.file_uploader(
            "Aircraft register", help="Each tail's model and seats, such as BTS Schedule B-43.", key="register"
        )
        traffic = right.file_uploader(
            "Traffic",
            accept_multiple_files=True,
            help="Passengers and fares by airport pair, such as BTS DB1B Market, zipped or not.",
            key="traffic",
        )
        period, sample, directions, load = st.columns(4)
        options = {
            "aircraft": {aircraft.name: aircraft.getvalue()} if aircraft else None,
            "traffic": {file.name: file.getvalue() for file in traffic},
            "traffic_period": _choose(period, "Traffic period", {name: f"a {name}" for name in PERIOD_DAYS}, identity),
            "traffic_sample": _choose(sample, "Traffic sample", SAMPLES, identity),
            "traffic_directions": _choose(directions, "Traffic directions", DIRECTIONS, identity),
        }
        percent = load.number_input(
            "Scale traffic to a load factor (%)", 5, 98, None, placeholder="As it is", help=TERMS["Load factor"]
        )
    options["load_factor"] = percent / 100 if percent else None
    return {name: value for name, value in options.items() if value}


def tell_of_traffic(case: Case) -> None:
    """How the traffic was read decides every figure, so it stands above the list of warnings."""
    if notes := traffic_notes(case):
        st.info("\n".join(["**The traffic**", *(f"- {plain(note)}" for note in notes)]))


def _choose(place: Any, label: str, choices: dict[Any, str], identity: str) -> Any:
    return place.selectbox(
        label,
        choices,
        None,
        format_func=lambda choice: choices[choice].capitalize(),
        placeholder=WORK_IT_OUT,
        key=f"{label}-{identity}",
    )
