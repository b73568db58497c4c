"""The examples in the docs run, and the pages agree with the code."""

import re
import shlex
from pathlib import Path

import pytest

import engine
from engine.cli.app import COMMANDS, run
from engine.report.reference import reference_page
from engine.studies.catalog import STUDIES

ROOT = Path(__file__).parents[1]
PAGES = {
    path.relative_to(ROOT).as_posix(): path.read_text("utf-8")
    for path in [ROOT / "README.md", *ROOT.glob("docs/**/*.md")]
}


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", PAGES[page], re.S)


@pytest.mark.parametrize("page", sorted(page for page in PAGES if blocks(page, "console")))
def test_the_command_examples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    lines = re.findall(r"^\$ hubshift (.*)", "".join(blocks(page, "console")), re.M)
    assert lines
    for line in lines:
        assert run(shlex.split(line)) == 0, line


def test_the_python_example_runs(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    [example] = blocks("docs/python.md", "python")
    exec(example.replace("from hubshift import engine", "import engine"), {})
    assert "expected to earn" in capsys.readouterr().out
    assert (tmp_path / "report.html").stat().st_size


def test_the_data_reference_is_current():
    assert PAGES["docs/data.md"] == reference_page()


def test_the_public_surface_is_documented():
    for page, names in {"python": engine.__all__, "commands": COMMANDS, "models/studies": STUDIES}.items():
        assert [name for name in names if f"`{name}" not in PAGES[f"docs/{page}.md"]] == []


def test_every_link_leads_somewhere():
    for page, text in PAGES.items():
        for target in re.findall(r"\]\(([^)#:]+)(?:#[^)]*)?\)", text):
            assert (ROOT / page).parent.joinpath(target).exists(), (page, target)
