# Every target sets up what it needs. Only Python 3.11 and make have to be there.

PYTHON ?= $(shell command -v python3.11 || command -v python3)
DATA ?= ../shared/data
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint constraints.txt

export ORT_DISABLE_TELEMETRY := 1

.PHONY: demo test quick lint bench models install deep dev constraints

demo: install
	$(BIN)/reflexarc demo
	@echo
	$(BIN)/reflexarc demo --not-photosensitive

test: lint
	$(BIN)/pytest

quick: dev
	$(BIN)/pytest -q -m "not process and not training and not realdata"

lint: dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: dev
	$(BIN)/python tools/halt_latency.py

# generalized_spikes.edf is left out: its spikes are epileptiform but carry no annotation.
models: deep
	$(BIN)/reflexarc train ppr $(DATA)/motor/*.edf $(DATA)/resting/*.edf $(DATA)/children/*.edf \
		$(DATA)/discharges/absence_*.edf $(DATA)/discharges/*spike_wave*.edf \
		--person '^(absence_patient|[a-z][0-9]+|.+)' --folds 3 \
		--credits tools/ppr_credits.toml --out models/ppr

install: .venv/.installed
deep: .venv/.deep
dev: .venv/.dev

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Reflexarc needs Python 3.11. Name it: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/.installed: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) hatchling editables
	$(INSTALL) --no-build-isolation --editable .
	@touch $@

.venv/.deep: .venv/.installed
	$(INSTALL) --no-build-isolation --editable '.[deep]'
	@touch $@

.venv/.dev: .venv/.deep
	$(INSTALL) --no-build-isolation --editable '.[deep,dev]'
	@touch $@

# Pins what is in .venv now. A local build tag such as +cpu would not install elsewhere.
constraints:
	$(BIN)/python -m pip freeze --exclude reflexarc | sed 's/+cpu$$//' > constraints.txt
