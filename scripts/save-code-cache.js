// V8 compiles a function when it is first called, so each cache is saved after runs that call those worth having.
const { loadBundle, saveCache, scripts } = require('../bin/load-bundle.js');

const SHOP = 'fixtures/examples/shop/httpd.conf';
const BLOG = 'fixtures/warm-up/blog/.htaccess';
const lint = (...args) => ['--fail-on', 'never', ...args];

const { main } = loadBundle('cli').exports;

async function run(...runs) {
  for (const args of runs) if ((await main(args)) === 2) throw new Error(`"vhost-lint ${args.join(' ')}" failed`);
}

async function save() {
  await run(lint(SHOP), lint('fixtures/examples/headline.conf'));
  // Every run loads this one, so it holds only what plain sites need.
  saveCache('cli');
  await run(lint(BLOG), lint('fixtures/warm-up/debian/apache2.conf'), lint('--color', 'fixtures/warm-up'));
  await run(['route', BLOG, 'http://example.com/a']);
  for (const name of scripts.keys()) if (name !== 'cli') saveCache(name);
}

save();
