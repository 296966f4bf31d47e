PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
# On two cores, the third fills the time in which a test waits for a kernel, a browser or pip.
WORKERS ?= 3
PYTEST := OPENBLAS_NUM_THREADS=1 $(BIN)/pytest --numprocesses $(WORKERS) --dist loadgroup

.PHONY: book serve quick test wine lint clean

book: $(VENV)/.installed
	$(BIN)/lehrmodul build

serve: $(VENV)/.installed
	$(BIN)/lehrmodul build --serve

quick: lint
	LEHRMODUL_TEST_SEEDS=1 $(PYTEST) -m "not slow"

test: lint
	$(PYTEST)

wine: $(VENV)/.installed
	$(BIN)/python -m tests.windows.wine
	$(BIN)/pytest --verbose --durations 8 tests/windows/test_commands.py

lint: $(VENV)/.installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

clean:
	rm -rf _build

$(VENV)/.installed: pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("Python 3.11 or later is needed. Name one: make PYTHON=python3.12")'
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --constraint constraints.txt --editable ".[course,dev]"
	touch $@
