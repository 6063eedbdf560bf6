PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
READY := $(VENV)/.installed

.PHONY: run test lint docs crosscheck ui campaign tables install lock

run: $(READY)
	$(BIN)/python run.py $(ARGS)

# Tests often wait for a process or a compilation, so three workers keep two cores busy.
test: $(READY)
	$(BIN)/python -m pytest -n 3 --dist worksteal -m "not slow" $(ARGS)

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

# Builds the manual as site/docs/index.html. Any warning, such as a broken link, is an error.
docs: $(READY)
	$(BIN)/sphinx-build --fail-on-warning --fresh-env --quiet --conf-dir docs . site $(ARGS)

# Checks every exact solver against enumeration, on more random instances than the tests do.
crosscheck: $(READY)
	$(BIN)/python -m pytest -n 3 --dist worksteal -m slow
	$(BIN)/python -m tests.crosscheck $(ARGS)

ui: $(READY)
	$(BIN)/slaprp ui $(ARGS)

# Does the runs of results/ that the store lacks, one at a time.
campaign: $(READY)
	$(BIN)/python run.py -m experiment=silva,guo,bounds,paper_branching,guo_roots,one_order,guo_optimal,ablation,heuristic,extended,extended_rules $(ARGS)
	$(BIN)/slaprp export results/runs.csv --plans results/plans --unproved
	$(MAKE) tables

tables: $(READY)
	$(BIN)/slaprp tables --runs results/runs.csv --out results/tables --methods regions bcp bcp_paper compact heuristic

install: $(READY)

$(READY): requirements.lock pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(None if (3, 11) <= sys.version_info[:2] <= (3, 13) else "slaprp needs Python 3.11 to 3.13; name one with PYTHON=...")'
	$(PYTHON) -m venv $(VENV)
	@echo "Installing into $(VENV); this takes a minute or two, once."
	$(BIN)/python -m pip install --quiet --no-deps --requirement requirements.lock
	$(BIN)/python -m pip install --quiet --no-deps --no-build-isolation --editable .
	touch $@

# Needs uv.
lock:
	uv pip compile pyproject.toml --extra dev --universal --python-version 3.11 --no-annotate \
		--custom-compile-command "make lock" --quiet --output-file requirements.lock
