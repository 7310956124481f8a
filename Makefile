PYTHON ?= python3
BIN := .venv/bin
export PATH := $(CURDIR)/$(BIN):$(PATH)
# The kernel is compiled before the tests, or each test process would do it.
COMPILE := PYTHONPATH=scripts $(BIN)/python -c "from crabstock.estimation.compile import compile_kernel; compile_kernel()"

.PHONY: report quick test lint format benchmark validate environment wheel docs test-slurm

report: .venv/installed
	$(BIN)/snakemake --cores 8

test: lint
	$(COMPILE)
	$(BIN)/python -m pytest -q -n 2 --dist loadgroup --no-loadscope-reorder -m "not long"

# All but the tests that run the workflow, or that take seconds each.
quick: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(COMPILE)
	$(BIN)/python -m pytest -q -n 2 -m "not xdist_group and not slow and not long"

lint: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/snakefmt --check Snakefile rules
	$(BIN)/snakemake --lint

format: .venv/installed
	$(BIN)/ruff check --fix-only .
	$(BIN)/ruff format .
	$(BIN)/snakefmt Snakefile rules

environment: .venv/installed
	$(BIN)/python envs/write_environment.py > envs/crabstock.yaml

wheel: .venv/installed
	$(BIN)/python -m pip wheel --quiet --no-deps --wheel-dir dist .

# The rule graph needs Graphviz.
docs: .venv/installed
	CRABSTOCK_DESCRIBE_CONFIG=1 PYTHONPATH=scripts $(BIN)/python docs/write_config_reference.py > docs/config.md
	$(BIN)/snakemake --rulegraph --quiet all | sed -n '/^digraph/,$$p' | dot -Grankdir=LR -Gnodesep=0.12 -Granksep=0.3 -Nheight=0.25 -Npenwidth=1 -Epenwidth=0.7 -Tsvg > docs/rule-graph.svg

# This needs root, and Debian's slurm-wlm, munge and iproute2.
test-slurm: .venv/installed
	test -d .venv/slurm || $(BIN)/python -m pip install --quiet --no-deps --target .venv/slurm -r config/slurm/requirements.txt
	PYTHONPATH="$(CURDIR)/.venv/slurm" bash tests/cluster/through_slurm.sh

# The public data sets are not shipped, so say where they are.
validate benchmark: export CRABSTOCK_PUBLIC_DATA ?= $(wildcard ../shared/data)
validate: .venv/installed
	PYTHONPATH="$(CURDIR)/scripts:$(CURDIR)/tests" OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 $(BIN)/python validation/run.py $(PARTS)

# JAX goes in a folder of its own, so that nothing but the benchmark can import it.
benchmark: .venv/installed
	test -d .venv/peers || $(BIN)/python -m pip install --quiet --no-deps --target .venv/peers -r benchmarks/requirements.txt || true
	PYTHONPATH=scripts:.venv/peers OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 $(BIN)/python benchmarks/run.py $(PARTS)

# Every job imports these packages, so their bytecode is compiled once, here, on all cores.
# A few packages ship files that are not valid Python, which is no fault of the install.
.venv/installed: requirements.txt
	@$(PYTHON) -c 'import sys; sys.exit(None if sys.version_info >= (3, 11) else "crabstock needs Python 3.11. Try: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --no-deps --no-compile -r requirements.txt
	$(BIN)/python -m compileall -qq -j 0 -x '/tests/' .venv/lib || true
	touch $@
