#!/bin/sh
# Exits with 0 when the cluster matches the program, 2 on drift, and 1 when the check could not be made.
# Arguments go to `pulumi preview`. If DRIFT_SUMMARY names a file, the verdict and the warnings are added to it.
log=$(mktemp) || exit 1
trap 'rm -f "$log"' EXIT

status=0
pulumi preview --refresh --run-program --expect-no-changes --diff --non-interactive --color never "$@" >"$log" 2>&1 ||
  status=$?
cat "$log"

case $status in
  0) code=0 verdict="No drift." ;;
  7) code=2 verdict="DRIFT: the cluster differs from the program." ;;
  *) code=1 verdict="CHECK FAILED: nothing is known about drift." ;;
esac
echo "$verdict"

if [ -n "${DRIFT_SUMMARY:-}" ]; then
  {
    printf '### %s\n\n' "$verdict"
    # The indent makes a code block, so a name from the cluster cannot become Markdown.
    sed -n -E 's/^ *((warning: |error: |\* |To account for that).*)/    \1/p' "$log" | awk '/^ *\*/ || !seen[$0]++'
  } >>"$DRIFT_SUMMARY"
fi
exit "$code"
