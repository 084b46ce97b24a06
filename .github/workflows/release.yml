name: Release

# It builds and signs a release, and keeps the files as the run's artifact `release`. It publishes nothing.
on:
  push:
    tags: ["v*"]

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  build:
    strategy:
      matrix:
        runner: [ubuntu-24.04, ubuntu-24.04-arm, macos-15, macos-15-intel, windows-2025]
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 30
    steps:
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-node@v5
        with:
          node-version: 24.24.0 # Each executable holds this Node, so another version gives other hashes.
          package-manager-cache: false
      - name: Check that the tag names the package's version
        run: test "$GITHUB_REF_NAME" = "v$(node --print 'require("./package.json").version')"
      - run: npm run release -- --out release
      - name: Unpack each archive and start its executable
        run: node dist/tools/release/check.js release
      - name: Keep the files that all platforms share from one of them
        if: matrix.runner != 'ubuntu-24.04'
        run: find release -type f ! -name '*.zip' ! -name '*.tar.gz' -delete
      - uses: actions/upload-artifact@v4
        with:
          name: unsigned-${{ matrix.runner }}
          path: release
          if-no-files-found: error

  sign:
    needs: build
    runs-on: ubuntu-24.04
    environment: release
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/download-artifact@v5
        with:
          pattern: unsigned-*
          merge-multiple: true
          path: release
      - name: Sign
        run: |
          printenv GPG_PRIVATE_KEY | gpg --batch --import
          sh tools/release/sign.sh release "${GITHUB_REF_NAME#v}"
        env:
          GPG_PRIVATE_KEY: ${{ secrets.GPG_PRIVATE_KEY }}
          GPG_PASSPHRASE: ${{ secrets.GPG_PASSPHRASE }}
      - uses: actions/upload-artifact@v4
        with:
          name: release
          path: release
          if-no-files-found: error
