// What a user does with the page, and sees on it.

import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFileSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

import { type Gif, decode } from 'gifwright';
import type { ElementHandle, KeyInput, Page } from 'puppeteer-core';

import { setting } from '../package/support.js';
import { PATIENCE_MS, downloads, scratch } from './browsers.js';

export async function until(what: string, holds: () => boolean | Promise<boolean>): Promise<void> {
  for (const end = Date.now() + PATIENCE_MS; !(await holds()); ) {
    assert.ok(Date.now() < end, `it never came to this: ${what}`);
    await sleep(25);
  }
}

export function textOf(page: Page, selector: string): Promise<string> {
  return page.$eval(selector, (found) =>
    'value' in found ? String(found.value) : found.textContent,
  );
}

export function says(page: Page, selector: string, words: RegExp): Promise<void> {
  return until(`${selector} says ${words.source}`, async () =>
    words.test(await textOf(page, selector)),
  );
}

export async function boxOf(page: Page, selector: string) {
  return (await (await page.$(selector))?.boundingBox()) ?? assert.fail(`${selector} is not shown`);
}

export async function upload(page: Page, selector: string, ...paths: string[]): Promise<void> {
  // The page empties the field once it has taken the files.
  await ((await page.$(selector)) as ElementHandle<HTMLInputElement>).uploadFile(...paths);
  await says(page, selector, /^$/);
  await says(page, '#opening', /^$/);
}

/** Picks files, and waits until the page has opened or refused them. */
export function pick(page: Page, ...paths: string[]): Promise<void> {
  return upload(page, '#files', ...paths);
}

/** Hands the page a file as a drop on this element, or a paste, does. */
export async function hand(
  page: Page,
  how: 'drop' | 'paste',
  name: string,
  bytes: Uint8Array,
  selector = 'body',
): Promise<void> {
  await page.$eval(
    selector,
    async (target, how, name, bytes) => {
      const data = new DataTransfer();
      data.items.add(new File([Uint8Array.from(bytes)], name));
      const event = new Event(how, { bubbles: true });
      target.dispatchEvent(Object.assign(event, { dataTransfer: data, clipboardData: data }));
      // The page takes a dropped file within this turn.
      await new Promise((resolve) => setTimeout(resolve));
    },
    how,
    name,
    [...bytes],
  );
  await says(page, '#opening', /^$/);
}

/** Opens the section that the control is in, and clicks it. */
export async function press(page: Page, selector: string): Promise<void> {
  const closed = await page.$(`details:not([open]):has(${selector}) > summary`);
  await closed?.click();
  await page.click(selector);
}

/** Without Enter, and without leaving the field. */
export async function type(page: Page, selector: string, text: string): Promise<void> {
  await press(page, selector);
  await page.$eval(selector, (field) => (field as HTMLInputElement).select());
  await (text ? page.keyboard.type(text) : page.keyboard.press('Backspace'));
}

export async function drag(page: Page, selector: string, from: number[], to: number[]) {
  const { x, y, width, height } = await boxOf(page, selector);
  const at = ([across = 0, down = 0]: number[]) => [x + across * width, y + down * height] as const;
  await page.mouse.move(...at(from));
  await page.mouse.down();
  await page.mouse.move(...at(to), { steps: 4 });
  await page.mouse.up();
}

/** The one file that the browser saves after `act`. */
export async function saved(page: Page, act: () => Promise<void>) {
  for (const old of readdirSync(downloads)) rmSync(join(downloads, old));
  await act();
  const whole = () => {
    const [name = '', ...more] = readdirSync(downloads);
    const size = statSync(join(downloads, name), { throwIfNoEntry: false })?.size;
    return more.length === 0 && /\.(gif|zip)$/.test(name) && size ? name : '';
  };
  await until('a download', async () => {
    assert.equal(await textOf(page, '#problem'), '');
    return whole() !== '';
  });
  return { name: whole(), bytes: readFileSync(join(downloads, whole())) };
}

export async function download(page: Page, act = () => page.click('#download')) {
  const { name, bytes } = await saved(page, act);
  const gif: Gif = await decode(bytes);
  return { gif, name, bytes, size: bytes.length };
}

/** The RGBA at a place on a canvas, in shares of its width and height. */
export function colorOn(page: Page, selector: string, x: number, y: number): Promise<number[]> {
  return page.$eval(
    selector,
    (found, x, y) => {
      const canvas = found as HTMLCanvasElement;
      const at = [Math.floor(x * canvas.width), Math.floor(y * canvas.height), 1, 1] as const;
      return [...(canvas.getContext('2d')?.getImageData(...at).data ?? [])];
    },
    x,
    y,
  );
}

/** Runs the command that the page shows, in the folder of the files, and gives its GIF. */
export async function runCommand(page: Page): Promise<Buffer> {
  const command = await textOf(page, '#command');
  const before = new Set(readdirSync(scratch));
  const env = { ...process.env, PATH: `${setting('TOOLS')}:${setting('PATH')}` };
  const { status, stderr } = spawnSync('sh', ['-c', command], { cwd: scratch, env });
  // 3 tells of damage.
  assert.ok(status === 0 || status === 3, `${command}: ${stderr.toString()}`);
  const name = readdirSync(scratch).find((one) => !before.has(one)) ?? assert.fail(command);
  const gif = readFileSync(join(scratch, name));
  rmSync(join(scratch, name));
  return gif;
}

/** Left, top, width and height, as the fields show them. */
export async function cropOf(page: Page): Promise<number[]> {
  const sides = ['left', 'top', 'width', 'height'];
  return Promise.all(sides.map(async (side) => Number(await textOf(page, `#crop-${side}`))));
}

/** Such as Control and z. */
export async function chord(page: Page, ...keys: KeyInput[]): Promise<void> {
  for (const key of keys) await page.keyboard.down(key);
  for (const key of keys.toReversed()) await page.keyboard.up(key);
}

export async function assertInView(page: Page, ...selectors: string[]): Promise<void> {
  const { width = 0, height = 0 } = page.viewport() ?? {};
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), width);
  for (const selector of selectors) {
    const box = await boxOf(page, selector);
    assert.ok(box.y >= 0 && box.y + box.height <= height && box.x + box.width <= width, selector);
  }
}
