#!/usr/bin/env node
require('./require-node.js');
const { loadBundle } = require('./load-bundle.js');

let isServing = false;

function startServer(options) {
  isServing = true;
  loadBundle('lsp').exports.startServer(options);
}

loadBundle('cli')
  .exports.main(process.argv.slice(2), startServer)
  .then((status) => {
    process.exitCode = status;
    // All output is written by now, and taking a large heap apart takes time. Windows writes through streams.
    if (!isServing && process.platform !== 'win32') process.exit();
  });
