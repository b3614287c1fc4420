// The page works on when its host does not, or says what is missing.

import assert from 'node:assert/strict';

import type { Page } from 'puppeteer-core';

import { address, chromiumTest, host, pageTest } from './browsers.js';
import { RED, isNear, mp4, quarters } from './material.js';
import { colorOn, download, pick, says, type, until } from './user.js';

async function assertShown(page: Page): Promise<void> {
  for (const canvas of ['#source', '#result']) {
    await until(`${canvas} shows`, async () => isNear(await colorOn(page, canvas, 0.1, 0.1), RED));
  }
}

/** A page in a profile of its own, which has no copy of anything yet. */
async function onFirstVisit(usual: Page, visit: (page: Page) => Promise<void>): Promise<void> {
  const context = await usual.browser().createBrowserContext();
  try {
    const page = await context.newPage();
    await page.setViewport({ width: 1280, height: 900 });
    await page.goto(address);
    await visit(page);
  } finally {
    await context.close();
  }
}

pageTest('after one visit, it works offline', async (page) => {
  await page.evaluate(() => navigator.serviceWorker.ready.then(() => true));
  host.fault = 'is down';
  await page.reload();
  await pick(page, mp4);
  await type(page, '#width', '64');
  assert.equal((await download(page)).gif.durationMs, 3000);
});

chromiumTest('the copy serves when the host errs or hangs', async (page) => {
  await page.evaluate(() => navigator.serviceWorker.ready.then(() => true));
  for (const fault of ['errs', 'hangs'] as const) {
    host.fault = fault;
    await page.reload();
    await pick(page, quarters);
    await assertShown(page);
  }
});

chromiumTest('the network may go during the first visit, once the copy is whole', (usual) =>
  onFirstVisit(usual, async (page) => {
    await until('the copy serves', () => page.evaluate(() => !!navigator.serviceWorker.controller));
    host.fault = 'is down';
    await pick(page, quarters);
    await assertShown(page);
  }),
);

chromiumTest('a preview that did not load is told, and can be tried again', async (usual) => {
  for (const faulty of [/^preview\.js/, /^decoder\.wasm/]) {
    Object.assign(host, { fault: 'is down', faulty });
    await onFirstVisit(usual, async (page) => {
      await pick(page, quarters);
      await says(page, '#status', /^Done/);
      await page.waitForSelector('#lack', { visible: true });
      host.fault = '';
      await page.click('#retry');
      await assertShown(page);
      await page.waitForSelector('#lack', { hidden: true });
    });
  }
});
