import { readFileSync } from 'node:fs';
import type { Page } from 'playwright-core';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { BIN, ROOT, vhost, writeTree } from '../support/helpers';
import { command, openFile, pick, retried, startVsCode } from './vscode';

const read = (path) => readFileSync(`${ROOT}/${path}`, 'utf8');
const shop = (name) => [name, read(`fixtures/examples/shop/${name}`)];

let page: Page;
let folder: string;
let stop: () => Promise<void>;
beforeAll(async () => {
  ({ page, folder, stop } = await startVsCode({
    ...Object.fromEntries(['httpd.conf', 'sites/blog.conf', 'sites/shop.conf'].map(shop)),
    'public/.htaccess': 'RewriteEngine On # needed\nRewriteRule ^old$ /new [R=301,L]\n',
    'other/nginx.conf': 'server {\n  listen 80;\n  server_name example.com;\n}\n',
    'other/.vhost-lint.json': '{ "apachee": "2.4" }\n',
    'task/checked.txt': vhost('*:80', 'task.example', 'KeepAlive Perhaps'),
    '.vscode/tasks.json': read('integrations/vscode/tasks.json'),
  }));
  await command(page, 'Problems: Focus on Problems View');
});
afterAll(() => stop?.());

const texts = async (selector) =>
  (await page.locator(selector).allTextContents()).map((text) => text.replaceAll('\u00a0', ' ')).join('\n');
const problems = () => expect.poll(() => texts('.markers-panel .monaco-list-row'));
const language = () => expect.poll(() => texts('[id="status.editor.mode"]'));
const line = (text) => page.locator('.editor-instance .view-line', { hasText: text });

test('a site file is told by its content, and its finding comes and goes with an edit that is not saved', async () => {
  await openFile(page, 'sites/shop.conf');
  await language().toContain('Apache');
  await problems().toContain('"shop.example.com" never reaches this vhost');
  await line('ServerName').click();
  await page.keyboard.press('End');
  await page.keyboard.type('.test');
  await problems().not.toContain('never reaches');
  for (const _ of '.test') await page.keyboard.press('Backspace');
  await problems().toContain('"shop.example.com" never reaches this vhost');
});

test('a hover gives the settings of a vhost', async () => {
  await openFile(page, 'sites/shop.conf');
  await retried(async (soon) => {
    await page.mouse.move(0, 0);
    await line('<VirtualHost').getByText('VirtualHost').hover();
    await page.locator('.monaco-hover:visible', { hasText: 'no request reaches it' }).waitFor(soon);
  });
  expect(await texts('.monaco-hover:visible')).toMatch(/DocumentRoot +\/srv\/shop/);
});

test('a quick fix mends an .htaccess', async () => {
  await openFile(page, 'public/.htaccess');
  await problems().toContain('is not a comment');
  await retried(async (soon) => {
    await page.keyboard.press('Escape');
    await line('RewriteEngine').getByText('RewriteEngine').click();
    await page.keyboard.press('Control+.');
    await page.locator('.action-widget .focused', { hasText: 'Fix inline-comment' }).waitFor(soon);
  });
  await page.keyboard.press('Enter');
  await expect.poll(() => texts('.editor-instance .view-line')).toMatch(/^# needed$/m);
  await problems().not.toContain('is not a comment');
});

test("another program's .conf file is left alone, and the settings are checked against their schema", async () => {
  await openFile(page, 'other/nginx.conf');
  await openFile(page, 'other/.vhost-lint.json');
  await problems().toContain('Property apachee is not allowed');
  await openFile(page, 'other/nginx.conf');
  await language().toContain('Properties');
  await problems().not.toContain('nginx');
});

test('the task shows that it could not run, and then finds an install in the project', async () => {
  await openFile(page, 'task/checked.txt');
  await pick(page, 'task vhost-lint', 'vhost-lint');
  await expect.poll(() => page.locator('.terminal-wrapper').count()).toBeGreaterThan(0);
  await command(page, 'Problems: Focus on Problems View');
  await problems().toContain('vhost-lint could not run');

  writeTree(folder, { 'node_modules/.bin/vhost-lint': { link: BIN } });
  await openFile(page, 'task/checked.txt');
  await pick(page, 'task vhost-lint', 'vhost-lint');
  await page.locator('.terminal-wrapper:visible').waitFor();
  await command(page, 'Problems: Focus on Problems View');
  await problems().toContain('KeepAlive takes On or Off');
  await problems().not.toContain('could not run');
});

test('a URL is routed through unsaved text, and a step leads to its line', async () => {
  await openFile(page, 'sites/blog.conf');
  await line('Redirect').click();
  await page.keyboard.press('End');
  await page.keyboard.type('.new');
  await openFile(page, 'sites/shop.conf');
  await command(page, 'vhost-lint: Route a URL');
  await page.locator('.quick-input-title', { hasText: 'Route a URL through sites/shop.conf' }).waitFor();
  const input = page.locator('.quick-input-box input');
  await input.fill('ftp://shop.example.com/');
  await input.press('Enter');
  await expect.poll(() => texts('.quick-input-message')).toContain('is not an http or https URL');
  await input.fill('http://shop.example.com/feed');
  await input.press('Enter');
  await expect.poll(() => texts('.customview-tree')).toContain('/feed → 301 http://shop.example.com/rss.xml.new');
  await page.locator('.customview-tree .monaco-list-row', { hasText: 'sites/blog.conf:3' }).first().click();
  await expect.poll(() => texts('.tab.active')).toContain('blog.conf');
  await expect.poll(() => texts('[id="status.editor.selection"]')).toContain('Ln 3');
});
