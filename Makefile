PYTHON ?= python3
BIN := .venv/bin
TESTS ?=
JOBS ?= auto
BENCHMARKS ?= certified classic maps structure subgraphs crossings genus pins drawing layered orthogonal coloring streets spanning cuts symmetry files own_data editor

.PHONY: demo docs test test-slow test-checked lint lint-js bench build clean

# The tests already use every core; threads inside BLAS would only get in their way.
test test-slow test-checked: export OPENBLAS_NUM_THREADS = 1

demo: .venv/with-geo build
	$(BIN)/python examples/demo.py

docs: .venv/with-docs
	$(BIN)/python docs/make_site.py

# Many tests start a process, and where Python may not write bytecode each would compile planum anew.
test test-slow: .venv/with-dev build
	$(BIN)/python -m compileall -q src
	$(BIN)/python -m pytest -q -n $(JOBS) -m "$(if $(filter test,$@),not slow,slow)" $(TESTS)

# Both kinds of test, on kernels that check every index.
test-checked: .venv/with-dev
	CHECKED=1 $(BIN)/python setup.py -q build --build-lib build/checked/lib
	PYTHONPATH=$(CURDIR)/build/checked/lib $(BIN)/python -m pytest -q -n $(JOBS) $(TESTS)

lint: .venv/with-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# Apart from `lint`, because nothing else needs Node.js.
lint-js: node_modules/.installed
	npm run --silent lint

node_modules/.installed: package.json
	npm install --no-audit --no-fund
	touch $@

bench: .venv/with-bench build
	for table in $(BENCHMARKS); do $(BIN)/python benchmarks/$$table.py || exit; done

# Recompiles the kernels that changed: a stale binary would shadow its source.
build: | $(BIN)/python
	$(BIN)/python setup.py -q build_ext --inplace

$(BIN)/python:
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install -q "setuptools>=77" "Cython>=3.2"

.venv/with-%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -q --no-build-isolation -e ".[$*]"
	touch $@

# The site is made from the source, so this extra is installed without compiling planum.
.venv/with-docs: pyproject.toml | $(BIN)/python
	$(BIN)/python -c 'import tomllib; project = tomllib.load(open("$<", "rb"))["project"]; \
		print(*project["optional-dependencies"]["docs"], sep="\n")' > $@.txt
	$(BIN)/python -m pip install -q -r $@.txt
	touch $@

.PRECIOUS: .venv/with-%

clean:
	rm -rf .venv build dist demo-output site src/*.egg-info
	find src \( -name '*.so' -o -name '*.c' \) -delete
