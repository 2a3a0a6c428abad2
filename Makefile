PYTHON ?= python3
BIN := .venv/bin
BUILD_INPUTS := pyproject.toml setup.py $(wildcard hybrid/_native/*.pyx hybrid/_native/*.pxd)

export HYBRID_CORPUS ?= $(abspath $(wildcard ../shared/corpus))

.PHONY: setup demo test lint bench

setup: .venv/.ready

demo: setup
	@mkdir -p build
	$(BIN)/hybrid compare --users 15,30,90 --density 0.4,0.7 --size 5,9 --timeout 1 --report build/demo.html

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
