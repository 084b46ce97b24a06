name: Drift

on:
  schedule:
    - cron: "17 3 * * *"
  workflow_dispatch:

permissions:
  contents: read

jobs:
  drift:
    runs-on: self-hosted # It must reach the cluster's management address.
    environment: storage
    timeout-minutes: 30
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
      - run: DRIFT_SUMMARY="$GITHUB_STEP_SUMMARY" sh check-drift.sh --stack prod
        env:
          PULUMI_ACCESS_TOKEN: ${{ secrets.PULUMI_ACCESS_TOKEN }}
          ELEMENTSW_USERNAME: ${{ secrets.ELEMENTSW_USERNAME }}
          ELEMENTSW_PASSWORD: ${{ secrets.ELEMENTSW_PASSWORD }}
      # One cluster that is down ends the check above. This one goes on with the others.
      - run: DRIFT_SUMMARY="$GITHUB_STEP_SUMMARY" sh check-access.sh --stack prod
        if: ${{ !cancelled() }}
        env:
          PULUMI_ACCESS_TOKEN: ${{ secrets.PULUMI_ACCESS_TOKEN }}
          ELEMENTSW_USERNAME: ${{ secrets.ELEMENTSW_USERNAME }}
          ELEMENTSW_PASSWORD: ${{ secrets.ELEMENTSW_PASSWORD }}
