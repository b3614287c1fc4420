// What people did stays, and can be undone.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';

import type { Page } from 'puppeteer-core';

import { chromiumTest, host, pageTest } from './browsers.js';
import {
  BLUE, GREEN, H264, RED, assertColor, assertColors, frameAt, generate, mp4, picture, plain,
  quarters,
} from './material.js';
import {
  chord, cropOf, download, drag, hand, pick, press, says, textOf, type, upload,
} from './user.js';

const [red, green] = [picture('r.png', RED), picture('g.png', GREEN)];

async function namesOf(page: Page): Promise<string> {
  return (await page.$$eval('#items bdi', (all) => all.map((name) => name.textContent))).join(' ');
}

chromiumTest('the trim and the crop stay when files are added, moved or removed', async (page) => {
  const white = generate('white.mp4', `${plain(0xffffff, '160x90')},format=yuv420p`, H264);
  await pick(page, mp4, white);
  await type(page, '#start-time', '1');
  await type(page, '#end-time', '2');
  await drag(page, '#picture', [0.1, 0.2], [0.4, 0.6]);
  const assertKept = async (width: number) => {
    const { gif } = await download(page);
    assert.deepEqual([gif.durationMs, gif.width], [1000, width]);
    for (const ms of [0, 990]) assertColor(frameAt(gif, ms), 0.9, 0.9, GREEN);
  };
  await upload(page, '#more-files', red);
  await assertKept(96);
  // The first file is now half as large, and everything is fitted to it.
  await page.click('li:first-child [value="later"]');
  assert.equal(await textOf(page, '#start-time'), '0:02.00');
  await assertKept(48);
  await page.click('li:first-child [value="remove"]');
  await assertKept(96);
});

chromiumTest('a drop or a paste on the list adds, and a double click removes one', async (page) => {
  await pick(page, red);
  await hand(page, 'drop', 'g.png', readFileSync(green), '#items li');
  await hand(page, 'paste', 'b.png', readFileSync(picture('b.png', BLUE)));
  assertColors((await download(page)).gif, [RED, GREEN, BLUE]);
  await page.click('li:first-child [value="later"]', { count: 2 });
  assert.equal(await namesOf(page), 'g.png r.png b.png');
  await page.click('li:first-child [value="remove"]', { count: 2 });
  assert.equal(await namesOf(page), 'r.png b.png');
  await hand(page, 'drop', 'g.png', readFileSync(green), '#picture');
  assert.equal(await namesOf(page), 'g.png');
});

pageTest('every edit can be undone and redone, a typed number as one', async (page) => {
  await pick(page, mp4, picture('still.png', GREEN, '320x180'));
  const edits = [
    () => type(page, '#width', '120'),
    () => drag(page, '#picture', [0.1, 0.2], [0.4, 0.6]),
    () => press(page, '#turn-left'),
    () => type(page, '#start-time', '1.5'),
    () => type(page, '#caption', 'Some words'),
    () => page.select('#place', 'email'),
    () => page.click('li:first-child [value="remove"]'),
    () => pick(page, red),
  ];
  const look = () => Promise.all([textOf(page, '#command'), namesOf(page), cropOf(page)]);
  const looks = [await look()];
  for (const edit of edits) {
    await edit();
    assert.notDeepEqual(await look(), looks.at(-1));
    looks.push(await look());
  }
  for (const before of looks.toReversed().slice(1)) {
    await chord(page, 'Control', 'z');
    assert.deepEqual(await look(), before);
  }
  await chord(page, 'Control', 'Shift', 'z');
  await page.click('#redo');
  await page.click('#undo');
  assert.deepEqual(await look(), looks[1]);
  assert.equal((await download(page)).gif.width, 120);
});

chromiumTest('a crop can be typed in any order, and keeps its size when turned', async (page) => {
  await pick(page, quarters);
  const typeCrop = async (sides: Record<string, number>) => {
    for (const [side, px] of Object.entries(sides)) await type(page, `#crop-${side}`, `${px}`);
    await page.keyboard.press('Tab');
    return cropOf(page);
  };
  assert.deepEqual(await typeCrop({ left: 90, top: 70, width: 40, height: 30 }), [90, 70, 40, 30]);
  const { gif } = await download(page);
  assert.deepEqual([gif.width, gif.height], [40, 30]);
  assertColor(frameAt(gif, 0), 0, 0, BLUE);
  assert.deepEqual(await typeCrop({ height: 100, width: 150, top: 5, left: 2 }), [2, 5, 150, 100]);

  await press(page, '#uncrop');
  for (const shape of ['16:9', '1:1', '9:16', '16:9']) await press(page, `[value="${shape}"]`);
  assert.deepEqual(await cropOf(page), [0, 15, 160, 90]);
  await press(page, '#turn-right');
  assert.deepEqual(await cropOf(page), [15, 0, 90, 160]);
  for (let turn = 0; turn < 3; turn++) await press(page, '#turn-right');
  assert.deepEqual(await cropOf(page), [0, 15, 160, 90]);
});

chromiumTest('a download waits through changes, and a double click saves once', async (page) => {
  await pick(page, quarters);
  await says(page, '#status', /^Done/);
  const saves = await page.evaluateHandle(() => {
    const names: string[] = [];
    HTMLAnchorElement.prototype.click = function (this: HTMLAnchorElement) {
      names.push(this.download);
      this.dispatchEvent(new MouseEvent('click'));
    };
    return names;
  });
  const { gif } = await download(page, async () => {
    // No GIF can be made by a worker that starts with this.
    host.prelude = 'if (!self.document) await new Promise(() => {});';
    await type(page, '#width', '50');
    await page.click('#download');
    await type(page, '#width', '0');
    await type(page, '#width', '64');
    await says(page, '#status', /to download it/);
    host.prelude = '';
    await press(page, '#turn-left');
  });
  assert.deepEqual([gif.width, gif.height], [64, 85]);
  await page.click('#download', { count: 2 });
  assert.equal((await saves.jsonValue()).length, 2);
});

chromiumTest('the place stays for a new file, and a hidden field blocks nothing', async (page) => {
  await pick(page, green, red);
  await page.select('#place', 'discord-emoji');
  await pick(page, quarters, red);
  assert.equal(await textOf(page, '#place'), 'discord-emoji');
  await type(page, '#speed', '0');
  await says(page, '#problem', /^Speed: /);
  await page.click('li:last-child [value="remove"]');
  assert.equal((await download(page)).gif.width, 120);
});
