// Serving the page as a plain static host would, and running tests in Chromium and Firefox.

import assert from 'node:assert/strict';
import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo, Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { extname, join } from 'node:path';
import { after, test } from 'node:test';

import { type Browser, type Page, launch } from 'puppeteer-core';

import { setting } from '../package/support.js';

export const PATIENCE_MS = 180_000;
const TYPES: Record<string, string | undefined> = {
  '.html': 'text/html', '.css': 'text/css', '.js': 'text/javascript', '.txt': 'text/plain',
};

export const scratch = mkdtempSync(join(tmpdir(), 'gifwright-page-'));
export const downloads = join(scratch, 'downloads');
mkdirSync(downloads);

type Fault = '' | 'is down' | 'errs' | 'hangs';
/** A test may change these. `prelude` goes before every script. `fault` hits `faulty` names. */
const USUAL = { folder: setting('SITE'), fault: '' as Fault, faulty: /^/, prelude: '' };
export const host = { ...USUAL };
const hanging: Socket[] = [];

// The page is in a folder of the host, not at its root.
const server = createServer((request, response) => {
  const name = /^\/page\/([\w.-]*)$/.exec(request.url ?? '')?.[1];
  const path = join(host.folder, name === '' ? 'index.html' : (name ?? 'none'));
  const fault = host.faulty.test(name ?? '') ? host.fault : '';
  if (fault === 'is down') return request.socket.destroy();
  if (fault === 'errs') return response.writeHead(503).end();
  if (fault === 'hangs') return hanging.push(request.socket);
  if (!existsSync(path)) return response.writeHead(404).end();
  const type = TYPES[extname(path)] ?? 'application/octet-stream';
  response.writeHead(200, { 'content-type': type, 'cache-control': 'no-store' });
  if (path.endsWith('.js')) response.write(host.prelude);
  return response.end(readFileSync(path));
}).listen(0, '127.0.0.1');
await once(server, 'listening');
export const address = `http://127.0.0.1:${(server.address() as AddressInfo).port}/page/`;

// Both ask for no motion, so that nothing plays unless a test says so.
const LAUNCHERS = {
  Chromium: () => launch({
    executablePath: setting('CHROMIUM'),
    args: [
      ...['--disable-gpu', '--disable-quic', '--disable-component-update'],
      '--force-prefers-reduced-motion',
      ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
    ],
    downloadBehavior: { policy: 'allow', downloadPath: downloads },
  }),
  Firefox: () => launch({
    browser: 'firefox',
    executablePath: setting('FIREFOX'),
    extraPrefsFirefox: {
      'ui.prefersReducedMotion': 1,
      'browser.download.folderList': 2,
      'browser.download.dir': downloads,
      'browser.download.alwaysOpenPanel': false,
    },
  }),
};
type Name = keyof typeof LAUNCHERS;
const running: Partial<Record<Name, Promise<Browser>>> = {};

after(async () => {
  for (const browser of Object.values(running)) await (await browser).close();
  server.close().closeAllConnections();
  rmSync(scratch, { recursive: true });
});

/** Every such test also fails on a script's error, and on any request that could be an upload. */
export function pageTest(
  title: string,
  body: (page: Page) => Promise<void>,
  browsers: Name[] = ['Chromium', 'Firefox'],
): void {
  for (const name of browsers) {
    test(`${name}: ${title}`, async () => {
      const page = await (await (running[name] ??= LAUNCHERS[name]())).newPage();
      const faults: string[] = [];
      page.setDefaultTimeout(PATIENCE_MS);
      page.on('pageerror', (error) => faults.push(String(error)));
      page.on('request', (request) => {
        const isOwn = /^(http:\/\/127\.0\.0\.1:|blob:|data:)/.test(request.url());
        if (!isOwn || request.method() !== 'GET') faults.push(request.url());
      });
      try {
        await page.setViewport({ width: 1280, height: 900 });
        await page.goto(address);
        await body(page);
        assert.deepEqual(faults, []);
      } finally {
        Object.assign(host, USUAL);
        for (const socket of hanging.splice(0)) socket.destroy();
        await page.close();
      }
    });
  }
}

/** For what does not depend on the browser. */
export function chromiumTest(title: string, body: (page: Page) => Promise<void>): void {
  pageTest(title, body, ['Chromium']);
}
