// What a user does with the page, and sees on it.

import assert from 'node:assert/strict';
import { readFileSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

import { type Gif, decode } from 'gifwright';
import type { ElementHandle, Page } from 'puppeteer-core';

import { PATIENCE_MS, downloads } from './browsers.js';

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

/** Hands the page a file as a drop or a paste does. */
export async function hand(page: Page, how: 'drop' | 'paste', name: string, bytes: Uint8Array) {
  await page.evaluate(
    (how, name, bytes) => {
      const data = new DataTransfer();
      data.items.add(new File([Uint8Array.from(bytes)], name));
      const event = Object.assign(new Event(how), { dataTransfer: data, clipboardData: data });
      dispatchEvent(event);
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
