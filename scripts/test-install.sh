#!/usr/bin/env bash
# Installs the package in each way that the docs give, and uses it away from this checkout. Needs pre-commit.
set -euo pipefail

root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export PRE_COMMIT_HOME=$work/pre-commit-home NO_COLOR=1 npm_config_audit=false npm_config_fund=false
export GIT_{AUTHOR,COMMITTER}_NAME=test GIT_{AUTHOR,COMMITTER}_EMAIL=test@example.invalid
command -v pre-commit >/dev/null || { echo 'This needs pre-commit: sudo apt-get install pre-commit' >&2; exit 2; }
passed=0

# expect STATUS TEXT COMMAND...
expect() {
  local wanted=$1 text=$2 status=0 output
  shift 2
  output=$("$@" 2>&1) || status=$?
  if [[ $status != "$wanted" || $output != *"$text"* ]]; then
    printf 'FAILED: %s\nExpected status %s and "%s", got %s:\n%s\n' "$*" "$wanted" "$text" "$status" "$output" >&2
    exit 1
  fi
  echo "ok: ${*//$work\//}"
  passed=$((passed + 1))
}

enter_new_project() {
  mkdir "$work/$1" && cd "$work/$1"
  cp -r "$root/fixtures/examples/shop/." .
  echo '{}' >package.json
}

mkdir "$work/source"
tar -C "$root" --exclude=./.git --exclude=node_modules --exclude=dist -cf - . | tar -C "$work/source" --no-same-owner -xf -
git -C "$work/source" init --quiet
git -C "$work/source" add --all
git -C "$work/source" commit --quiet --message 'The source, with nothing built'
revision=$(git -C "$work/source" rev-parse HEAD)
url=git+file://$work/source

tarball=$(cd "$work/source" && npm pack --pack-destination "$work" 2>/dev/null)
front_ends() { echo "[$(tar -tzf "$1" | grep -E '^package/(playground|integrations/vscode)/')]"; }
expect 0 '[package/integrations/vscode/tasks.json]' front_ends "$work/$tarball"
enter_new_project from-tarball
npm install --silent "$work/$tarball"
expect 1 '[shadowed-name]' npx --no vhost-lint httpd.conf
expect 0 'shadowed-name' node -p "require('vhost-lint').lint('httpd.conf').findings[0].rule"
expect 0 '2.4' node --input-type=module -e "import { load } from 'vhost-lint'; console.log(load('httpd.conf').apache)"
echo "import { lint } from 'vhost-lint'; const line: string = lint('httpd.conf').findings[0].line;" >wrong.ts
echo "import { lint } from 'vhost-lint'; const line: number = lint('httpd.conf').findings[0].line;" >right.ts
tsc=("$root/node_modules/.bin/tsc" --noEmit --strict --module nodenext)
expect 2 "Type 'number' is not assignable to type 'string'" "${tsc[@]}" wrong.ts
expect 0 '' "${tsc[@]}" right.ts

enter_new_project from-git
npm install --silent --allow-git=root "$url"
expect 1 '[shadowed-name]' npx --no vhost-lint httpd.conf

enter_new_project globally
NODE_ENV=production npm install --silent --global --install-links --allow-git=root --prefix "$work/prefix" "$url"
expect 1 '[shadowed-name]' "$work/prefix/bin/vhost-lint" httpd.conf

enter_new_project hooked
git init --quiet
cat >.pre-commit-config.yaml <<YAML
repos:
  - repo: $work/source
    rev: $revision
    hooks:
      - id: vhost-lint
        language_version: system
YAML
sed -i '/ServerAlias/d' sites/blog.conf
echo 'maxmemory 1gb;' >redis.conf
mkdir conf.d
echo 'server { listen 80; }' >conf.d/proxy.conf
printf '[program:web]\ncommand=apache2-foreground\n' >conf.d/web.conf
ln -s /etc/elsewhere/gone.conf conf.d/gone.conf
pre-commit install --install-hooks >/dev/null
git add --all
expect 0 'Passed' git commit -m 'A good commit'
printf '<VirtualHost *:80>\nServerName new.example.com\nServerAlias shop.example.com\n</VirtualHost>\n' >sites/new.conf
git add sites/new.conf
expect 1 'sites/shop.conf:2:16: warning' git commit -m "A new file that takes the shop's name"
git rm --quiet --force sites/new.conf
echo '{ "apache": 2.4 }' >.vhost-lint.json
git add .vhost-lint.json
expect 1 '"apache" must be a string' git commit -m 'Broken settings'

echo "$passed passed, 0 failed"
