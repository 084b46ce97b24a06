default:
  image:
    name: pulumi/pulumi-nodejs-22:3.277.0
    entrypoint: [""]
  before_script:
    - npm ci

# A preview is offline, so it needs neither the cluster's network nor its password.
preview:
  script:
    - pulumi preview --stack prod --diff --non-interactive
  rules:
    - if: $CI_PIPELINE_SOURCE == "merge_request_event"

up:
  tags: [storage] # A runner that reaches the cluster's management address.
  resource_group: up
  before_script:
    # Waiting jobs start in no fixed order, and an old one can be retried.
    - sh use-newest-commit.sh "$CI_DEFAULT_BRANCH"
    - npm ci
  script:
    - pulumi up --stack prod --refresh --run-program --continue-on-error --yes --non-interactive
  rules:
    - if: $CI_PIPELINE_SOURCE != "schedule" && $CI_COMMIT_BRANCH == $CI_DEFAULT_BRANCH

drift:
  tags: [storage]
  script:
    - sh check-drift.sh --stack prod
  variables:
    DRIFT_SUMMARY: drift.md
  artifacts:
    when: always
    paths: [drift.md]
  rules:
    - if: $CI_PIPELINE_SOURCE == "schedule"

# One cluster that is down ends the job above. This one goes on with the others.
access:
  extends: drift
  script:
    - sh check-access.sh --stack prod
