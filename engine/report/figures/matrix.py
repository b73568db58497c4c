"""A hub's arrivals against its departures, with a cell for each pair."""

import numpy as np
import plotly.graph_objects as go
import polars as pl

from ...case.arrays import Ints
from ...case.clocks import clock_text
from ...network.day import Day
from ...network.plan import Plan
from ...results.transfers import CONNECTS, LOST, TOO_LONG, TOO_SHORT, TYPE_I, TYPE_II, Pairs, arrival_banks, transfers
from ...results.words import counted
from .theme import BAD, GOOD, INK, PLAN, PUBLISHED, safe, styled

# The color of a state's marks, the paler one of its cells, and a symbol for readers who cannot tell colors apart.
LOOKS = {
    CONNECTS: (PUBLISHED, "#DCEBF5", "circle"),
    TOO_SHORT: (BAD, "#F8DCC6", "triangle-right"),
    TOO_LONG: ("#A8487F", "#F2DCE8", "triangle-left"),
    TYPE_I: (PLAN, "#FBE3AE", "diamond"),
    TYPE_II: (GOOD, "#BFE8DC", "square"),
    LOST: (INK, "#D5D9DE", "x"),
}
ROW_HEIGHT = 15
SMALLEST_MARK, LARGEST_MARK = 5, 14


def bank_name(day: Day, plan: Plan, bank: Ints) -> str:
    first, last = day.local_arrival(plan)[bank[[0, -1]]]
    return f"{clock_text(first)} to {clock_text(last)} ({counted(len(bank), 'arrival')})"


def matrix_chart(day: Day, plan: Plan, airport: str, passengers: Pairs, bank: Ints | None = None) -> go.Figure:
    """Cells show each pair's state on the plan; a mark on a cell shows its `passengers`.

    `bank` is one of `arrival_banks`. The default is the one with most passengers on near misses and changed pairs.
    """
    pairs = pair_table(day, plan, airport, passengers)
    if bank is None:
        bank = liveliest(arrival_banks(day, plan, day.airports.index(airport)), pairs)
    pairs = pairs.filter(pl.col("first").is_in(bank.tolist()))
    leaving = sorted(set(pairs["second"]), key=lambda leg: (plan.departure[leg], leg))
    pairs = pairs.with_columns(
        row=pl.col("first").replace_strict(bank.tolist(), range(len(bank)), return_dtype=pl.Int64),
        column=pl.col("second").replace_strict(leaving, range(len(leaving)), return_dtype=pl.Int64),
        note=pl.Series([_note(day, **pair) for pair in pairs.iter_rows(named=True)], dtype=pl.String),
    )
    figure = go.Figure([_cells(pairs, len(bank), len(leaving)), *_marks(pairs)])
    styled(figure, f"Departures from {airport}, and where to", f"Arrivals at {airport}, and from where")
    figure.update_layout(height=160 + ROW_HEIGHT * max(len(bank), 12), margin={"t": 130, "b": 20}, showlegend=True)
    figure.update_legends(itemsizing="constant", yref="container", y=1, yanchor="top")
    figure.update_xaxes(_axis(day, day.local_departure(plan)[leaving], day.destination[leaving]))
    figure.update_xaxes(side="top", tickangle=-90, automargin=False, title_standoff=4)
    figure.update_yaxes(_axis(day, day.local_arrival(plan)[bank], day.origin[bank]), range=[len(bank) - 0.5, -0.5])
    return figure


def pair_table(day: Day, plan: Plan, airport: str, passengers: Pairs) -> pl.DataFrame:
    pairs = transfers(day, plan, day.airports.index(airport))
    counts = [passengers.get(pair, 0.0) for pair in pairs.select("first", "second").iter_rows()]
    return pairs.with_columns(passengers=pl.Series(counts, dtype=pl.Float64))


def liveliest(banks: list[Ints], pairs: pl.DataFrame) -> Ints:
    """The bank with most passengers on pairs that do not simply connect."""
    notable = pairs.filter(pl.col("state") != CONNECTS)
    return max(
        banks,
        key=lambda bank: notable.filter(pl.col("first").is_in(bank.tolist()))["passengers"].sum(),
        default=np.zeros(0, dtype=int),
    )


def _note(day: Day, first: int, second: int, minutes: int, state: str, passengers: float) -> str:
    who = "unserved passenger" if state in (TOO_SHORT, TOO_LONG) else "passenger"
    lines = [safe(f"{day.name(first)} to {day.name(second)}"), f"{state} ({minutes} minutes)"]
    return "<br>".join([*lines, counted(passengers, who)] if round(passengers) else lines)


def _cells(pairs: pl.DataFrame, rows: int, columns: int) -> go.Heatmap:
    states, notes = np.full((rows, columns), np.nan), np.full((rows, columns), "", dtype=object)
    at = pairs["row"].to_numpy(), pairs["column"].to_numpy()
    states[at] = [list(LOOKS).index(state) for state in pairs["state"]]
    notes[at] = pairs["note"].to_list()
    return go.Heatmap(
        name="Pairs",
        z=states,
        zmin=0,
        zmax=len(LOOKS) - 1,
        colorscale=[pale for _, pale, _ in LOOKS.values()],
        showscale=False,
        xgap=1,
        ygap=1,
        hovertext=notes,
        hoverinfo="text",
        hoverongaps=False,
    )


def _marks(pairs: pl.DataFrame) -> list[go.Scatter]:
    """A trace for each state on the chart. One with no passengers gets an empty point, to stay in the legend."""
    traces = []
    for state, (color, _, symbol) in LOOKS.items():
        if state in pairs["state"]:
            marked = pairs.filter(pl.col("state") == state, pl.col("passengers").round() > 0)
            sizes = np.minimum(SMALLEST_MARK - 1 + np.sqrt(2 * marked["passengers"].to_numpy()), LARGEST_MARK)
            traces.append(
                go.Scatter(
                    name=state,
                    x=marked["column"].to_list() or [None],
                    y=marked["row"].to_list() or [None],
                    mode="markers",
                    marker={"color": color, "symbol": symbol, "size": sizes.tolist() or SMALLEST_MARK, "opacity": 1},
                    hoverinfo="skip",
                )
            )
    return traces


def _axis(day: Day, times: Ints, airports: Ints) -> dict:
    """Plotly leaves out labels that do not fit, and shows them on zooming in."""
    labels = [
        safe(f"{clock_text(time)} {day.airports[airport]}") for time, airport in zip(times, airports, strict=True)
    ]
    return {
        "type": "category",
        "labelalias": dict(zip(map(str, range(len(labels))), labels, strict=True)),
        "categoryorder": "array",
        "categoryarray": list(range(len(labels))),
        "tickfont": {"size": 10},
        "showgrid": False,
        "zeroline": False,
    }
