variables:
  PULUMI_STACK: prod

.job:
  image: $STORAGE_IMAGE # An image of yours that has Node 22, git, glab and the engine.
  script:
    - npm ci
    - node_modules/.bin/pulumi-netapp-element job "$CI_JOB_NAME" --branch "$CI_DEFAULT_BRANCH"
  artifacts:
    when: always
    expose_as: Review
    paths: [review.md]

.on-storage:
  extends: .job
  tags: [storage] # A runner that reaches the clusters' management addresses.

# It is offline, so it needs neither the clusters' network nor their password.
preview:
  extends: .job
  before_script:
    # For Terraform: one such line for each password. A preview neither tries a password nor sends one.
    - export TF_VAR_monitoring_password=unused
  rules:
    - if: $CI_PIPELINE_SOURCE == "merge_request_event"

up:
  extends: .on-storage
  resource_group: storage
  rules:
    - if: $CI_PIPELINE_SOURCE != "schedule" && $CI_COMMIT_BRANCH == $CI_DEFAULT_BRANCH

monitor:
  extends: .on-storage
  resource_group: storage
  rules:
    - if: $CI_PIPELINE_SOURCE == "schedule" && $CI_PIPELINE_SCHEDULE_DESCRIPTION =~ /monitor/i

drift:
  extends: .on-storage
  rules:
    - if: $CI_PIPELINE_SOURCE == "schedule" && $CI_PIPELINE_SCHEDULE_DESCRIPTION !~ /monitor/i

# A repair undoes emergency changes too, so a person starts it after reading the drift.
repair:
  extends: .on-storage
  resource_group: storage
  rules:
    - if: $CI_COMMIT_BRANCH == $CI_DEFAULT_BRANCH
      when: manual
      allow_failure: true
