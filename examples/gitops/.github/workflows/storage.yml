name: Storage

on:
  pull_request:
  push:
    branches: [main]
  schedule:
    - cron: "7,37 * * * *" # The job monitor.
    - cron: "17 3 * * *" # The job drift. JOB below has this time too.
  workflow_dispatch:
    inputs:
      job:
        description: A repair undoes emergency changes too, so read the drift first.
        type: choice
        options: [drift, repair, up, monitor]

permissions:
  contents: read
  pull-requests: write

# There is no concurrency group, because a group cancels a run that waits. The jobs wait for the state's lock instead.
jobs:
  storage:
    # A preview is offline, and gets no cluster's password. Each other job must reach the clusters' management addresses.
    runs-on: ${{ github.event_name == 'pull_request' && 'ubuntu-latest' || 'self-hosted' }}
    environment: ${{ github.event_name != 'pull_request' && 'storage' || '' }}
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v5
        if: github.event_name == 'pull_request'
        with:
          persist-credentials: false
      - uses: actions/checkout@v5
        if: github.event_name != 'pull_request'
        with:
          ref: refs/heads/main # An old run that is repeated gets the newest commit, and not its own.
      - uses: actions/setup-node@v5
        with:
          node-version: 22
      - uses: pulumi/actions@v7 # With no command, it installs the CLI and nothing more.
        if: hashFiles('Pulumi.yaml') != ''
        with:
          pulumi-version: ^3.277.0
      - uses: hashicorp/setup-terraform@v3
        if: hashFiles('Pulumi.yaml') == ''
        with:
          terraform_version: ^1.15.5
          terraform_wrapper: false # The wrapper hides the exit code.
      - run: npm ci
      # With exec and without npx, a cancelled job's signal reaches the engine, which then gives up its lock.
      - run: exec node_modules/.bin/pulumi-netapp-element job "$JOB"
        env:
          JOB: >-
            ${{ inputs.job
            || github.event_name == 'pull_request' && 'preview'
            || github.event_name == 'push' && 'up'
            || github.event.schedule == '17 3 * * *' && 'drift'
            || 'monitor' }}
          GH_TOKEN: ${{ github.token }}
          STORAGE_WEBHOOK_URL: ${{ secrets.STORAGE_WEBHOOK_URL }}
          ELEMENTSW_USERNAME: ${{ vars.ELEMENTSW_USERNAME }}
          ELEMENTSW_PASSWORD: ${{ secrets.ELEMENTSW_PASSWORD }}
          ELEMENTSW_PREVIOUS_PASSWORD: ${{ secrets.ELEMENTSW_PREVIOUS_PASSWORD }}
          # For Pulumi.
          PULUMI_STACK: prod
          PULUMI_ACCESS_TOKEN: ${{ secrets.PULUMI_ACCESS_TOKEN }}
          # For Terraform: one such line for each password. A preview neither tries a password nor sends one.
          TF_VAR_monitoring_password: ${{ github.event_name == 'pull_request' && 'unused' || secrets.MONITORING_PASSWORD }}
