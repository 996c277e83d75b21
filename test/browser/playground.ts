import { pathToFileURL } from 'node:url';
import { deflateRawSync } from 'node:zlib';
import { expect, onTestFinished } from 'vitest';
import { ROOT } from '../support/helpers';
import { PATIENCE_MS } from './chromium';

export const PAGE_FILE = `${ROOT}/playground/dist/index.html`;
export const PAGE = pathToFileURL(PAGE_FILE).href;

export const stateOf = (files, more = {}) => ({
  files: Object.entries(files).map(([name, text]) => ({ name, text })),
  served: '',
  apache: '',
  request: { url: '' },
  ...more,
});

export const fragmentOf = (state) => `#1.${deflateRawSync(JSON.stringify(state)).toString('base64url')}`;

export const settled = (page) => page.locator('#results[aria-busy=false]').waitFor();

/** Whatever a test does, the page must ask for nothing but itself, and throw nothing. */
export async function open(browser, url = PAGE, options = {}) {
  const context = await browser.newContext({ viewport: { width: 1280, height: 800 }, ...options });
  context.setDefaultTimeout(PATIENCE_MS);
  const faults: string[] = [];
  context.on('request', (request) => {
    if (!request.isNavigationRequest() && !/^(?:blob|data):/.test(request.url())) faults.push(request.url());
  });
  context.on('weberror', (error) => faults.push(String(error.error())));
  // A request that the page's own policy stops is only logged.
  context.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
  onTestFinished(async () => {
    await context.close();
    expect(faults).toEqual([]);
  });
  const page = await context.newPage();
  await page.goto(url);
  await settled(page);
  return page;
}

export const texts = (page, selector) => page.locator(selector).allTextContents();

export async function paste(page, text) {
  await page.locator('.cm-content').focus();
  await page.keyboard.press('ControlOrMeta+a');
  await page.evaluate((pasted) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData('text/plain', pasted);
    document.activeElement.dispatchEvent(
      new ClipboardEvent('paste', { clipboardData, bubbles: true, cancelable: true }),
    );
  }, text);
}
