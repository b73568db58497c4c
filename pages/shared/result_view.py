"""A finished result: its finding, its figures, and one section at a time."""

from dataclasses import replace
from typing import Any

import streamlit as st

from engine.planning.result import Result
from engine.report.figures.matrix import bank_name
from engine.report.figures.network import LegFilter
from engine.report.focus import banks_at, focuses, liveliest_bank
from engine.report.glossary import TERMS
from engine.report.notes import caveats, headline_figures, quality
from engine.report.sections.items import Section, View, first_view
from engine.report.verdict import recommendation

from .widgets import plain, show_items

WHOLE_DAY = "The whole day, with filters"
ALL_HOURS = (0, 32)


def show_finding(result: Result) -> None:
    st.subheader(plain(result.headline), anchor=False)
    if figures := headline_figures(result):
        with st.container(horizontal=True, gap="medium"):
            for name, value in figures:
                st.metric(
                    name,
                    plain(value),
                    help=TERMS.get(name.removesuffix(" days").replace("Held-out", "Held out")),
                    width="content",
                )
    if verdict := recommendation(result) if "business_case" in result.tables else "":
        st.info(plain(verdict))
    notes = [
        quality(result),
        *(note for note in caveats(result) if note != verdict and not note.startswith("Realized")),
    ]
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
    view, day = first_view(result), result.day
    if control == "airport":
        return replace(view, airport=_airport(result, view, key))
    if control == "bank":
        with st.container(horizontal=True):
            airport = _airport(result, view, key)
            return replace(view, airport=airport, bank=_bank(result, airport, key))
    if control == "leg":
        leg = st.selectbox("Leg", range(day.size), format_func=day.name, width=300, key=f"{key}-leg")
        return replace(view, leg=leg)
    if control == "focus":
        parts = focuses(result, view.airport)
        part = st.selectbox("Close in on", [*parts, WHOLE_DAY], width=380, **_kept(key, "focus"))
        if part != WHOLE_DAY:
            return replace(view, legs=LegFilter(among=parts[part]))
    return replace(view, legs=_legs(result, view, key)) if control in ("legs", "focus") else view


def _kept(key: str, name: str) -> dict[str, Any]:
    return {"key": f"{key}-{name}", "persist_state": "session"}


def _airport(result: Result, view: View, key: str) -> str:
    airports = result.case.airports_by_traffic
    return st.selectbox("Airport", airports, airports.index(view.airport), width=220, **_kept(key, "airport"))


def _bank(result: Result, airport: str, key: str) -> int | None:
    names = [bank_name(result.day, result.flown, bank) for bank in banks_at(result, airport)]
    if len(names) < 2:
        return None
    first = liveliest_bank(result, airport)
    return st.selectbox(
        "Arrivals", range(len(names)), first, names.__getitem__, width=300, **_kept(key, f"at-{airport}")
    )


def _legs(result: Result, view: View, key: str) -> LegFilter:
    columns = st.columns([3, 3, 3, 2], vertical_alignment="bottom")
    airports = result.case.airports_by_traffic
    types = columns[0].multiselect(
        "Aircraft types", result.day.types, view.legs.types, placeholder="All", **_kept(key, "types")
    )
    places = columns[1].multiselect("Airports", airports, placeholder="All", **_kept(key, "airports"))
    start, end = columns[2].slider("Hours", *ALL_HOURS, ALL_HOURS, **_kept(key, "hours"))
    hours = None if (start, end) == ALL_HOURS else (start, max(end, start + 1))
    return LegFilter(tuple(types), tuple(places), hours, columns[3].checkbox("Changed only", **_kept(key, "changed")))
