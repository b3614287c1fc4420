// A drag or a click does what it looks like, with a mouse or a finger.

import assert from 'node:assert/strict';

import type { Page } from 'puppeteer-core';

import { chromiumTest } from './browsers.js';
import { GREEN, RED, frameAt, generate, picture, pixelAt, plain, quarters } from './material.js';
import { boxOf, cropOf, download, drag, pick, press, textOf, type } from './user.js';

async function assertCrop(page: Page, wanted: number[], slack: number): Promise<void> {
  const found = await cropOf(page);
  const isNear = wanted.every((side, i) => Math.abs(side - (found[i] ?? NaN)) <= slack);
  assert.ok(isNear, `the crop is ${found.join()}, not ${wanted.join()}`);
}

async function swipe(page: Page, selector: string, from: number[], to: number[]): Promise<void> {
  const { x, y, width, height } = await boxOf(page, selector);
  const at = ([across = 0, down = 0]: number[]) => [x + across * width, y + down * height] as const;
  const finger = await page.touchscreen.touchStart(...at(from));
  await finger.move(...at(to));
  await finger.end();
}

chromiumTest('a drag from the edge keeps what it covers, and a tiny crop moves', async (page) => {
  await pick(page, quarters);
  await page.click('#framing summary');
  await drag(page, '#picture', [0.005, 0.25], [0.5, 0.75]);
  await assertCrop(page, [0, 30, 80, 60], 1);
  await press(page, '#uncrop');
  await drag(page, '#picture', [0.995, 0.995], [0.75, 0.75]);
  await assertCrop(page, [120, 90, 40, 30], 1);
  for (const side of ['width', 'height']) await type(page, `#crop-${side}`, '4');
  await drag(page, '#crop', [0.5, 0.5], [-9.5, -4.5]);
  await assertCrop(page, [80, 70, 4, 4], 1);
});

chromiumTest('on a phone, a finger draws a crop anywhere on a portrait picture', async (page) => {
  await page.setViewport({ width: 360, height: 640, hasTouch: true, isMobile: true });
  await pick(page, picture('tall.png', GREEN, '90x160'));
  await page.tap('#framing summary');
  await page.waitForSelector('#picture', { visible: true });
  await swipe(page, '#picture', [0.1, 0.1], [0.4, 0.3]);
  await assertCrop(page, [9, 16, 27, 32], 2);
  await swipe(page, '#crop', [0.5, 0.5], [1.5, 2.5]);
  await assertCrop(page, [36, 80, 27, 32], 3);
});

chromiumTest('picking a color never crops, and cropping never picks', async (page) => {
  const isKeyed = async () => (await textOf(page, '#command')).includes('--transparent');
  await pick(page, quarters);
  await press(page, '#picker');
  await page.click('#framing summary');
  await drag(page, '#picture', [0.25, 0.25], [0.25, 0.25]);
  assert.ok(!(await isKeyed()));
  await press(page, '#picker');
  await drag(page, '#picture', [0.25, 0.25], [0.75, 0.75]);
  await assertCrop(page, [40, 30, 80, 60], 1);
  assert.ok(!(await isKeyed()) && !(await page.$('#picking:checked')));

  await press(page, '#uncrop');
  await drag(page, '#picture', [0.25, 0.25], [0.26, 0.26]);
  await press(page, '#picker');
  await drag(page, '#picture', [0.25, 0.25], [0.27, 0.27]);
  await assertCrop(page, [0, 0, 160, 120], 0);
  assert.equal(await textOf(page, '#transparent'), `#${RED.toString(16)}`);
});

chromiumTest('a transparent spot has no color to pick', async (page) => {
  const graph = `${plain(0, '40x60')},format=rgba,pad=80:60:color=black@0`;
  await pick(page, generate('half.png', graph, '-frames 1'));
  await press(page, '#picker');
  await drag(page, '#picture', [0.75, 0.5], [0.75, 0.5]);
  assert.match(await textOf(page, '#problem'), /transparent already/);
  await page.click('#dismiss');
  assert.deepEqual(pixelAt(frameAt((await download(page)).gif, 0), 0.25, 0.5), [0, 0, 0, 255]);
});
