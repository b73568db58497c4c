"""A vendor's file raises its questions on the Start page, and the answers lead to the day."""

from streamlit.testing.v1 import AppTest

from . import exports


def start_page(data):
    from types import SimpleNamespace

    import streamlit as st

    from pages.shared.upload import checked_upload

    case = checked_upload([SimpleNamespace(name="extract.tsv", file_id="1", getvalue=lambda: data)])
    st.session_state["legs"] = case and case.schedule.height


def test_unclear_column_carriers_day_and_rows_without_times():
    lines = exports.weekly_extract().decode().split("\r\n")
    lines[2] += "\tScenario"
    lines[4:-6] = [line + ("\tbase" if line.startswith("Jun") else "\tgrowth") for line in lines[4:-6]]
    lines.insert(4, "Jun 2026\tQQ\tNone\tQQ\tORD\tMCI\t403\t99\t0\t738\t172\t\t2\tnull\tnull\t\t\t1234567\t7\t1\tbase")
    page = AppTest.from_function(start_page, args=["\n".join(lines).encode()], default_timeout=60).run()

    def answer(widgets, label, value):
        assert page.session_state["legs"] is None
        next(widget for widget in widgets if widget.label == label).set_value(value).run()

    answer(page.selectbox, "What is it?", "Only some of its values fly")
    answer(page.multiselect, "Values that fly", ["base"])
    answer(page.multiselect, "Carriers", ["QQ", "RR"])
    answer(page.selectbox, "Day", exports.TUESDAY)
    answer(page.toggle, "Leave out the rows without times", True)
    assert page.session_state["legs"] == len(exports.truth())
    next(button for button in page.button if button.label == "Match the columns myself").click().run()
    assert next(box for box in page.selectbox if box.label == "Departure (required)").value == "Dep Time"
    assert page.session_state["legs"] == len(exports.truth())
