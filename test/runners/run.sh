#!/bin/sh
# Runs these tests in a network namespace that has only loopback, because the runners would look for their makers' servers.
set -eu
RUNNERS_BIN=$(sh tools/runnerTools.sh)
export RUNNERS_BIN
sh tools/condaTools.sh >/dev/null
node -e 'require("./dist/tools/pulumiCli").pulumiCliWithYaml()'
[ "$(id -u)" = 0 ] && as_root= || as_root=--map-root-user
exec unshare --net ${as_root:+"$as_root"} sh -c 'ip link set lo up && exec jest --config test/runners/jest.config.js "$@"' sh "$@"
