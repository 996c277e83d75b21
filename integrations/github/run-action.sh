#!/usr/bin/env bash
# The body of action.yml.
set -uo pipefail

vhost_lint() {
  local command=("$@")
  # Last, so that no input can widen it: a pull request must not be able to include the runner's files.
  node "$GITHUB_ACTION_PATH/bin/vhost-lint.js" "${command[@]}" ${args[@]+"${args[@]}"} --confine "$GITHUB_WORKSPACE" -- "${targets[@]}"
}

read -r -d '' -a args <<<"$LINT_ARGS" || true
paths=()
while read -r path; do [[ -z $path ]] || paths+=("$path"); done <<<"$LINT_PATHS"
[[ ${#paths[@]} -gt 0 ]] || paths=(.)

targets=("${paths[@]}")
vhost_lint --format github --fail-on "$LINT_FAIL_ON"
status=$?

if [[ -n $LINT_SARIF_FILE ]]; then
  # Its standard error repeats the findings, so it is shown only on a failure.
  if ! log=$({
    mkdir -p -- "$(dirname -- "$LINT_SARIF_FILE")" && vhost_lint --format sarif --fail-on never >"$LINT_SARIF_FILE"
  } 2>&1); then
    printf '%s\n' "$log" >&2
    echo '::error title=vhost-lint::A complete SARIF report could not be written; the log says why.'
    status=2
  fi
fi

if [[ -n $LINT_BASE ]]; then
  for path in "${paths[@]}"; do
    targets=("$path")
    vhost_lint diff --base "$LINT_BASE" --responses --format markdown >>"$GITHUB_STEP_SUMMARY"
    # Changes are for a reviewer to judge, and a new configuration has nothing to be compared with.
    [[ $? -le 1 ]] || echo '::warning title=vhost-lint::The routing could not be compared with the base; the log says why.'
  done
fi

exit "$status"
