import ast
from pathlib import Path

ROOT = Path(__file__).parents[1]
LAYERS = [
    "cli",
    "runs",
    "studies",
    "report",
    "samples",
    "planning",
    "results",
    "search",
    "intake",
    "passengers",
    "delays",
    "models",
    "solve",
    "rules",
    "network",
    "formats",
    "case",
]


def imports(path):
    package = path.relative_to(ROOT).parts[:-1]
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = package[: len(package) - node.level + 1] if node.level else ()
            yield [*base, *(node.module or "").split(".")]


def test_imports_go_one_way_down_the_layers():
    paths = list(ROOT.glob("engine/*/**/*.py"))
    assert {path.relative_to(ROOT).parts[1] for path in paths} == set(LAYERS)
    for path in paths:
        own = LAYERS.index(path.relative_to(ROOT).parts[1])
        used = {name[1] for name in imports(path) if name[0] == "engine"}
        assert not used - set(LAYERS[own:]), path


def test_the_engine_is_free_of_streamlit_and_all_code_of_pandas():
    for folder, banned in (("engine", {"streamlit", "pandas", "pages"}), ("pages", {"pandas"})):
        for path in ROOT.glob(f"{folder}/**/*.py"):
            assert not banned & {name[0] for name in imports(path)}, path


def test_the_rule_check_uses_no_solver_and_no_model():
    names = [name for path in ROOT.glob("engine/rules/*.py") for name in imports(path)]
    assert {name[1] for name in names if name[0] == "engine"} == {"case", "network", "rules"}
    assert not {"pyomo", "highspy"} & {name[0] for name in names}


def test_no_script_lies_directly_in_pages():
    """Streamlit would serve it on a direct link without running app.py."""
    assert [path.name for path in ROOT.glob("pages/*.py")] == ["__init__.py"]
