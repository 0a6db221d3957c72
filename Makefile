# Each target sets up what it needs in .venv. To use another Python: make test PYTHON=python3.13
PYTHON ?= python3
VENV ?= .venv
CONSTRAINTS ?= constraints.txt
BIN := $(VENV)/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check -c $(CONSTRAINTS)

.PHONY: demo test test-peers test-bounds test-lowest lint bench

demo: $(VENV)/.plain
	$(BIN)/relaxed-voronoi reduce --example --directed --max-distortion 1.1

test: $(VENV)/.test
	$(BIN)/python -m pytest -q --numprocesses auto --maxprocesses 4 --dist worksteal $(TESTS)

# With the users' own tools, so that no test may skip. Chromium must be on the PATH.
test-peers: $(VENV)/.test-peers
	$(MAKE) test TESTS="--no-skips $(TESTS)"

# Kernels check no index unless they are compiled to, so those need a cache of their own.
test-bounds: $(VENV)/.test
	NUMBA_BOUNDSCHECK=1 NUMBA_CACHE_DIR=$(abspath $(VENV))/checked-kernels \
		$(BIN)/python -m pytest -q -p no:cacheprovider $(TESTS)

# Old libraries use what their newer neighbours have deprecated.
test-lowest:
	$(MAKE) test VENV=.venv-lowest CONSTRAINTS=constraints-lowest.txt \
		TESTS="-W ignore::DeprecationWarning $(TESTS)"

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: $(VENV)/.bench
	$(BIN)/python benchmarks/peers.py $(FILES)
	$(BIN)/python benchmarks/skims.py $(ROADS)
	$(BIN)/python benchmarks/tables.py $(FILES)

$(VENV)/.plain: pyproject.toml $(CONSTRAINTS)
	$(PYTHON) -m venv $(VENV)
	$(INSTALL) --editable .
	touch $@

$(VENV)/.test $(VENV)/.test-peers $(VENV)/.dev: $(VENV)/.%: $(VENV)/.plain
	$(INSTALL) --editable ".[$*]"
	touch $@

$(VENV)/.bench: $(VENV)/.plain
	$(INSTALL) "pip>=25.1"
	$(INSTALL) --group bench
	$(INSTALL) --group bench-pandana || echo "pandana does not install here, and is left out"
	touch $@
