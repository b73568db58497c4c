"""One walk over the overview and the board, with the mouse and with keys."""

import pytest
from playwright.sync_api import expect

from engine.runs.workspace import Workspace

from ..builders import make_case, to_come
from ..test_board import ROUND_TRIPS
from .board import Board

pytestmark = pytest.mark.xdist_group("browser")


def test_drag_swap_break_a_rule_undo_repair_and_save(user, dashboard):
    space = Workspace(dashboard.home / "workspace")
    schedule = ROUND_TRIPS.replace("A3", "<i>3</i>")
    space.keep_case(
        make_case(schedule=schedule, bookings="AAA,A2 B3,4,90,30", **to_come("M,HUB,AAA,00:00,23:59,0,economy,100,90"))
    )
    user.go("overview")
    assert "Earns, with seats to spare" in user.charts()[0]
    user.click("Connections")
    user.sees("Arrivals against departures at HUB")
    user.main.get_by_role("link", name="Move flights yourself").click()
    board, keys = Board(user.page), user.page.keyboard
    expect(board.bar("<i>3</i>")).to_contain_text("HUB-CCC")

    board.hold("A2", minutes=10)
    user.sees("+10 min: legal")
    board.drop()
    user.sees("A2 AAA-HUB 10 minutes later")
    user.sees("35 min, 4 pax")

    board.hold("A1", onto="T2")
    user.sees("Swap with T2: legal")
    board.drop()
    expect(board.gain).to_have_text("+4,000 USD")
    expect(board.row("T2")).to_contain_text("A1")

    board.hold("A2", minutes=20)
    user.sees("+20 min: breaks a rule")
    board.drop()
    user.sees("Booked passengers have 15 minutes")
    expect(board.bar("B3")).to_contain_class("broken")
    expect(user.main.get_by_role("button", name="Save as a run")).to_be_disabled()
    user.shot("board")
    user.click("Undo")
    user.sees("No rule is broken")

    keys.press("Control+y")
    user.click("Repair around this")
    user.sees("Repaired: B3 HUB-DDD +")
    # Keys faster than the server answers are all carried out, in order.
    for key in ("ArrowLeft", "Shift+ArrowRight", "Space", "ArrowRight", "Space", "l"):
        keys.press(key)
    user.sees("Locked A1")

    user.click("Save as a run")
    user.sees("is expected to earn 4,000 USD more")
    saved = space.runs()[0].result()
    assert saved.day.shift(saved.plan).tolist() == [10, 30, 0, 0, 0, 15]
    assert ("A1", "HUB", 10, "L") in saved.settings.pinned
