// Serving the page as a plain static host would, and using it in Chromium.

import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { after, test } from 'node:test';

import { type Frame, type Gif, decode } from 'gifwright';
import { type BrowserContextOptions, type Page, chromium } from 'playwright-core';

import { setting } from '../package/support.js';

const PATIENCE_MS = 120_000;

const site = setting('SITE');
// The page is in a folder of the host, not at its root.
const server = spawn(
  'python3',
  ['-u', '-m', 'http.server', '--bind', '127.0.0.1', '--directory', dirname(site), '0'],
  { stdio: ['ignore', 'pipe', 'ignore'] },
);
process.on('exit', () => server.kill());
const port = /port (\d+)/.exec(String(await once(server.stdout, 'data')))?.[1] ?? '';
export const address = `http://127.0.0.1:${port}/${basename(site)}/`;

export const browser = await chromium.launch({
  executablePath: setting('CHROMIUM'),
  args: ['--disable-gpu', '--disable-quic'],
});
export const scratch = mkdtempSync(join(tmpdir(), 'gifwright-page-'));

after(async () => {
  await browser.close();
  server.kill();
  rmSync(scratch, { recursive: true });
});

/** Makes a file with ffmpeg's generators, and returns its path. */
export function generate(name: string, graph: string, coding = ''): string {
  const path = join(scratch, name);
  const words = coding.split(' ').filter(Boolean);
  execFileSync('ffmpeg', ['-v', 'error', '-filter_complex', graph, ...words, path]);
  return path;
}

/** Every such test also fails on a script's error, and on any request but for the page's files. */
export function pageTest(
  name: string,
  body: (page: Page) => Promise<void>,
  options: BrowserContextOptions = {},
): void {
  test(name, async () => {
    const context = await browser.newContext({ reducedMotion: 'reduce', ...options });
    context.setDefaultTimeout(PATIENCE_MS);
    const faults: string[] = [];
    context.on('weberror', (error) => faults.push(error.error().message));
    context.on('console', (line) => line.type() === 'error' && faults.push(line.text()));
    context.on('request', (request) => {
      const own = request.url().startsWith(address) || /^(blob|data):/.test(request.url());
      if (!own || request.method() !== 'GET') faults.push(`${request.method()} ${request.url()}`);
    });
    try {
      const page = await context.newPage();
      await page.goto(address);
      await body(page);
      assert.deepEqual(faults, []);
    } finally {
      await context.close();
    }
  });
}

/** Picks files, and waits until the page has opened or refused them. */
export async function pick(page: Page, ...paths: string[]): Promise<void> {
  await page.locator('#files').setInputFiles(paths);
  await page.locator('#editor:visible, #problem:not(:empty)').first().waitFor();
}

export async function set(page: Page, label: string, value: string): Promise<void> {
  const field = page.getByLabel(label).first();
  await field.fill(value);
  await field.blur();
}

/** Waits for the GIF, and downloads it. */
export async function download(page: Page): Promise<{ gif: Gif; bytes: number; name: string }> {
  await page.locator('#download:visible, #problem:not(:empty)').first().waitFor();
  assert.equal(await page.getByRole('alert').textContent(), '');
  const [saved] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('link', { name: 'Download' }).press('Enter'),
  ]);
  const file = readFileSync(await saved.path());
  return { gif: await decode(file), bytes: file.length, name: saved.suggestedFilename() };
}

export function frameAt(gif: Gif, ms: number): Frame {
  for (const frame of gif) if (ms < frame.startMs + frame.delayMs) return frame;
  return assert.fail(`the GIF is over before ${ms} ms`);
}

/** The place is in shares of the width and height. */
export function assertColor(frame: Frame, x: number, y: number, rgb: number): void {
  const at = 4 * (Math.floor(y * frame.height) * frame.width + Math.floor(x * frame.width));
  const found = [...frame.data.subarray(at, at + 4)];
  const wanted = [rgb >> 16, (rgb >> 8) & 255, rgb & 255, 255];
  const near = wanted.every((value, i) => Math.abs(value - (found[i] ?? NaN)) <= 10);
  assert.ok(near, `frame ${frame.index} shows ${found.join()} for ${wanted.join()}`);
}
