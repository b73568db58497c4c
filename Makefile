PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check

# Every run starts a process. Without cached bytecode, each would spend its first seconds compiling.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: run test lint benchmark

run: .venv/for-use
	$(BIN)/python -m engine

test: .venv/for-development
	$(BIN)/python -m pytest -n 2 --dist loadgroup

lint: .venv/for-development
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/biome check --error-on-warnings

benchmark: .venv/for-development
	$(BIN)/python -m benchmarks

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/for-use: requirements.txt | $(BIN)/python
	$(INSTALL) -r requirements.txt
	touch $@

# Compiling only what gets imported takes half the time.
.venv/for-development: requirements.txt requirements-dev.txt | $(BIN)/python
	$(INSTALL) --no-compile -r requirements-dev.txt
	$(BIN)/python -c "import engine.api, engine.cli.app, pandas, streamlit"
	touch $@
