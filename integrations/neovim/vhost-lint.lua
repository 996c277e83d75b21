vim.api.nvim_create_autocmd('FileType', {
  pattern = 'apache',
  callback = function(event)
    -- One server serves every buffer; Neovim before 0.8 has no vim.lsp.start to see to that.
    vim.g.vhost_lint = vim.lsp.get_client_by_id(vim.g.vhost_lint or 0) and vim.g.vhost_lint
      or vim.lsp.start_client({ name = 'vhost-lint', cmd = { 'vhost-lint', 'lsp' } })
    vim.lsp.buf_attach_client(event.buf, vim.g.vhost_lint)
  end,
})
