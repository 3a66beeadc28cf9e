# This workflow has been checked with actionlint, but it has never been run.
name: Checks

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  lint:
    runs-on: ubuntu-24.04
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - uses: actions/setup-node@v4
        with:
          node-version: "22"
      - run: make lint

  # The README's commands for a machine without make.
  test:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: ubuntu-24.04, python: "3.11", bin: .venv/bin }
          - { os: macos-15, python: "3.13", bin: .venv/bin }
          - { os: windows-2025, python: "3.12", bin: .venv/Scripts }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    defaults:
      run:
        shell: bash
    env:
      SPAEM_PATIENCE_MS: "150000"
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: ${{ matrix.python }}
      - uses: actions/setup-node@v4
        with:
          node-version: "22"
      - run: python -m venv .venv
      - run: ${{ matrix.bin }}/pip install -e ".[test]"
      - run: ${{ matrix.bin }}/playwright install --with-deps --only-shell chromium
      - name: Test, with nothing skipped
        if: runner.os == 'Linux'
        run: |
          sudo apt-get install -y nginx
          ${{ matrix.bin }}/pytest --numprocesses logical --dist worksteal
      - name: Test, skipping what needs a program that is not installed
        if: runner.os != 'Linux'
        run: CI='' ${{ matrix.bin }}/pytest --numprocesses logical --dist worksteal
