"""The one menu. Every page: its title, its script and its route."""

import streamlit as st

START, DATA, TOUR = "pages/start/open.py", "pages/start/data.py", "pages/start/tour.py"
REOPTIMIZE, DEPEAK, WHAT_IF = "pages/plan/reoptimize.py", "pages/plan/depeak.py", "pages/plan/whatif.py"
ROUTE, REPLAY, BLOCK_TIMES = (
    "pages/operations/route.py",
    "pages/operations/replay.py",
    "pages/operations/blocktime.py",
)
RESULTS, SAVED, COMPARE = "pages/runs/results.py", "pages/runs/saved.py", "pages/runs/compare.py"

OVERVIEW, STUDIES = "pages/start/overview.py", "pages/plan/studies.py"
SETTINGS_OF = {
    "reoptimize": REOPTIMIZE,
    "depeak": DEPEAK,
    "route": ROUTE,
    "simulate": REPLAY,
    "blocktime": BLOCK_TIMES,
    "study": STUDIES,
}

MENU = {
    "Case": [("Start", START, ""), ("Overview", OVERVIEW, "overview"), ("Data", DATA, "data"), ("Tour", TOUR, "tour")],
    "Plan": [
        ("Re-optimize", REOPTIMIZE, "reoptimize"),
        ("De-peak", DEPEAK, "depeak"),
        ("What-if", WHAT_IF, "what-if"),
        ("Studies", STUDIES, "studies"),
    ],
    "Operations": [
        ("Delay history", "pages/operations/delays.py", "delays"),
        ("Robust routing", ROUTE, "route"),
        ("Replay", REPLAY, "replay"),
        ("Block times", BLOCK_TIMES, "block-times"),
    ],
    "Runs": [("Results", RESULTS, "results"), ("Saved runs", SAVED, "saved"), ("Compare", COMPARE, "compare")],
}

# Closer than Streamlit sets them, so that the whole menu fits a laptop's screen.
COMPACT = """<style>
[data-testid=stSidebarHeader] {height: 2rem; margin: 0}
[data-testid=stSidebarUserContent] {padding-bottom: 1rem}
[data-testid=stSidebarUserContent] h2 {padding: 0 0 0.5rem}
.st-key-menu * {margin-block: 0 !important; line-height: 1.55rem !important}
.st-key-menu a {padding-left: 0.9rem}
</style>"""


def links() -> None:
    st.html(COMPACT)
    with st.container(key="menu", gap=None):
        for section, entries in MENU.items():
            st.caption(section)
            for title, script, _ in entries:
                st.page_link(script, label=title, width="stretch")
