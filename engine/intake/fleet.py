"""A type for every leg, and a whole fleet row for every type. What the files give beats the built-in table."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Any

import polars as pl

from ..case.aircraft import GENERIC_TYPE, indicative_type, model_of, seats_in_name
from ..case.links import Draft, type_names
from ..case.parsing import ROW, mapped
from ..case.schema import TABLES
from ..formats.carriers import OPERATOR
from ..formats.headers import listed

FIGURES = [column.name for column in TABLES["fleet"].columns if column.required]
Row = dict[str, Any]


def complete_fleet(draft: Draft, given: pl.DataFrame, seats: Mapping[str, int]) -> list[str]:
    """Returns what it estimated. `given` is the schedule as read, which may state each leg's seats and operator."""
    estimated = _type_every_leg(draft)
    fleet = draft.tables["fleet"]
    draft.respell("schedule", "aircraft_type", fleet["aircraft_type"])
    types = draft.tables["schedule"]["aircraft_type"]
    is_whole = not any(fleet[name].null_count() for name in FIGURES)
    is_whole &= set(types.drop_nulls()) <= set(fleet["aircraft_type"])
    if is_whole and not {"seats", OPERATOR} & set(given.columns):
        return estimated
    if fleet.is_empty():
        draft.unify("schedule", "aircraft_type")
    rows = fleet.drop_nulls("aircraft_type").to_dicts()
    rows += _missing_rows(draft, rows)
    if "seats" in given:
        rows = _by_layout(draft, rows, given["seats"].cast(pl.Int64, strict=False))
    rows = [row | {"seats": row.get("seats") or seats.get(row["aircraft_type"])} for row in rows]
    if any(row.get(name) is None for row in rows for name in FIGURES):
        _tell_of_estimates(draft, rows, has_table=not fleet.is_empty())
        rows = [_completed(row) for row in rows]
        estimated.append("fleet")
    if OPERATOR in given:
        rows = _by_operator(draft, rows, given[OPERATOR])
    elif fleet.is_empty():
        _warn_of_several_airlines(draft)
    frame = pl.DataFrame(rows, fleet.schema)
    frame = TABLES["fleet"].complete(frame).with_columns(frame[ROW])
    draft.tables["fleet"] = frame if fleet.height else frame.sort("aircraft_type")
    return estimated


def _type_every_leg(draft: Draft) -> list[str]:
    fleet, kind, tail = draft.tables["fleet"], pl.col("aircraft_type"), pl.col("tail")
    if not draft.tables["schedule"]["aircraft_type"].null_count():
        return []
    draft.change("schedule", kind.fill_null(pl.when(tail.is_not_null()).then(kind.drop_nulls().first().over("tail"))))
    types = draft.tables["schedule"]["aircraft_type"]
    if fleet.height == 1:
        draft.change("schedule", kind.fill_null(pl.lit(fleet["aircraft_type"][0])))
    elif fleet.height:
        remedy = f"Give one of the types in {draft.files['fleet']}."
        draft.flag("schedule", kind.is_null(), "aircraft_type", "This leg has no aircraft type.", remedy)
    elif types.null_count():
        if types.null_count() < len(types):
            message = f"This leg has no aircraft type and gets the generic {GENERIC_TYPE}."
            draft.flag("schedule", kind.is_null(), "flight", message, "Fill in the type.", warn=True)
        draft.change("schedule", kind.fill_null(GENERIC_TYPE))
        return ["aircraft_types"]
    return []


def _missing_rows(draft: Draft, rows: list[Row]) -> list[Row]:
    """Rows for the types that the fleet table lacks. If there is such a table, an unknown type is likely a slip."""
    have = {row["aircraft_type"] for row in rows}
    added = []
    for name in draft.tables["schedule"]["aircraft_type"].drop_nulls().unique(maintain_order=True):
        model = model_of(name)
        if name in have or (rows and model is None):
            continue
        # The schedule's 738 is the fleet table's B737-800.
        same = [row for row in rows if model_of(row["aircraft_type"]) == model]
        if len(same) == 1:
            message = f"The schedule's type {name} is not here, and takes the figures of {same[0]['aircraft_type']}."
            draft.findings.warn(draft.files["fleet"], message, "Add a row for it if it differs.")
        added.append((same[0] if len(same) == 1 else {}) | {"aircraft_type": name, ROW: None})
    return added


def _by_layout(draft: Draft, rows: list[Row], seats: pl.Series) -> list[Row]:
    """A type that flies with several numbers of seats becomes one type for each, such as 738/189."""
    kind = pl.col("aircraft_type")
    legs = draft.tables["schedule"].select(kind, seats=seats)
    legs = legs.with_columns(pl.col("seats").fill_null(pl.col("seats").drop_nulls().mode().min().over(kind)))
    layouts = defaultdict(list)
    for name, count in legs.drop_nulls().unique().sort("seats").iter_rows():
        layouts[name].append(count)
    result, names = list[Row](), {}
    for row in rows:
        name, counts = row["aircraft_type"], layouts[row["aircraft_type"]]
        if row.get("seats") and set(counts) - {row["seats"]}:
            message = (
                f"The schedule gives {name} {' or '.join(map(str, counts))} seats; the {row['seats']} here are used."
            )
            draft.findings.warn(
                draft.files["fleet"], message, "Empty the cell to use the schedule's.", row[ROW], "seats"
            )
        if row.get("seats") or len(counts) < 2:
            result.append(row | {"seats": row.get("seats") or next(iter(counts), None)})
            continue
        for count in counts:
            names[name, count] = f"{name}/{count}"
            # Nothing says that generic jets of different sizes have one crew.
            family = names[name, count] if name == GENERIC_TYPE else row.get("family")
            result.append(row | {"aircraft_type": names[name, count], "seats": count, "family": family})
    _rename(draft, rows, legs["seats"], names)
    return result


def _by_operator(draft: Draft, rows: list[Row], operators: pl.Series) -> list[Row]:
    """Aircraft swap only within a family and follow each other only within a type, so no two operators share either."""
    operators = operators.fill_null(strategy="forward").fill_null(strategy="backward")
    if operators.n_unique() < 2:
        return rows
    legs = pl.DataFrame([draft.tables["schedule"]["aircraft_type"], operators])
    flying = defaultdict(list)
    for name, operator in legs.unique().sort(OPERATOR).iter_rows():
        flying[name].append(operator)
    in_family = defaultdict(set)
    for row in rows:
        in_family[row["family"]].update(flying[row["aircraft_type"]])
    result, names = [], {}
    for row in rows:
        name, family = row["aircraft_type"], row["family"]
        if not flying[name]:
            result.append(row)
        for operator in flying[name]:
            names[name, operator] = f"{name}/{operator}" if len(flying[name]) > 1 else name
            own_family = f"{family} {operator}" if len(in_family[family]) > 1 else family
            result.append(row | {"aircraft_type": names[name, operator], "family": own_family})
    _rename(draft, rows, operators, names)
    return result


def _warn_of_several_airlines(draft: Draft) -> None:
    codes = draft.tables["schedule"]["flight"].str.extract(r"^([A-Z]{2})\d+$").drop_nulls().unique().sort().to_list()
    if len(codes) > 1:
        message = f"The flights of {listed(codes)} are planned as one airline's, on the same aircraft."
        remedy = f"To take some, or to keep their aircraft apart, name them (--carrier {','.join(codes[:2])})."
        draft.findings.warn(draft.files["schedule"], message, remedy)


def _rename(draft: Draft, rows: list[Row], traits: pl.Series, names: Mapping[tuple[str, Any], str]) -> None:
    """Gives each leg the name for its type and trait. A list that allowed a type allows all that it became."""
    legs = zip(draft.tables["schedule"]["aircraft_type"], traits, strict=True)
    draft.change("schedule", pl.Series("aircraft_type", [names.get(leg, leg[0]) for leg in legs], pl.String))
    became = {
        row["aircraft_type"]: [new for (old, _), new in names.items() if old == row["aircraft_type"]] for row in rows
    }
    for table in ("schedule", "airports"):
        lists = draft.tables[table]["allowed_types"]
        allowed = {text: type_names(text, list(became)) or [text] for text in lists.drop_nulls().unique()}
        texts = {text: " ".join(" ".join(became.get(old) or [old]) for old in olds) for text, olds in allowed.items()}
        draft.change(table, mapped(lists, texts, pl.String))


def _completed(row: Row) -> Row:
    if all(row.get(name) is not None for name in FIGURES):
        return row
    usual, _ = indicative_type(row["aircraft_type"], row.get("seats"))
    return usual | {name: value for name, value in row.items() if value is not None}


def _tell_of_estimates(draft: Draft, rows: list[Row], has_table: bool) -> None:
    unseated = [row["aircraft_type"] for row in rows if row.get("seats") is None]
    if unknown := [
        name for name in unseated if name != GENERIC_TYPE and not model_of(name) and not seats_in_name(name)
    ]:
        message = f"Not in the built-in table, so {indicative_type(unknown[0])[0]['seats']} seats are assumed"
        draft.findings.warn(draft.files["schedule"], f"{message}: {listed(unknown)}.", "Correct it in the fleet table.")
    if has_table:
        lacking = [name for name in FIGURES if any(row.get(name) is None for row in rows)]
        types = [row["aircraft_type"] for row in rows if any(row.get(name) is None for name in FIGURES)]
        message = f"For {listed(types)}, the built-in table supplies what is missing of {', '.join(lacking)}."
        draft.findings.warn(draft.files["fleet"], message, "Its costs are indicative US dollars: fill in your own.")
