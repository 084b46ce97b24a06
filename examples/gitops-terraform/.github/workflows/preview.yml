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
      - uses: hashicorp/setup-terraform@v3
        with:
          terraform_version: ^1.15.5
          terraform_wrapper: false # The wrapper hides the exit code.
      - run: npm ci
      - run: npx --no pulumi-netapp-element install-terraform
      - run: terraform init -input=false
      - run: >-
          npx --no pulumi-netapp-element review --format markdown --
          terraform plan -refresh=false -lock=false -input=false
          >>"$GITHUB_STEP_SUMMARY"
        env:
          ELEMENTSW_USERNAME: ${{ vars.ELEMENTSW_USERNAME }}
          TF_VAR_monitoring_password: unused # This plan neither tries a password nor sends one.
