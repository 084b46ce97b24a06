#!/bin/sh
# Checks out the newest commit of the given branch, so that an old one is never applied last. A newer commit may have no
# job of its own, as with [skip ci].
set -eu
git fetch --quiet origin "refs/heads/$1"
git checkout --quiet --detach FETCH_HEAD
echo "Applying $(git rev-parse HEAD), the newest commit of $1."
