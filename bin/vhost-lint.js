#!/usr/bin/env node
const { loadBundle } = require('./load-bundle.js');

const startServer = (options) => loadBundle('lsp').exports.startServer(options);

loadBundle('cli')
  .exports.main(process.argv.slice(2), startServer)
  .then((status) => {
    process.exitCode = status;
  });
