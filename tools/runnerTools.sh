#!/bin/sh
# Prints the folder that has act, gitlab-ci-local, gh and glab, and installs them there if they are missing.
set -eu
# gitlab-ci-local needs Node 22 and rsync.
set -- act=0.2.87 gh=2.102 glab=1.91 nodejs=22 rsync=3
gitlab_ci_local=gitlab-ci-local@4.75
prefix="${XDG_CACHE_HOME:-$HOME/.cache}/pulumi-netapp-element/runners-$(echo "$@" "$gitlab_ci_local" | cksum | cut -d " " -f 1)"
if [ ! -e "$prefix/installed" ]; then
  micromamba create --yes --quiet --prefix "$prefix" --override-channels --channel conda-forge "$@" >&2
  PATH="$prefix/bin:$PATH" npm install --global --prefix "$prefix" --no-audit --no-fund "$gitlab_ci_local" >&2
  touch "$prefix/installed"
fi
echo "$prefix/bin"
