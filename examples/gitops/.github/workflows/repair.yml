name: Repair

# A repair undoes emergency changes too, so a person starts it after reading the drift.
on: workflow_dispatch

permissions:
  contents: read

concurrency:
  group: storage
  cancel-in-progress: false

jobs:
  repair:
    runs-on: self-hosted # It must reach the clusters' management addresses.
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
      - run: npx --no pulumi-netapp-element install-plugin # A TypeScript program does not need this.
      - run: >-
          npx --no pulumi-netapp-element review --format markdown --
          pulumi up --stack prod --refresh --run-program --continue-on-error --skip-preview --yes --non-interactive
          >>"$GITHUB_STEP_SUMMARY"
        env:
          PULUMI_ACCESS_TOKEN: ${{ secrets.PULUMI_ACCESS_TOKEN }}
          ELEMENTSW_USERNAME: ${{ vars.ELEMENTSW_USERNAME }}
          ELEMENTSW_PASSWORD: ${{ secrets.ELEMENTSW_PASSWORD }}
          ELEMENTSW_PREVIOUS_PASSWORD: ${{ secrets.ELEMENTSW_PREVIOUS_PASSWORD }}
