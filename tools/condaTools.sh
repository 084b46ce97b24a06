#!/bin/sh
# Prints the folder of the programs that the checks and the tests take from conda-forge, and installs them there if they are missing.
set -eu
set -- actionlint=1.7.12 opentofu=1.11.5 shellcheck=0.11.0 terraform=1.15.5
prefix="${XDG_CACHE_HOME:-$HOME/.cache}/pulumi-netapp-element/conda-$(echo "$@" | cksum | cut -d " " -f 1)"
if [ ! -e "$prefix/installed" ]; then
  micromamba create --yes --quiet --prefix "$prefix" --override-channels --channel conda-forge "$@" >&2
  touch "$prefix/installed"
fi
echo "$prefix/bin"
