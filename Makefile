# Each target is enough on a fresh Debian or Ubuntu with Python 3.11 or later.
BIN := .venv/bin

.PHONY: help install demo test test-postgres bench drill lint format messages screenshots constraints

help: ## list these targets
	@awk -F':.*## ' '/^[a-z-]+:.*## / {printf "make %-14s %s\n", $$1, $$2}' Makefile

install: ## set up .venv/bin/alertplan
	@bash scripts/install run

demo: install ## run the demo; pass options as ARGS="--port 8080 --speed 60"
	@ALERTPLAN_DATA="$${ALERTPLAN_DATA:-var/demo}" exec $(BIN)/alertplan demo $(ARGS)

test: ## run the tests on SQLite; pass pytest's options as ARGS
	@bash scripts/install test
	env -u DATABASE_URL $(BIN)/pytest $(ARGS)

test-postgres: ## run the tests on a throw-away PostgreSQL
	@bash scripts/install test
	$(BIN)/python -m tests.services.postgres $(BIN)/pytest $(ARGS)

bench: ## measure the speed, into build/bench.json
	@bash scripts/install bench
	$(BIN)/python -m benchmarks.speed

drill: ## send 1,000 messages in each way to run, while things break
	@bash scripts/install test
	$(BIN)/python -m benchmarks.drill $(ARGS)

# As the demo, so that its app is checked too.
lint: export ALERTPLAN_DEMO = 1
lint: export ALERTPLAN_DATA = build/lint
lint: ## check style, types, imports and migrations
	@bash scripts/install lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	env -u DATABASE_URL $(BIN)/django-admin makemigrations --check --dry-run --settings alertplan.settings

format: ## mend what ruff can
	@bash scripts/install lint
	$(BIN)/ruff check --fix-only .
	$(BIN)/ruff format .

messages: install ## extract the strings to translate, and compile the catalogues
	@bash scripts/messages

screenshots: ## take the pictures in docs/screenshots from a fresh demo
	@bash scripts/install test
	$(BIN)/python -m tests.browser.screenshots

constraints: ## pin the newest versions that pyproject.toml allows
	@bash scripts/pin
