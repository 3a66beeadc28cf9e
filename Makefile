PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin
# The tests fill the cores already, so idle BLAS threads would only spin. They also start many interpreters,
# each of which would compile the whole source if the environment forbade keeping bytecode.
PYTEST = OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 PYTHONDONTWRITEBYTECODE= \
	$(BIN)/pytest --numprocesses logical --maxprocesses 4 --dist worksteal

.PHONY: run test quick lint

run: $(VENV)/.has-app
	$(BIN)/spaem $(ARGS)

test: $(VENV)/.has-test
	@command -v "$${SPAEM_CHROMIUM:-chromium-headless-shell}" >/dev/null || command -v chromium >/dev/null \
		|| $(BIN)/playwright install chromium \
		|| echo "Chromium could not be installed, so the browser tests cannot run."
	$(PYTEST) $(ARGS)

# Everything but the browser tests.
quick: $(VENV)/.has-test
	$(PYTEST) --ignore tests/browser $(ARGS)

lint: $(VENV)/.has-lint node_modules/.package-lock.json
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	npm run --silent lint

node_modules/.package-lock.json: package-lock.json
	@command -v npm >/dev/null || { echo "Checking the JavaScript needs Node.js 20.19 or later."; false; }
	npm ci --no-audit --no-fund --ignore-scripts

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed. Name one like this: make PYTHON=python3.12")'
	$(PYTHON) -m venv $(VENV)

$(VENV)/.has-app: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable .
	@touch $@

$(VENV)/.has-%: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable ".[$*]"
	@touch $@
