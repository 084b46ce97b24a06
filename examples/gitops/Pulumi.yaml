name: gitops
description: A review on each pull request, up on merge, a drift check every night, and a repair on request
runtime: nodejs
