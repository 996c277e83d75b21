import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { EXAMPLES } from '../../playground/src/examples';
import { vhost } from '../support/helpers';
import { launch } from './chromium';
import { fragmentOf, open, PAGE, PAGE_FILE, paste, settled, stateOf, texts } from './playground';

const browser = await launch();
afterAll(() => browser.close());

const openWith = (files, more = {}, options = {}) => open(browser, PAGE + fragmentOf(stateOf(files, more)), options);
const shows = (page, selector) => expect.poll(() => texts(page, selector));

const WRONG_SITE = EXAMPLES.find(({ shows }) => shows.includes('shadowed-name')).state;
const HTACCESS = 'RewriteEngine On\nRewriteCond %{REQUEST_FILENAME} !-f\nRewriteRule ^ index.php [L]\n';

test('a finding comes and goes as you type', async () => {
  const page = await openWith({ 'site.conf': '' });
  await page.locator('.cm-content').pressSequentially('KeepAlive O');
  await shows(page, '.finding .rule').toEqual(['invalid-arguments']);
  await shows(page, '.cm-lintRange-error').toEqual(['O']);
  await page.keyboard.type('n');
  await shows(page, '#findings li').toEqual(['No problems found.']);
  expect(await texts(page, '.cm-lintRange')).toEqual([]);
});

test('a URL gets its outcome and trace, and a step lights up its line', async () => {
  const page = await openWith({
    'site.conf': vhost('*:80', 'example.com', 'Redirect 301 /old https://other.example/new'),
  });
  await page.fill('#url', 'http://example.com/old/page');
  await shows(page, '.summary').toEqual(['301 https://other.example/new/page']);
  await page.locator('.step', { hasText: 'site.conf:3' }).hover();
  await shows(page, '.cm-line.lit').toEqual(['Redirect 301 /old https://other.example/new']);
  expect(await texts(page, '.detail')).toEqual([]);
  await page.check('#every-step');
  await shows(page, '.detail').not.toEqual([]);
  await page.fill('#url', 'ftp://example.com/');
  await shows(page, '#trace .refusal').toEqual([expect.stringContaining('is not an http or https URL')]);
});

test("a click on a finding routes its witness, and the trace leads to the other file's line", async () => {
  const page = await open(browser, PAGE + fragmentOf({ ...WRONG_SITE, request: { url: '' } }));
  await page.click('.finding');
  await shows(page, '.summary').toEqual(['200 /srv/blog/index.html']);
  expect(await page.inputValue('#url')).toBe('http://shop.example.com/');
  expect(await texts(page, '.cm-line.lit')).toEqual(['    ServerName shop.example.com']);
  await page.locator('.step', { hasText: 'sites/blog.conf:3' }).click();
  await shows(page, '.cm-line.lit').toEqual(['    ServerAlias *.example.com']);
  expect(await texts(page, '.tab[aria-current]')).toEqual(['sites/blog.conf']);
});

test('the options of the request shape the response', async () => {
  const rules =
    'RewriteEngine On\nRewriteCond %{REQUEST_METHOD}%{HTTP:X-A}%{REMOTE_ADDR} =PUTb:c10.0.0.1\nRewriteRule ^ - [G]';
  const page = await openWith({ '.htaccess': rules }, { request: { url: 'example.com/a' } });
  expect(await texts(page, '.summary')).toEqual(['404 Not Found']);
  await page.getByText('Request options').click();
  for (const [id, value] of Object.entries({ method: 'PUT', headers: 'X-A: b:c', client: '10.0.0.1' }))
    await page.fill(`#${id}`, value);
  await shows(page, '.summary').toEqual(['410 Gone']);
});

test('the served files decide what exists', async () => {
  const page = await openWith(
    { '.htaccess': HTACCESS },
    { served: 'index.php', request: { url: 'example.com/a.css' } },
  );
  expect(await texts(page, '.summary')).toEqual(['200 /site/index.php']);
  await page.getByText('Served files').click();
  await page.fill('#served', 'index.php\na.css');
  await shows(page, '.summary').toEqual(['200 /site/a.css']);
});

test('pasted text can be read as an .htaccess', async () => {
  const page = await openWith({ 'site.conf': 'ServerName example.com' });
  expect(await texts(page, '.finding')).toEqual([]);
  await page.getByText('Read as .htaccess').click();
  await shows(page, '.finding .rule').toEqual(['misplaced-directive']);
});

test('files are added, renamed and removed', async () => {
  const section = '<Directory /srv/www>\nAllowOverride All\nRequire all granted\n</Directory>';
  const site = vhost('*:80', 'example.com', 'DocumentRoot /srv/www', section);
  const page = await openWith(
    { 'site.conf': site },
    { served: '/srv/www/a.html', request: { url: 'example.com/a.html' } },
  );
  await page.click('#add-file');
  await page.fill('#file-name', 'site.conf');
  expect(await page.locator('#file-name').evaluate((input) => input.validationMessage)).toBe(
    'site.conf is there already.',
  );
  await page.fill('#file-name', '/srv/www/.htaccess');
  await page.keyboard.press('Enter');
  await page.keyboard.type('Redirect gone /a.html');
  await shows(page, '.summary').toEqual(['410 Gone']);
  await page.click('#rename-file');
  await page.fill('#file-name', '/srv/www/old/.htaccess');
  await page.keyboard.press('Enter');
  await shows(page, '.summary').toEqual(['200 /srv/www/a.html']);
  expect(await texts(page, '.cm-line')).toEqual(['Redirect gone /a.html']);
  await page.click('#rename-file');
  await page.click('#remove-file');
  expect(await texts(page, '.tab')).toEqual(['site.conf']);
});

test('the version switch changes the reading', async () => {
  const page = await openWith({ 'site.conf': vhost('*:80', 'example.com', 'RewriteLogLevel 1') });
  await page.selectOption('#version', '2.4');
  await shows(page, '.finding .message').toContainEqual(expect.stringContaining('RewriteLogLevel'));
  await page.selectOption('#version', '2.2');
  await shows(page, '#tally').toEqual([expect.stringContaining('Apache 2.2')]);
  expect(await texts(page, '.finding .message')).not.toContainEqual(expect.stringContaining('RewriteLogLevel'));
});

test('each example shows what it is there for, and what was typed outlives them and a reload', async () => {
  const page = await open(browser);
  await paste(page, '# mine');
  await settled(page);
  for (const { title, shows } of EXAMPLES) {
    await page.selectOption('#example', { label: title });
    await settled(page);
    expect([...new Set(await texts(page, '.finding .rule'))].sort(), title).toEqual(shows.toSorted());
    expect(await texts(page, '.refusal'), title).toEqual([]);
  }
  await page.selectOption('#example', { label: 'Your files' });
  expect(await texts(page, '.cm-line')).toEqual(['# mine']);
  await page.reload();
  await shows(page, '.cm-line').toEqual(['# mine']);
});

test('from a static host, a copied link carries everything, and the host sees none of it', async () => {
  const asked = [];
  const server = createServer((request, response) => {
    asked.push(request.url);
    response.writeHead(200, { 'content-type': 'text/html' }).end(readFileSync(PAGE_FILE));
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => server.close());
  const permissions = ['clipboard-read', 'clipboard-write'];
  const page = await open(browser, `http://127.0.0.1:${server.address().port}/`, { permissions });
  await page.selectOption('#example', { label: 'The wrong site answers' });
  await page.selectOption('#version', '2.4');
  await page.locator('.cm-content').pressSequentially('# café ☕ ');
  await page.fill('#url', 'http://example.com/missing');
  await shows(page, '.summary').toEqual(['404 Not Found']);
  await page.click('#share');
  await shows(page, '#notice').toEqual([expect.stringContaining('Link copied')]);

  const other = await open(browser, await page.evaluate(() => navigator.clipboard.readText()));
  for (const selector of ['.tab', '.cm-line', '#findings', '#trace'])
    expect(await texts(other, selector)).toEqual(await texts(page, selector));
  for (const field of ['#url', '#version', '#served'])
    expect(await other.inputValue(field)).toBe(await page.inputValue(field));
  expect(asked).toEqual(['/', '/']);
});

test.each([
  ['cut short', fragmentOf(WRONG_SITE).slice(0, -20)],
  ['of another shape', fragmentOf({ ...WRONG_SITE, files: [{ name: 1 }] })],
  ['with a name twice', fragmentOf(stateOf({ a: '', '/a': '' }))],
  ['that unpacks to too much', fragmentOf(stateOf({ a: ' '.repeat(20_000_000) }))],
])('a link %s says so', async (_, fragment) => {
  const page = await open(browser, PAGE + fragment);
  expect(await texts(page, '#notice')).toEqual([expect.stringContaining('damaged')]);
  expect(await page.locator('#example').inputValue()).toBe('0');
});

test('markup stays text, wherever it is put', async () => {
  const markup = '<img/src=x/onerror=alert(1)>';
  const page = await openWith({ [`${markup}.conf`]: '' }, { request: { url: `http://example.com/${markup}` } });
  await paste(
    page,
    vhost('*:80', 'example.com', `KeepAlive ${markup}`, `Redirect 301 / https://other.example/${markup}`),
  );
  await shows(page, '.finding .message').toContainEqual(expect.stringContaining(markup));
  await page.hover('.cm-lintRange-error');
  await shows(page, '.cm-tooltip-lint').toEqual([expect.stringContaining(markup)]);
  for (const selector of ['.tab', '.finding .place', '.asked', '.step .source'])
    expect((await texts(page, selector)).join(), selector).toContain(markup);
  expect(await page.locator('img[src]').count()).toBe(0);
});

test('while the worker is busy the page answers, and an edit ends the wait', async () => {
  const page = await openWith({ 'site.conf': '' });
  // No input is known to take for ever, so the worker is given work that does.
  await page.workers()[0].evaluate(() => {
    self.postMessage = () => {
      for (;;);
    };
  });
  await paste(page, 'KeepAlive On');
  await page.waitForTimeout(500);
  expect(await page.getAttribute('#results', 'aria-busy')).toBe('true');
  await page.keyboard.type('ly');
  await shows(page, '.finding .message').toEqual([expect.stringContaining('"Only"')]);
});

test('of a flood of findings, the first are listed and all are counted', async () => {
  const page = await openWith({ 'site.conf': '' });
  await paste(page, Array.from({ length: 300 }, (_, index) => `KeepAlive ${index}x\n`).join(''));
  await shows(page, '#tally').toEqual([expect.stringContaining('300 errors')]);
  expect(await page.locator('.finding').count()).toBe(200);
});

test('the keyboard alone gets through the editor to a finding and along its trace', async () => {
  const page = await open(browser, PAGE + fragmentOf({ ...WRONG_SITE, request: { url: '' } }));
  const tabTo = async (selector) => {
    for (let presses = 0; presses < 20 && (await page.locator(`${selector}:focus`).count()) === 0; presses++)
      await page.keyboard.press('Tab');
    expect(await page.locator(`${selector}:focus`).count()).toBe(1);
  };
  await tabTo('.cm-content');
  await tabTo('.finding');
  await page.keyboard.press('Enter');
  await shows(page, '.summary').toEqual(['200 /srv/blog/index.html']);
  await tabTo('.step');
  await page.keyboard.press('Enter');
  expect(await texts(page, '.cm-line.lit')).toEqual(['    ServerAlias *.example.com']);
  await page.keyboard.press('ArrowDown');
  expect(await texts(page, '.cm-line.lit')).toEqual(['<VirtualHost *:80>']);
});

test('on a phone, in the dark, nothing is wider than the screen and a tapped step shows its line', async () => {
  const phone = { viewport: { width: 360, height: 700 }, isMobile: true, hasTouch: true, colorScheme: 'dark' };
  const page = await open(browser, PAGE + fragmentOf(WRONG_SITE), phone);
  await page.locator('.step', { hasText: 'sites/blog.conf:3' }).tap();
  expect(await texts(page, '.source:visible')).toEqual(['ServerAlias *.example.com']);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  expect(await page.evaluate(() => getComputedStyle(document.body).backgroundColor)).toBe('rgb(17, 18, 23)');
});
