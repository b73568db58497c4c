"""The dashboard: navigation and the shared sidebar."""

from importlib import import_module

import streamlit as st

from engine.case.problems import HubshiftError
from pages.shared import widgets
from pages.shared.menu import MENU
from pages.shared.sidebar import sidebar

# Streamlit imports pandas on first use. Plotly, drawing in another thread just then, would find it half loaded.
import_module("pandas")

st.set_page_config(page_title="Hubshift", layout="wide", initial_sidebar_state=240)
st.html("<style>.stMainBlockContainer {padding: 2.5rem 2.5rem 3rem}</style>")
page = st.navigation(
    {
        section: [st.Page(script, title=title, url_path=path, default=not path) for title, script, path in entries]
        for section, entries in MENU.items()
    },
    position="hidden",  # the sidebar draws the menu, below the open case
)
try:
    sidebar()
    page.run()
except HubshiftError as error:
    widgets.show_error(error)
