name: Test and bundle

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        system: [windows-latest, macos-latest, ubuntu-22.04]
    runs-on: ${{ matrix.system }}
    timeout-minutes: 60
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - name: Test
        run: python scripts/test.py -q -n auto --dist loadfile
      - name: Bundle
        run: python scripts/bundle.py
      - name: Pack # An uploaded folder would lose its links and its right to run.
        run: |
          python -c "import shutil, sys; shutil.make_archive('csas-planner-' + sys.platform, 'zip' if sys.platform == 'win32' else 'gztar', 'dist')"
      - uses: actions/upload-artifact@v4
        with:
          name: csas-planner-${{ matrix.system }}
          path: csas-planner-*
