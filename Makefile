# Every target does its own set-up, in .venv and build. It needs Python 3.11+ and a C++20 compiler.
PYTHON ?= python3
BIN := $(CURDIR)/.venv/bin
export PATH := $(BIN):$(PATH)
# The tests start Sage many times, which is three times slower without compiled modules.
unexport PYTHONDONTWRITEBYTECODE
export PYTHONPYCACHEPREFIX := $(CURDIR)/build/bytecode
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check --no-compile

SOURCES := meson.build $(shell find sage_ssg -type f ! -name '*.pyc')
CPP := $(shell find sage_ssg tests benchmarks -name '*.[ch]pp')

.PHONY: demo test install lint test-kernel test-python test-sage test-ports test-install test-upstream campaign coverage bench docs wheel

demo: install
	$(BIN)/python tools/demo.py

test: lint docs test-kernel test-python test-sage

install: .venv/installed

.venv/tools: pyproject.toml
	$(PYTHON) -m venv .venv
	$(PIP) meson-python nanobind ninja
	touch $@

.venv/installed: .venv/tools $(SOURCES)
	$(PIP) --no-build-isolation --config-settings=build-dir=build/module \
	  --config-settings=setup-args=--werror '.[test,lint,docs]'
	touch $@

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/clang-format --dry-run --Werror $(CPP)

# A link to a page or a heading that does not exist fails it.
docs: install
	$(BIN)/sphinx-build -q -E -W --keep-going docs build/html

wheel:
	tools/build_wheel.sh $(PYTHON) dist

test-python: install
	$(BIN)/pytest -q -n 2

test-sage: install
	$(BIN)/python tools/sage_doctests.py --quick

# $(call kernel_tests,folder,options): builds the kernel without Python, and runs its own tests.
define kernel_tests
	$(BIN)/meson setup --reconfigure build/$(1) -Dkernel_only=true -Dinvariants=true --werror $(2) > /dev/null
	$(BIN)/meson test -C build/$(1) --verbose --timeout-multiplier 0
endef

test-kernel: .venv/tools
	$(call kernel_tests,address,-Doptimization=1 -Db_sanitize=address$(comma)undefined)
	$(call kernel_tests,thread,-Doptimization=1 -Db_sanitize=thread)

# Also needs clang, g++-aarch64-linux-gnu and qemu-user.
test-ports: .venv/tools
	$(call kernel_tests,clang,--native-file tests/kernel/clang.ini)
	$(call kernel_tests,aarch64,--cross-file tests/kernel/aarch64.ini)

test-install:
	tools/try_installs.sh $(PYTHON)

# Needs micromamba. UPSTREAM may name an environment that has sage and pytest already.
UPSTREAM ?= build/upstream
test-upstream:
	tools/try_upstream.sh $(UPSTREAM)

campaign: install
	$(BIN)/python tests/trials.py --jobs 2 --rounds 3
	$(BIN)/python tests/campaign.py --jobs 2

coverage: install
	tools/coverage.sh

bench: install
	$(BIN)/python benchmarks/run.py $(TABLES)

comma := ,
