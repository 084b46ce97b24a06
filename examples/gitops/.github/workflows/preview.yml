name: Preview

on: pull_request

permissions:
  contents: read

jobs:
  preview:
    # It is offline, so it needs neither the clusters' network nor their password.
    runs-on: ubuntu-latest
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v5
        with:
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
          pulumi preview --stack prod --diff --non-interactive
          >>"$GITHUB_STEP_SUMMARY"
        env:
          PULUMI_ACCESS_TOKEN: ${{ secrets.PULUMI_ACCESS_TOKEN }}
          ELEMENTSW_USERNAME: ${{ vars.ELEMENTSW_USERNAME }}
