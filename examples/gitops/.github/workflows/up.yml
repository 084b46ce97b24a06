name: Up

on:
  push:
    branches: [main]
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: up
  cancel-in-progress: false

jobs:
  up:
    runs-on: self-hosted # It must reach the cluster's management address.
    environment: storage
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v5
        with:
          ref: main # An old run that is repeated applies the newest commit, and not its own.
          persist-credentials: false
      - uses: actions/setup-node@v5
        with:
          node-version: 22
      - uses: pulumi/actions@v7 # With no command, it installs the CLI and nothing more.
        with:
          pulumi-version: ^3.277.0
      - run: npm ci
      - run: pulumi up --stack prod --refresh --run-program --continue-on-error --yes --non-interactive
        env:
          PULUMI_ACCESS_TOKEN: ${{ secrets.PULUMI_ACCESS_TOKEN }}
          ELEMENTSW_USERNAME: ${{ secrets.ELEMENTSW_USERNAME }}
          ELEMENTSW_PASSWORD: ${{ secrets.ELEMENTSW_PASSWORD }}
