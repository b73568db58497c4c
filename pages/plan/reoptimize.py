import numpy as np
import polars as pl
import streamlit as st

from engine.formats.writing import readable
from engine.intake.editing import with_table
from engine.planning.settings import ReoptimizeSettings
from engine.report.figures.bookings import FURTHEST, booked_by, booking_curve
from engine.report.glossary import TERMS
from pages.shared import inputs, session, widgets
from pages.shared.inputs import kept

widgets.heading(
    "Re-optimize", "Re-time flights and swap aircraft for the demand now expected. Every booked trip is kept."
)
case = session.open_case()
action = st.container(horizontal=True, vertical_alignment="bottom", gap="medium")
when, what = st.columns(2, gap="large")

with when:
    dbd_key = session.case_key("dbd")

    def pick_on_curve() -> None:
        for point in st.session_state["curve"].selection.points[:1]:
            st.session_state[dbd_key] = min(int(point["x"]), FURTHEST)

    st.session_state.setdefault(dbd_key, 21)
    dbd = st.select_slider("Days before departure (DBD)", range(FURTHEST, -1, -1), help=TERMS["DBD"], **kept("dbd"))
    widgets.chart(booking_curve(case, dbd), "curve", on_select=pick_on_curve, selection_mode="points")
    st.caption(
        f"On the standard curve {booked_by(case, np.array([dbd]))[0]:.0%} of passengers have "
        "booked by then. Click the curve to pick a day."
    )
    left, right = st.columns(2)
    with left:
        forecast = inputs.forecast("reoptimize", case)
    with right:
        passengers = inputs.passengers("reoptimize")

with what:
    retime = st.toggle("Re-time flights", True, help=TERMS["Re-timing"], **kept("retime"))
    shifts = inputs.shifts("reoptimize", 15, 5, not retime)
    left, right = st.columns(2)
    most = left.number_input(
        "Most legs re-timed", 0, None, None, placeholder="No limit", disabled=not retime, **kept("most")
    )
    if own := right.text_input(
        "Or only these shifts", placeholder="-15, -10, 10, 15", disabled=not retime, **kept("shifts")
    ):
        shifts = tuple(sorted({0, *map(round, inputs.numbers(own, "-15, -10, 10, 15"))}))
    refleet = st.toggle("Swap aircraft types", True, help=TERMS["Re-fleeting"], **kept("refleet"))
    swappable = case.fleet.filter(pl.len().over("family") > 1)["family"].unique(maintain_order=True).to_list()
    families = st.multiselect(
        "Families that may swap", swappable, swappable, placeholder="None" if swappable else "No family has two types",
        disabled=not refleet, **kept(f"families-{swappable}"),
    )  # fmt: skip
    with st.expander("Edit the fleet families"):
        shown = case.fleet.select("aircraft_type", "seats", "family")
        edited = pl.DataFrame(
            st.data_editor(
                shown, disabled=["aircraft_type", "seats"], hide_index=True, key=f"families-{case.fingerprint}"
            )
        )
        if not edited["family"].equals(shown["family"]):
            session.save_edit(with_table(case, "fleet", readable("fleet", case.fleet.with_columns(edited["family"]))))
    has_crew = case.crew.height > 0
    explained = "If not, the result lists the pairings that break." if has_crew else "The case has no crew table."
    protect = st.toggle("Protect crew connections", has_crew, help=explained, disabled=not has_crew, **kept("crew"))
    explained = "If not, the result lists the booked trips that break."
    protect_bookings = st.toggle("Protect booked connections", True, help=explained, **kept("bookings"))

with action:
    run = st.button("Run", type="primary", width=160)
    with st.container(width=180):
        seconds = inputs.time_limit("reoptimize", case)
    with st.container(width=180):
        change_cost = inputs.change_cost("reoptimize", case)
    previous = session.plans_for_open_case("reoptimize")[:1]
    warm = previous and st.checkbox("Start from what still fits of the previous plan", True, **kept("warm"))
widgets.note_estimates(case)

if run:
    settings = ReoptimizeSettings(
        dbd=dbd, shifts=shifts, retime=retime, refleet=refleet, families=tuple(families), max_retimed=most,
        change_cost=change_cost, forecast=forecast, protect_crew=protect or not has_crew, time_limit=seconds,
        passengers=passengers, protect_bookings=protect_bookings,
    )  # fmt: skip
    session.show_run(session.submit([case], settings, session.plan_if_it_fits(previous[0], case) if warm else ()))
