# Each target sets up what it needs in a local virtual environment.
PYTHON ?= python3
BIN := .venv/bin
MODEL := "x**2+y**2/2-3*(x+y)" --x0 -2,-7

.PHONY: demo test lint wheel-test bench samples

demo: .venv/installed
	$(BIN)/symgrad solve $(MODEL)
	$(BIN)/symgrad solve $(MODEL) -o output/solution.pdf

test: .venv/installed-dev
	$(BIN)/pytest -q -n auto

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# Builds the wheel, installs it afresh, and runs it outside the checkout.
wheel-test: .venv/installed-dev
	sh .ci/wheel-test $(BIN)/python

bench: .venv/installed-dev
	$(BIN)/python -m benchmarks

# The files that git keeps in output/, and the README's pictures. Needs pdftoppm.
samples: .venv/installed
	$(BIN)/symgrad solve model --lang en -o output/sample-solution.pdf
	$(BIN)/symgrad solve model --lang fr -o output/sample-corrige.pdf
	pdftoppm -png -r 110 -singlefile -x 60 -y 60 -W 790 -H 800 output/sample-solution.pdf docs/solution
	$(BIN)/symgrad solve "x^2+10y^2" --x0 10,1 --lang en -o docs/zigzag.svg

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet -e .
	touch $@

.venv/installed-dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet -e ".[dev]"
	touch $@ .venv/installed
