#!/bin/sh
# Fails unless the commit that is checked out is the newest of the given branch, so that an old one is never applied last.
set -eu
newest=$(git ls-remote --exit-code origin "refs/heads/$1")
if [ "${newest%%[[:space:]]*}" != "$(git rev-parse HEAD)" ]; then
  echo "Nothing was applied, because $1 has a newer commit. That commit's own job applies it." >&2
  exit 1
fi
