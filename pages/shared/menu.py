"""Every page: its title, its script and its route."""

START, DATA, TOUR = "pages/start/open.py", "pages/start/data.py", "pages/start/tour.py"
REOPTIMIZE, DEPEAK, WHAT_IF = "pages/plan/reoptimize.py", "pages/plan/depeak.py", "pages/plan/whatif.py"
ROUTE, REPLAY, BLOCK_TIMES = (
    "pages/operations/route.py",
    "pages/operations/replay.py",
    "pages/operations/blocktime.py",
)
RESULTS, SAVED, COMPARE = "pages/runs/results.py", "pages/runs/saved.py", "pages/runs/compare.py"

STUDIES = "pages/plan/studies.py"
SETTINGS_OF = {
    "reoptimize": REOPTIMIZE,
    "depeak": DEPEAK,
    "route": ROUTE,
    "simulate": REPLAY,
    "blocktime": BLOCK_TIMES,
    "study": STUDIES,
}

MENU = {
    "Case": [("Start", START, ""), ("Data", DATA, "data"), ("Tour", TOUR, "tour")],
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
