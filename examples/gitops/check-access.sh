#!/bin/sh
# Exits with 0 when every cluster matches access.json, 2 on a difference, and 1 when a cluster could not be read.
# Arguments go to `report`. If DRIFT_SUMMARY names a file, the verdict and the top of the report are added to it.
log=$(mktemp) || exit 1
trap 'rm -f "$log"' EXIT

status=0
npx --no pulumi-netapp-element report --compare access.json --expect-no-changes "$@" >"$log" 2>&1 || status=$?
cat "$log"

case $status in
  0) code=0 verdict="Access is as approved." ;;
  7) code=2 verdict="ACCESS CHANGED: it differs from access.json." ;;
  *) code=1 verdict="CHECK FAILED: look at the differences on the clusters that were read, too." ;;
esac
echo "$verdict"

if [ -n "${DRIFT_SUMMARY:-}" ]; then
  {
    printf '### %s\n\n' "$verdict"
    # The indent makes a code block, so a name from a cluster cannot become Markdown.
    sed -e '/^Cluster /,$d' -e 's/^/    /' "$log"
  } >>"$DRIFT_SUMMARY"
fi
exit "$code"
