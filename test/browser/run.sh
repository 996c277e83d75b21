#!/usr/bin/env bash
# Builds the playground and the extension, and drives both in Chromium. Arguments go to Vitest.
set -euo pipefail
cd "$(dirname "$0")/../.."

need() {
  command -v "$1" || { echo "This needs $2" >&2; exit 2; }
}
CHROMIUM=$(need "${CHROMIUM:-chromium}" 'Chromium, on the path or in CHROMIUM: sudo apt-get install chromium')
CODE_SERVER=$(need "${CODE_SERVER:-code-server}" \
  'code-server, on the path or in CODE_SERVER: micromamba create -p FOLDER -c conda-forge code-server')
export CHROMIUM CODE_SERVER

node --input-type=module -e "(await import('./scripts/install-in.mjs')).installIn('test/browser')"
for script in build build:playground build:vscode; do npm run --silent $script; done
for folder in playground integrations/vscode; do node_modules/.bin/tsc --project $folder; done
node_modules/.bin/vitest run --project browser --no-file-parallelism "$@"
