PYTHON ?= python3
VENV ?= .venv
PORT ?= 8000
DATA_DIR ?= .data
TEST_WORKERS ?= 2
UV ?= uv
BIN := $(VENV)/bin
INSTALL ?= $(BIN)/pip install --quiet --disable-pip-version-check
PYTEST = $(BIN)/pytest -n $(TEST_WORKERS) --dist worksteal

.PHONY: run compile test test-postgres test-lowest lint messages pins install

run: install  ## Serve the demo
	$(BIN)/jadwal serve --demo --port $(PORT) --data-dir "$(DATA_DIR)"

compile: $(VENV)/.dev  ## Compile the search, unless that is done
	$(BIN)/python -m scheduler.solving.search.compiling

test: compile  ## Run the tests; pass pytest's options in ARGS
	$(PYTEST) $(ARGS)

test-postgres: compile  ## Run the application's tests on a PostgreSQL and a Redis that they start
	JADWAL_TEST_POSTGRES=1 $(PYTEST) --ignore tests/scheduler --ignore tests/faults $(ARGS)

test-lowest: .venv-lowest/.lowest  ## Run a few tests of each library, at the lowest version allowed
	.venv-lowest/bin/pytest --one-case-in 1000 $$(grep -v '^#' tests/lowest.txt) $(ARGS)

lint: $(VENV)/.dev  ## Check style, types, imports and migrations
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/python manage.py makemigrations --check --dry-run --settings tests.settings

messages: $(VENV)/.dev  ## Bring the translations in line with the source, and compile them
	$(BIN)/python -m tools.messages

COMPILE := $(UV) pip compile --quiet --universal --python-version 3.11 --custom-compile-command "make pins"

pins:  ## Pin the dependencies in pyproject.toml (needs uv); ARGS=--upgrade moves them forward
	$(COMPILE) $(ARGS) pyproject.toml --extra dev --extra server -o requirements-dev.txt
	$(COMPILE) --no-annotate pyproject.toml -c requirements-dev.txt -o requirements.txt

install: $(VENV)/.run  ## Set up the environment only

$(BIN)/pip .venv-lowest/bin/pip:
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("Jadwal needs Python 3.11 or later: make PYTHON=/path/to/python")'
	$(PYTHON) -m venv $(@:/bin/pip=)

$(VENV)/.run: pyproject.toml requirements.txt | $(BIN)/pip
	$(INSTALL) -r requirements.txt -e .
	touch $@

$(VENV)/.dev: pyproject.toml requirements-dev.txt | $(BIN)/pip
	$(INSTALL) -r requirements-dev.txt -e .
	touch $@ $(VENV)/.run

.venv-lowest/.lowest: override BIN := .venv-lowest/bin
.venv-lowest/.lowest: pyproject.toml requirements-dev.txt | .venv-lowest/bin/pip
	$(BIN)/python -m tools.lowest > $@.txt
	$(INSTALL) -r $@.txt -e .
	touch $@
