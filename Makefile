# Each target creates .venv and installs what it needs. PYTHON must be 3.11 or later.
PYTHON ?= python3
BIN = .venv/bin

.PHONY: demo test lint recipes

demo: .venv/.product
	$(BIN)/pdsbench run demo

test: .venv/.test
	$(BIN)/python -m pytest --numprocesses 2

# Runs the cluster recipes on test hosts in namespaces. Needs root.
recipes: .venv/.test
	$(BIN)/python tests/recipes/run.py

lint: .venv/.lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("pdsbench needs Python 3.11 or later. Name one, as in: make demo PYTHON=python3.12")'
	$(PYTHON) -m venv .venv

.venv/.product: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	@touch $@

.venv/.test .venv/.lint: .venv/.%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[$*]'
	@touch $@
