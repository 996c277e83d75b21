#!/usr/bin/env bash
# Runs the shipped set-up in a real Vim and a real Neovim, on the bundled example.
set -euo pipefail

root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
for editor in vim nvim; do
  command -v $editor >/dev/null || { echo 'This needs both editors: sudo apt-get install vim neovim' >&2; exit 2; }
done
cp -r "$root/fixtures/examples/shop/." "$work" && cd "$work"
ln -s "$root/bin/vhost-lint.js" vhost-lint
export PATH=$work:$PATH XDG_CACHE_HOME=$work XDG_STATE_HOME=$work XDG_DATA_HOME=$work

vim -es -i NONE -N -u "$root/integrations/vim/vhost-lint.vim" sites/shop.conf -c 'set filetype=apache' -c 'silent make' \
  -c "call writefile(map(getqflist(), {_, e -> join([bufname(e.bufnr), e.lnum, e.col, e.type, e.text])}), 'vim.txt')" \
  -c 'qa!' >/dev/null </dev/null || true

cat >show.lua <<'LUA'
vim.wait(20000, function() return #vim.diagnostic.get(0) > 0 end)
local lines = vim.tbl_map(function(d)
  return table.concat({ d.source, d.lnum + 1, d.col + 1, d.code, d.message }, ' ')
end, vim.diagnostic.get(0))
vim.fn.writefile(lines, 'nvim.txt')
LUA
nvim --headless -i NONE -n -u "$root/integrations/neovim/vhost-lint.lua" sites/shop.conf -c 'set filetype=apache' \
  -c 'luafile show.lua' -c 'qa!' </dev/null

cat vim.txt nvim.txt
[[ $(wc -l <vim.txt) == 1 ]]
grep -q '^sites/shop.conf 2 16 w "shop.example.com" never reaches' vim.txt
grep -q '^vhost-lint 2 16 shadowed-name "shop.example.com" never reaches' nvim.txt
echo '2 passed, 0 failed'
