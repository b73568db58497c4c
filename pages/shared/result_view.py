"""A finished result: its finding, its figures, and one section at a time."""

from dataclasses import replace

import streamlit as st

from engine.planning.result import Result
from engine.report.figures.network import LegFilter
from engine.report.glossary import TERMS
from engine.report.notes import caveats, headline_figures, quality
from engine.report.sections.items import Section, View, first_view

from .widgets import plain, show_items


def show_finding(result: Result) -> None:
    st.subheader(plain(result.headline), anchor=False)
    if figures := headline_figures(result):
        with st.container(horizontal=True, gap="large"):
            for name, value in figures:
                st.metric(
                    name,
                    plain(value),
                    help=TERMS.get(name.removesuffix(" days").replace("Held-out", "Held out")),
                    width="content",
                )
    notes = [quality(result), *(note for note in caveats(result) if not note.startswith("Realized"))]
    estimated = [note for note in notes if "rests on estimates" in note]
    if text := " ".join(note for note in notes if note not in estimated).strip():
        st.caption(plain(text))
    for note in estimated:
        st.warning(plain(note))


def show_section(result: Result, section: Section, key: str) -> None:
    show_items(
        section.items(result, _view(result, section.control, key)), result.case.currency, f"{key}-{section.title}"
    )


def _view(result: Result, control: str, key: str) -> View:
    view, day, airports = first_view(result), result.day, result.case.airports_by_traffic
    if control == "airport":
        airport = st.selectbox(
            "Airport", airports, airports.index(view.airport), width=220, key=f"{key}-airport", persist_state="session"
        )
        return replace(view, airport=airport)
    if control == "leg":
        return replace(
            view, leg=st.selectbox("Leg", range(day.size), format_func=day.name, width=300, key=f"{key}-leg")
        )
    if control == "legs":
        types, places, hours, only = st.columns([3, 3, 3, 2], vertical_alignment="bottom")
        chosen = hours.slider("Hours", 0, 32, (0, 32), key=f"{key}-hours", persist_state="session")
        shown = LegFilter(
            tuple(
                types.multiselect(
                    "Aircraft types",
                    day.types,
                    view.legs.types,
                    placeholder="All",
                    key=f"{key}-types",
                    persist_state="session",
                )
            ),
            tuple(
                places.multiselect(
                    "Airports", airports, placeholder="All", key=f"{key}-airports", persist_state="session"
                )
            ),
            None if chosen == (0, 32) else (chosen[0], max(chosen[1], chosen[0] + 1)),
            only.checkbox("Changed only", key=f"{key}-changed", persist_state="session"),
        )
        return replace(view, legs=shown)
    return view
