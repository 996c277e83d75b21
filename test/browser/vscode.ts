import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import type { Browser } from 'playwright-core';
import { writeTree } from '../../bench/measure.mjs';
import { launch, PATIENCE_MS } from './chromium';

const VSIX = join(import.meta.dirname, '../../integrations/vscode/vhost-lint.vsix');

/** conda-forge's code-server runs the first `node` on the path, and its extensions need the one beside it. */
const NODE = [join(dirname(process.env.CODE_SERVER), 'node'), process.execPath].find(existsSync);

const SETTINGS = {
  'workbench.startupEditor': 'none',
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'chat.disableAIFeatures': true,
  'files.autoSave': 'off',
  'editor.quickSuggestions': { other: 'off' },
  'extensions.autoCheckUpdates': false,
  'extensions.ignoreRecommendations': true,
  'json.schemaDownload.enable': false,
  'git.enabled': false,
  'remote.autoForwardPorts': false,
};

function addressOf(server) {
  let log = '';
  return new Promise((resolve, reject) => {
    server.on('error', reject).on('exit', () => reject(new Error(`code-server stopped:\n${log}`)));
    for (const stream of [server.stdout, server.stderr])
      stream.on('data', (chunk) => {
        log += chunk;
        const [, address] = /listening on (http:\S+)\s/.exec(log) ?? [];
        if (address) resolve(address);
      });
  });
}

/** A real VS Code with the packed extension, on a folder of these files. `vhost-lint` is not on its path. */
export async function startVsCode(files, settings = {}) {
  const home = realpathSync(mkdtempSync(join(tmpdir(), 'vhost-lint-')));
  const folder = join(home, 'site');
  writeTree(folder, files);
  writeTree(home, {
    'data/User/settings.json': JSON.stringify({ ...SETTINGS, ...settings }),
    'bin/node': { link: NODE },
  });
  // With no gallery, it asks nobody about extensions.
  const env = { HOME: home, PATH: `${home}/bin:/usr/bin:/bin`, EXTENSIONS_GALLERY: '{}' };
  const flags = ['--user-data-dir', `${home}/data`, '--extensions-dir', `${home}/extensions`];
  execFileSync(process.env.CODE_SERVER, [...flags, '--install-extension', VSIX], { env, stdio: 'pipe' });
  const quiet = ['--disable-telemetry', '--disable-update-check', '--disable-workspace-trust'];
  const server = spawn(process.env.CODE_SERVER, [...flags, ...quiet, '--auth', 'none', '--bind-addr', '127.0.0.1:0'], {
    env,
    detached: true,
  });
  let browser: Browser | undefined;

  async function stop() {
    await browser?.close();
    if (server.exitCode === null) {
      process.kill(-server.pid, 'SIGKILL');
      await once(server, 'exit');
    }
    rmSync(home, { recursive: true, force: true, maxRetries: 5 });
  }

  try {
    const address = await addressOf(server);
    browser = await launch();
    const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
    page.setDefaultTimeout(PATIENCE_MS);
    await page.goto(`${address}?folder=${encodeURIComponent(folder)}`);
    await page.locator('.explorer-item').first().waitFor();
    return { page, folder, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

/** A slow workbench drops keys while it is starting or moving the focus, so an action that can be repeated is. */
export async function retried(action) {
  for (const deadline = Date.now() + 2 * PATIENCE_MS; ; ) {
    try {
      return await action({ timeout: 10_000 });
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

/** Through the box at the top: `>` for a command, `task ` for a task, or a file's name. */
export const pick = (page, typed, row) =>
  retried(async (soon) => {
    await page.keyboard.press('Escape');
    await page.keyboard.press('F1');
    await page.locator('.quick-input-box input').fill(typed, soon);
    await page.locator('.quick-input-list .monaco-list-row', { hasText: row }).first().click(soon);
  });

export const command = (page, title) => pick(page, `>${title}`, title);

export async function openFile(page, path) {
  const name = path.split('/').at(-1);
  await pick(page, path, name);
  await page.locator(`.monaco-editor.focused[data-uri$="/${path}"]`).waitFor();
}
