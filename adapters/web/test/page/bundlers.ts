// The package, as its tarball installs it, under tools that move its scripts and leave its modules.

import assert from 'node:assert/strict';
import { mkdirSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';

import { build } from 'esbuild';
import type { Page } from 'puppeteer-core';
import { createServer } from 'vite';

import { address, host, pageTest } from './browsers.js';
import { says, textOf } from './user.js';

// The tests run in the project that has installed the package.
const folder = resolve('app');
mkdirSync(folder, { recursive: true });
writeFileSync(`${folder}/index.html`, '<p></p><script type="module" src="main.js"></script>');
const SCRIPT = `import { encode, probe } from 'gifwright';
const show = (result) => (document.querySelector('p').textContent = result);
encode([{ data: new Uint8Array(12), width: 3, height: 1 }])
  .then(probe).then(({ width }) => show(width), show);`;

async function assertRuns(page: Page, url: string): Promise<void> {
  await page.goto(url);
  await says(page, 'p', /./);
  assert.equal(await textOf(page, 'p'), '3');
}

pageTest("the package works under Vite's dev server", async (page) => {
  writeFileSync(`${folder}/main.js`, SCRIPT);
  const server = { host: '127.0.0.1', port: 0 };
  const vite = await createServer({ root: folder, configFile: false, logLevel: 'error', server });
  try {
    await assertRuns(page, (await vite.listen()).resolvedUrls?.local[0] ?? '');
  } finally {
    await vite.close();
  }
}, ['Chromium']);

pageTest('the package works in a bundle of esbuild', async (page) => {
  host.folder = folder;
  for (const format of ['esm', 'iife'] as const) {
    const stdin = { contents: SCRIPT, resolveDir: folder };
    await build({ stdin, format, bundle: true, outfile: `${folder}/main.js`, logLevel: 'error' });
    await assertRuns(page, address);
  }
}, ['Chromium']);
