# Each target sets up what it needs in a virtual environment. All you supply is Python 3.11 or
# later and a C compiler.
PYTHON ?= python3
VENV ?= .venv
PYTEST_ARGS ?=
WERROR ?= OFF

export PATH := $(abspath $(VENV))/bin:$(PATH)
python := $(VENV)/bin/python
install := $(python) -m pip install --quiet
compiled := CMakeLists.txt cmake/generate_binding.py $(shell find csrc src -type f \
	\( -name '*.[ch]' -o -name '*.inc' -o -name '*.pyx' -o -name '*.px[di]' \))

.PHONY: demo test test-c test-python lint docs build clean
.PRECIOUS: $(VENV)/.group-%

demo: build
	@echo 'The edges:'
	@cat tests/demo.csv
	@echo 'The shortest paths from Pass:'
	$(python) -m potentia solve tests/demo.csv --source Pass

test: test-c test-python

test-c: $(VENV)/.group-build
	.ci/c-tests plain -DPOTENTIA_WERROR=$(WERROR)

test-python: build $(VENV)/.group-test
	$(python) -m pytest $(PYTEST_ARGS)

lint: $(VENV)/.group-lint $(VENV)/.group-test
	.ci/lint

docs: build $(VENV)/.group-docs $(VENV)/.group-test
	$(python) -m sphinx --quiet --fail-on-warning --keep-going --fresh-env docs build/docs
	@echo 'The manual is at build/docs/index.html'

build: $(VENV)/.built

clean:
	rm -rf build dist $(VENV)/.built

$(VENV)/.ready:
	$(PYTHON) -m venv $(VENV)
	$(install) 'pip>=25.1'
	touch $@

# A dependency group of pyproject.toml.
$(VENV)/.group-%: pyproject.toml | $(VENV)/.ready
	$(install) --group $*
	touch $@

$(VENV)/.built: $(compiled) $(VENV)/.group-build
	$(install) --no-build-isolation --editable . --config-settings build-dir=build/python
	touch $@
