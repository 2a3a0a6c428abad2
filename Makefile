PYTHON ?= python3
BIN := .venv/bin
PIP = PYTHONWARNINGS=ignore $(BIN)/python -m pip install --quiet
BUILD_INPUTS := pyproject.toml setup.py $(shell find hybrid -name '*.pyx' -o -name '*.pxd' -o -name '*.h')

export HYBRID_CORPUS ?= $(abspath $(wildcard ../shared/corpus))

.PHONY: setup demo test lint bench wheels

setup: .venv/.ready

demo: setup
	@$(BIN)/python examples/demo.py

# Many tests wait on a clock, so three at a time keep two cores busy.
test: .venv/.dev
	$(BIN)/pytest -n 3 --dist worksteal

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: .venv/.bench
	$(BIN)/python benchmarks/run.py

# An environment of its own, made anew, so that the wheels are for $(PYTHON).
wheels: BIN := build/wheels/bin
wheels:
	@$(PYTHON) -m venv --clear build/wheels
	@$(PIP) --upgrade "pip>=25.1"
	@$(PIP) --group wheels
	@$(BIN)/python -m wheels

.venv/.ready: $(BUILD_INPUTS)
	@test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	@echo "Installing into .venv and compiling; this takes a few minutes, once."
	@$(PIP) --upgrade "pip>=25.1"
	@$(PIP) --editable ".[cp-sat]"
	@$(BIN)/python -m compileall -q hybrid
	$(BIN)/hybrid setup
	@touch $@

.venv/.dev .venv/.bench: .venv/.%: .venv/.ready
	$(PIP) --group $*
	@touch $@
