PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check \
	--only-binary=:all: --constraint requirements.txt --editable

.PHONY: build test lint docs

# make build DATA=my_folder
build: .venv/installed
	$(BIN)/percid build $(if $(DATA),--data "$(DATA)")

test: .venv/installed-dev
	$(BIN)/python -m pytest --numprocesses 2 --dist loadfile --no-loadscope-reorder $(PYTEST_ARGS)

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache --no-logo
	$(BIN)/sqlfluff lint --processes 2 models analysis_py
# A macro's SQL is linted where a model expands it; alone, its indents mean nothing to sqlfluff.
	$(BIN)/sqlfluff lint --exclude-rules LT02 macros

docs: .venv/installed
	$(BIN)/python -m analysis_py.warehouse.dictionary
	$(BIN)/python -m analysis_py.readers.staged

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(0 if (3, 11) <= sys.version_info < (3, 14) else \
		"percid needs Python 3.11 to 3.13; name one with PYTHON=")'
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml requirements.txt | $(BIN)/python
	$(INSTALL) .
	@touch $@

.venv/installed-dev: pyproject.toml requirements.txt | $(BIN)/python
	$(INSTALL) '.[dev,dask]'
	@touch .venv/installed $@
