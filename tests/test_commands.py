import json
import os
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from engine import load_case, load_run, save_case
from engine.cli.app import run

from .builders import make_case
from .test_bts import BTS
from .test_depeak import FOUR_AT_ONCE
from .test_rules import near_miss

ROOT = Path(__file__).parents[1]


@pytest.fixture
def hubshift(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    save_case(near_miss(history="2026-05-01,IN,AAA,20\n2026-05-01,OUT,HUB,0"), "case")

    def call(line):
        status = run(line.split())
        return status, "".join(capsys.readouterr())

    return call


def test_reoptimize_writes_what_the_contract_lists(hubshift):
    status, said = hubshift("reoptimize case --dbd 21 --shifts=-15,10 --change-cost 0 --out out")
    summary = json.loads(Path("out/summary.json").read_text())
    assert (status, "This is optimal" in said) == (0, True)
    expected = {
        "legs": 2,
        "static_profit": 0,
        "plan_profit": 1000,
        "gain": 1000,
        "gain_bound": 1000,
        "realized_gain": 1000,
        "retimed": 1,
        "refleeted": 0,
    }
    assert {key: summary[key] for key in expected} == pytest.approx(expected)
    assert (summary["status"], summary["seconds"] > 0) == ("optimal", True)
    assert "OUT,HUB,BBB,09:30,10:30,S,T2" in Path("out/schedule.csv").read_text()


def test_a_plan_is_the_start_of_the_next_tool(hubshift):
    hubshift("reoptimize case --shifts=10 --out first")
    assert hubshift("route first --window 0 --out second")[0] == 0
    assert load_run("second").case.schedule["departure"][1] == 570
    assert hubshift("simulate case --plan first --out replay")[0] == 0
    assert (load_run("replay").summary["published_misconnected"], load_run("replay").summary["plan_misconnected"]) == (
        0,
        10,
    )
    Path("calm.csv").write_text("date,flight,origin,independent_delay\n2026-05-09,IN,AAA,0")
    hubshift("simulate case --plan first --history calm.csv --out replay")
    assert (load_run("replay").summary["days"], load_run("replay").summary["plan_misconnected"]) == ("2026-05-09", 0)


def test_import_then_reoptimize_with_no_other_file(hubshift):
    Path("bts.csv").write_text(BTS)
    status, said = hubshift("import bts.csv --date 2024-09-04 --out mine")
    assert (status, said.startswith("5 legs"), "Warning:" in said) == (0, True, True)
    status, said = hubshift("reoptimize mine --out out")
    assert (status, "rests on estimates" in said, "markets" in load_case("mine").estimated) == (0, True, True)


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("check nowhere", "cannot be opened"),
        ("reoptimize case --dbd -1 --out out", "The DBD is -1"),
        ("reoptimize case --shifts=a,b --out out", "separated by commas"),
        ("reoptimize case --window 5 --step 10 --out out", "larger than the window"),
        ("reoptimize case --forecast lucky --out out", "Choose from"),
        ("reoptimize case --time-limit nan --out out", "time limit"),
        ("reoptimize case --out case", "would overwrite"),
        ("import case/schedule.csv --out case", "would overwrite"),
        ("reoptimize case", "Missing option"),
        ("blocktime case --out out", "either"),
        ("depeak case --hub ZZZ --limit 2 --out out", "No leg flies"),
        ("study case guess --out out", "Choose from"),
        ("sample huge --out out", "workshop"),
        ("report case --out report.html", "not a finished Hubshift run"),
    ],
)
def test_bad_options_exit_with_2_and_write_nothing(hubshift, line, said):
    status, output = hubshift(line)
    assert (status, said in output, Path("out/run.json").exists()) == (2, True, False)


def test_no_plan_exits_with_3_and_keeps_the_earlier_result(hubshift):
    save_case(make_case(schedule=FOUR_AT_ONCE), "bank")
    assert hubshift("depeak bank --hub HUB --limit 2 --out out")[0] == 0
    status, said = hubshift("depeak bank --hub HUB --limit 1 --window 10 --out out")
    assert (status, "lowest limit that can be met is 2" in said, load_run("out").summary["limit"]) == (3, True, 2)


def test_the_wheel_adds_one_name_and_works_from_any_folder(tmp_path):
    subprocess.run(
        [sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", tmp_path, ROOT],
        check=True,
        capture_output=True,
    )
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        names = wheel.namelist()
        wheel.extractall(tmp_path / "site")
    assert {name.split("/")[0] for name in names if ".dist-info" not in name} == {"hubshift"}
    assert {"hubshift/app.py", "hubshift/.streamlit/config.toml", "hubshift/engine/report/report.html"} <= set(names)
    for line in ("sample workshop --no-history --out case", "study case dbd --points 21 --run-seconds 1 --out out"):
        command = [sys.executable, "-c", "from hubshift.engine.cli import main; main()", *line.split()]
        subprocess.run(
            command,
            cwd=tmp_path,
            env=os.environ | {"PYTHONPATH": str(tmp_path / "site")},
            check=True,
            capture_output=True,
        )
    assert load_run(tmp_path / "out").summary["finished_runs"] == 1
