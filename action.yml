name: vhost-lint
description: Lints Apache httpd configuration, and shows which requests a change moves
branding:
  icon: git-branch
  color: red
inputs:
  paths:
    description: Files or folders to lint, one a line
    default: .
  args:
    description: More options for reading, such as "--apache 2.4 -D SSL"
    default: ""
  fail-on:
    description: The lowest severity that fails the step (info, warning, error or never)
    default: warning
  base:
    description: A git revision that is already fetched. The requests that move and the responses that change since it go in the job summary
    default: ""
  sarif-file:
    description: Where to write a SARIF report too
    default: ""
runs:
  using: composite
  steps:
    - name: Build vhost-lint
      shell: bash
      working-directory: ${{ github.action_path }}
      run: node bin/require-node.js && npm ci --include=dev --ignore-scripts --no-audit --no-fund && npm run --silent build
    - name: Run vhost-lint
      shell: bash
      # Inputs go in as variables, so that no text of theirs is ever run as shell.
      env:
        LINT_PATHS: ${{ inputs.paths }}
        LINT_ARGS: ${{ inputs.args }}
        LINT_FAIL_ON: ${{ inputs.fail-on }}
        LINT_BASE: ${{ inputs.base }}
        LINT_SARIF_FILE: ${{ inputs.sarif-file }}
      run: bash "$GITHUB_ACTION_PATH/integrations/github/run-action.sh"
