"""The de-peaking trade-off on a page: the curve, a slider along it, and the plan behind each point."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import streamlit as st

from engine.planning.depeak.answer import plan_at
from engine.planning.depeak.curve import plans_by_limit, point_name
from engine.planning.depeak.figures import DepeakFigures
from engine.planning.result import Result
from engine.report.figures.banks import bank_overlay
from engine.report.figures.studies import study_chart
from engine.report.sections.depeak import curve_items, point_text
from engine.report.verdict import recommendation
from engine.runs.store import Run
from engine.studies import limits as limits_study

from . import live, menu, session
from .widgets import chart, plain, show_items, table


def follow(run: Run, currency: str) -> None:
    """A curve's run on a page of settings: its progress, then its recommendation and the curve."""
    status = session.queue().status(run)
    if status.active:
        live.follow(run, currency)
    elif run.finished:
        result = session.result_of(run)
        st.info(plain(recommendation(result)))
        show(run, result, with_table=False)
        st.page_link(
            menu.RESULTS,
            label="See the whole business case",
            icon=":material/arrow_forward:",
            query_params={"run": run.folder.name},
        )
    elif status.message:
        st.error(plain(status.message))


def show(run: Run, result: Result, with_table: bool = True) -> None:
    """For any result with the table `plans`: a de-peaking curve, or the study of limits."""
    if result.kind == "study":
        _show_study(run, result)
        return
    key, figures = run.folder.name, result.figures(DepeakFigures)
    plans = plans_by_limit(result.tables["plans"])
    points = {point_name(limit): limit for limit in plans}
    curve, rows = curve_items(result)
    left, right = st.columns(2, gap="medium")
    with left:
        st.markdown(f"**{curve.title}**")
        st.caption(f"{curve.note} Click a point to open it.")
        picked = [points[name] for name in _clicked(curve.content, key, list(points))]
    with right:
        slider = st.select_slider("Slide along the curve", points, point_name(figures["limit"]), key=f"point-{key}")
        limit = points[slider]
        for hub in figures["hubs"]:
            banks = bank_overlay(result.day, plans[limit], hub, limit, figures["interval"])
            chart(banks.update_layout(height=280), f"overlay-{key}-{hub}")
        st.caption(plain(point_text(result, limit)))
        picked += [limit] * st.button("Open this plan", key=f"open-{key}")
    if with_table:
        show_items([rows], result.case.currency, f"points-{key}")
    if picked:
        _open(run, partial(plan_at, result, picked[-1]))


def _show_study(run: Run, result: Result) -> None:
    limits = result.tables["plans"]["limit"].drop_nulls().unique().sort().to_list()
    st.subheader("Profit against the limit", anchor=False)
    st.caption("Click a point, or a button below, to open that plan.")
    figure = study_chart(result.summary["charts"][0], result.tables["study"], result.case.currency)
    picked = _clicked(figure, run.folder.name, limits)
    with st.container(horizontal=True):
        picked += [limit for limit in limits if st.button(f"Open limit {limit}")]
    table(result.tables["study"], result.case.currency)
    if picked:
        _open(run, partial(limits_study.plan_at, result, picked[-1]))


def _clicked(figure: Any, key: str, points: Sequence[Any]) -> list[Any]:
    """Draws the figure, and returns those of `points` that the reader has clicked."""
    event = chart(figure.update_layout(dragmode=False), f"curve-{key}", on_select="rerun", selection_mode="points")
    return [point["x"] for point in event.selection.points if point["x"] in points]


def _open(run: Run, describe: Callable[[], Result]) -> None:
    with st.spinner("Pricing the plan"):
        opened = session.keep_result(describe(), "", run.about.get("case_id"))
    session.show_run(opened)
