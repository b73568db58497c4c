PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test lint benchmark

run: .venv/for-use
	$(BIN)/python -m engine

test: .venv/for-development
	$(BIN)/python -m pytest -n 2 --dist loadgroup

lint: .venv/for-development
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

benchmark: .venv/for-development
	$(BIN)/python -m benchmarks

.venv/for-use: requirements.txt
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet -r requirements.txt
	touch $@

.venv/for-development: .venv/for-use requirements-dev.txt
	$(BIN)/python -m pip install --quiet -r requirements-dev.txt
	touch $@
