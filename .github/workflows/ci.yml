name: CI

on:
  push:
    branches: [main]
    tags: ['v*']
  pull_request:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    # The toolchain decides which symbols the prebuilds need, so it is pinned.
    container: node:20-bookworm
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
        with:
          # The release tests build 1.0.0 from the history.
          fetch-depth: 0
      - run: git config --global --add safe.directory '*'
      - run: bash .ci/run
      - run: npm pack --ignore-scripts
      - uses: actions/upload-artifact@v4
        with:
          name: prebuilds
          path: prebuilds/*/*.node
          if-no-files-found: error
      - uses: actions/upload-artifact@v4
        with:
          name: tarball
          path: lanepack-*.tgz
          if-no-files-found: error
