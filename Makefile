PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
# Files that mark what the environment has: what running needs, and the developers' tools as well.
RUNNABLE := $(VENV)/.runnable
DEVELOPABLE := $(VENV)/.installed
# Tests often wait for a process or a compilation, so three workers keep two cores busy.
PYTEST := $(BIN)/python -m pytest -n 3 --dist worksteal

# uv installs no bytecode, and without it every start would take several seconds longer.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: run test lint docs crosscheck ui campaign tables install lock

run: $(VENV)/.compiled
	$(BIN)/python run.py $(ARGS)

test: $(DEVELOPABLE)
	$(PYTEST) -m "not slow" $(ARGS)

lint: $(DEVELOPABLE)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

# Builds the manual as site/docs/index.html. Any warning, such as a broken link, is an error.
docs: $(DEVELOPABLE)
	$(BIN)/sphinx-build --fail-on-warning --fresh-env --quiet --conf-dir docs . site $(ARGS)

# All tests, the slow ones too and with twice the random instances; then every exact solver against
# enumeration on many more.
crosscheck: $(DEVELOPABLE)
	SLAPRP_EXAMPLES=$${SLAPRP_EXAMPLES:-40} $(PYTEST)
	$(BIN)/python -m tests.crosscheck $(ARGS)

ui: $(RUNNABLE)
	$(BIN)/slaprp ui $(ARGS)

# Does the runs of results/ that the store lacks, one at a time.
campaign: $(RUNNABLE)
	$(BIN)/python run.py -m experiment=silva,guo,bounds,paper_branching,guo_roots,one_order,guo_optimal,ablation,heuristic,extended,extended_rules,extended_longer,proofs,extended_proofs $(ARGS)
	$(BIN)/slaprp export results/runs.csv --latest --plans results/plans --unproved
	$(MAKE) tables

tables: $(RUNNABLE)
	$(BIN)/slaprp tables --runs results/runs.csv --out results/tables --methods regions bcp bcp_paper compact heuristic

install: $(DEVELOPABLE)

$(RUNNABLE): requirements.lock pyproject.toml
	@$(PYTHON) scripts/install.py $(VENV)
	@touch $@

$(DEVELOPABLE): requirements.lock pyproject.toml
	@$(PYTHON) scripts/install.py $(VENV) dev
	@touch $@ $(RUNNABLE)

# The default run would compile its kernels one after another; this uses all cores.
$(VENV)/.compiled: $(RUNNABLE)
	$(BIN)/slaprp compile bcp
	@touch $@

# Needs uv.
lock:
	uv pip compile pyproject.toml --extra dev --universal --python-version 3.11 --no-annotate \
		--custom-compile-command "make lock" --quiet --output-file requirements.lock
