# `make results` and `make test` need only Python 3.11 or later. ARGS goes to Snakemake or pytest.
PYTHON ?= python3
CORES ?= all
BIN := .venv/bin
INSTALLED := .venv/installed

.PHONY: results paper frontier uniform fibonacci latin wide cube smooth formal needs-coq verify \
	test test-workflow test-formal test-slurm test-install verify-catalog docs docs-tables lint benchmark catalog sequences qmcpy lock

results: $(INSTALLED)
	$(BIN)/torusqmc run --cores $(CORES) $(ARGS)

paper cube latin: $(INSTALLED)
	$(BIN)/torusqmc run --cores $(CORES) $(ARGS) --configfile config/$@.yaml

frontier uniform fibonacci wide smooth: $(INSTALLED)
	$(BIN)/torusqmc run --cores $(CORES) $(ARGS) --configfile config/catalog/$@.yaml

formal: needs-coq $(INSTALLED)
	$(BIN)/torusqmc run summary --cores $(CORES) $(ARGS) --configfile config/formal.yaml
	@cat results/logs/formal/build.log

needs-coq: $(INSTALLED)
	@$(BIN)/python -m torusqmc.formal.coq

verify: $(INSTALLED)
	$(BIN)/torusqmc verify results

# Without ARGS this replays every search, which takes hours.
verify-catalog: $(INSTALLED)
	$(BIN)/torusqmc verify --catalog $(ARGS)

test: $(INSTALLED)
	$(BIN)/pytest --numprocesses 2 --dist worksteal $(ARGS)

test-workflow: $(INSTALLED)
	$(BIN)/pytest --numprocesses 2 --dist worksteal -m whole_runs $(ARGS)

test-formal: needs-coq $(INSTALLED)
	$(BIN)/pytest -m coq tests/formal $(ARGS)

test-slurm: $(INSTALLED)
	tests/slurm/with-cluster $(BIN)/pytest -m slurm tests/workflow/test_slurm.py $(ARGS)

test-install: $(INSTALLED)
	tests/install-clean

# The manual, as a site that opens from site/index.html.
docs: $(INSTALLED)
	$(BIN)/mkdocs build --strict

docs-tables: $(INSTALLED)
	$(BIN)/python docs/tools/generate.py

lint: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/snakefmt --check Snakefile workflow/Snakefile workflow/rules
	$(BIN)/lint-imports
	$(BIN)/mypy

benchmark: $(INSTALLED)
	$(BIN)/python benchmarks/run.py $(ARGS)

# Rewrites src/torusqmc/data, the classes behind torusqmc.optimal_points and their evidence.
# The last run gives the default sizes the default config as their source.
catalog: $(INSTALLED)
	for name in frontier best_known uniform fibonacci wide bounds cube_frontier cube_six cube_records smooth latin star; do \
		$(BIN)/torusqmc run ship --cores $(CORES) --configfile config/catalog/$$name.yaml || exit; \
	done
	$(BIN)/torusqmc run ship --cores $(CORES)

# Rewrites the lattice sequences of torusqmc.integrate.
sequences: $(INSTALLED)
	$(BIN)/python -m torusqmc.integration.sequences

# For the test that QMCPy reads our lattices, and for the benchmarks. It needs a C compiler, so it is not in the lock.
qmcpy: $(INSTALLED)
	$(BIN)/python -m pip install --quiet --no-deps qmcpy==2.4 qmctoolscl==1.2.4

# Needs uv.
lock:
	uv pip compile pyproject.toml --all-extras --universal --python-version 3.11 \
		--no-header --no-annotate --quiet --output-file requirements.lock

$(INSTALLED): requirements.lock pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "torusqmc needs Python 3.11 or later: try make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --no-deps --requirement requirements.lock
	$(BIN)/python -m pip install --quiet --no-deps --editable .
	touch $@
