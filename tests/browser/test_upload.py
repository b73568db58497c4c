"""A vendor's file raises its questions on the Start page, and the answers lead to the day."""

from .. import exports


def test_carriers_day_unclear_column_and_rows_without_times(user):
    lines = exports.weekly_extract().decode().split("\r\n")
    lines[2] += "\tScenario"
    lines[4:-6] = [line + ("\tbase" if line.startswith("Jun") else "\tgrowth") for line in lines[4:-6]]
    lines.insert(4, "Jun 2026\tQQ\tNone\tQQ\tORD\tMCI\t403\t99\t0\t738\t172\t\t2\tnull\tnull\t\t\t1234567\t7\t1\tbase")
    user.go()
    user.upload({"extract.tsv": "\n".join(lines).encode()})
    user.sees("The column Scenario seems to decide which rows fly")
    user.choose("What is it?", "Only some of its values fly")
    user.choose("Values that fly", "base")
    user.sees("The file holds several carriers")
    user.choose("Carriers", "QQ")
    user.choose("Carriers", "RR")
    user.choose("Day", "2026-06-16")
    user.sees("This leg has no time")
    user.shot("upload-questions", 1300)
    user.tick("Leave out the rows without times")
    user.sees(f"{len(exports.truth())} legs on 2026-06-16")
    user.sees("1 row of legs without times")
    user.click("Match the columns myself")
    user.sees(f"{len(exports.truth())} legs on 2026-06-16")
    user.shot("upload-answered", 1900)
