// V8 compiles a function when it is first called, so the cache is saved after a run that calls most of them.
const { loadBundle, saveCache } = require('../bin/load-bundle.js');

const { exports: cli, script } = loadBundle('cli');

cli
  .main(['--quiet', '--fail-on', 'never', 'fixtures/examples/shop/httpd.conf', 'fixtures/examples/headline.conf'])
  .then((status) => {
    if (status === 0) saveCache('cli', script);
    process.exitCode = status;
  });
