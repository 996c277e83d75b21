local server = { name = 'vhost-lint', cmd = { 'vhost-lint', 'lsp' } }
local client

vim.api.nvim_create_autocmd('FileType', {
  pattern = 'apache',
  callback = function(event)
    -- One server serves every buffer, whatever its folder.
    if vim.lsp.start then
      vim.lsp.start(server, { reuse_client = function(running) return running.name == server.name end })
    else -- Neovim 0.7, which Debian 12 ships.
      client = client and vim.lsp.get_client_by_id(client) and client or vim.lsp.start_client(server)
      vim.lsp.buf_attach_client(event.buf, client)
    end
  end,
})
