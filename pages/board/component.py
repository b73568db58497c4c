"""Puts the board's files into a component, and passes the planner's actions to the engine."""

import base64
import re
from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st

FILES = Path(__file__).parent


def _text(name: str) -> str:
    return (FILES / name).read_text("utf-8")


@cache
def _linked(module: str) -> str:
    """Streamlit serves one script, so each import is replaced by a data address that holds the module itself."""

    def address(found: re.Match[str]) -> str:
        return f'from "data:text/javascript;base64,{base64.b64encode(_linked(found[1]).encode()).decode()}"'

    return re.sub(r'from "\./(\w+\.js)"', address, _text(module))


_mount = st.components.v2.component(
    "hubshift_board", html=_text("board.html"), css=_text("board.css") + _text("chart.css"), js=_linked("board.js")
)


def last_action(key: str) -> dict[str, Any] | None:
    """What the planner last did: `id`, `kind` and its details. It stays until the next one, so none is lost."""
    return st.session_state.get(key, {}).get("action")


def show_board(view: dict[str, Any], key: str) -> None:
    _mount(data=view, key=key, on_action_change=lambda: None)
