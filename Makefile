PYTHON ?= python3
BIN := .venv/bin
BUILD_INPUTS := pyproject.toml setup.py $(wildcard hybrid/_native/*.pyx hybrid/_native/*.pxd)

.PHONY: setup demo test lint bench

setup: .venv/.ready

demo: setup
	$(BIN)/hybrid compare

test: .venv/.dev
	$(BIN)/pytest -n 2

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: .venv/.bench
	$(BIN)/python benchmarks/run.py

.venv/.ready: $(BUILD_INPUTS)
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --config-settings editable_mode=compat --editable .
	$(BIN)/hybrid setup
	touch $@

.venv/.dev .venv/.bench: .venv/.%: .venv/.ready
	$(BIN)/python -m pip install --quiet --config-settings editable_mode=compat --editable ".[$*]"
	touch $@
