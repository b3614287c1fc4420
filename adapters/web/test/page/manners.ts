// No click and no work is lost, by pointer, keyboard or touch, on any screen, and offline.

import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';

import { edit } from 'gifwright';

import { ball } from '../package/support.js';
import { host, pageTest } from './browsers.js';
import { BLUE, GREEN, RED, assertColors, isNear, mp4, picture, write } from './material.js';
import {
  assertInView, boxOf, colorOn, download, hand, pick, press, says, textOf, type, until,
} from './user.js';

const wrong = write('wrong.txt', 'no picture');

pageTest('Download right after typing gives that GIF, and never moves', async (page) => {
  await pick(page, mp4);
  const before = await download(page);
  const place = await boxOf(page, '#download');
  await type(page, '#width', '160');
  const [status, estimate] = [await textOf(page, '#status'), await textOf(page, '#size')];
  assert.notEqual(status, 'Done.');
  assert.deepEqual(await boxOf(page, '#download'), place);
  const { gif, size } = await download(page);
  assert.equal(gif.width, 160);
  const ratio = (1000 * Number(/^about (\d+) kB$/.exec(estimate)?.[1])) / size;
  assert.ok(ratio > 0.5 && ratio < 2, `${estimate} for ${size} bytes, after ${before.size}`);
  await type(page, '#fps', '5');
  assert.equal((await download(page)).gif.frameCount, 15);
});

pageTest(
  'the last GIF stays while the next is made, stopped or refused',
  async (page) => {
    await pick(page, mp4);
    await download(page);
    await type(page, '#width', '4000');
    await page.waitForSelector('#progress[value]');
    await page.click('#stop');
    assert.equal(await textOf(page, '#status'), 'Stopped.');
    await type(page, '#width', '0');
    await page.click('#download');
    assert.match(await textOf(page, '#problem'), /^Width: /);
    assert.equal(await textOf(page, '#status'), 'No GIF was made.');
    assert.ok(isNear(await colorOn(page, '#result', 0.2, 0.5), RED));
    await type(page, '#width', '64');
    assert.equal((await download(page)).gif.width, 64);
  },
  ['Chromium'],
);

pageTest(
  'a wrong file or the licenses leave the work, and a new file starts clean',
  async (page) => {
    await pick(page, mp4);
    await type(page, '#width', '64');
    await type(page, '#start-time', '2');
    await pick(page, wrong);
    assert.match(await textOf(page, '#problem'), /“wrong.txt” is no video/);
    const { gif } = await download(page);
    assert.deepEqual([gif.width, gif.durationMs], [64, 1000]);

    const count = (await page.browser().pages()).length;
    await page.click('footer a');
    await until('a tab opens', async () => (await page.browser().pages()).length > count);
    await (await page.browser().pages()).at(-1)?.close();
    await page.bringToFront();
    await page.select('#place', 'own');
    await type(page, '#megabytes', '');
    await press(page, '#turn-left');
    await pick(page, picture('next.png', RED));
    const { width } = (await download(page)).gif;
    assert.deepEqual([await textOf(page, '#place'), width], ['own', 80]);
  },
);

pageTest('opening a file shows at once, and Pause stops both pictures', async (page) => {
  host.prelude = 'for (const end = Date.now() + 300; Date.now() < end; );';
  const opened = pick(page, mp4);
  await says(page, '#opening', /^Opening scene\.mp4/);
  host.prelude = '';
  await opened;
  await says(page, '#status', /^Done/);
  await page.click('#play');
  await until('it plays', async () => isNear(await colorOn(page, '#result', 0.2, 0.5), GREEN));
  await page.click('#play');
  const look = () =>
    page.$$eval('#source, #result', (all) =>
      all.map((canvas) => (canvas as HTMLCanvasElement).toDataURL()).join(),
    );
  await until('both stand still', async () => {
    const before = await look();
    await sleep(700);
    return before === (await look());
  });
});

pageTest('the keyboard alone trims, sizes and crops a video', async (page) => {
  const { keyboard } = page;
  const tabTo = async (selector: string) => {
    for (let i = 0; i < 50; i++) {
      await keyboard.press('Tab');
      if (await page.$(`${selector}:focus`)) return;
    }
    assert.fail(`Tab does not reach ${selector}`);
  };
  await tabTo('#files');
  await pick(page, mp4);
  await tabTo('#start');
  for (let i = 0; i < 15; i++) await keyboard.press('ArrowRight');
  await tabTo('#end');
  for (let i = 0; i < 5; i++) await keyboard.press('ArrowLeft');
  await tabTo('#sizing summary');
  await keyboard.press('Enter');
  await tabTo('#width');
  await keyboard.type('90');
  await tabTo('#framing summary');
  await keyboard.press('Enter');
  await tabTo('#free');
  await keyboard.press('ArrowRight');
  await page.focus('#crop');
  for (let i = 0; i < 3; i++) await keyboard.press('ArrowLeft');
  assert.equal(await textOf(page, '#crop-left'), '58');
  await tabTo('#download');
  const { gif } = await download(page, () => keyboard.press('Enter'));
  assert.deepEqual([gif.width, gif.height, gif.durationMs], [90, 90, 1000]);
  assertColors(gif, [GREEN, BLUE]);
});

pageTest(
  'on a phone a finger crops, and errors and Download stay in view',
  async (page) => {
    await page.setViewport({ width: 390, height: 664, hasTouch: true, isMobile: true });
    await pick(page, wrong);
    await assertInView(page, '#problem');
    await pick(page, mp4);
    await page.waitForSelector('#result', { visible: true });
    await assertInView(page, '#download', '#result');
    await page.tap('#framing summary');
    await page.waitForSelector('#picture', { visible: true });
    const { x, y, width, height } = await boxOf(page, '#picture');
    const finger = await page.touchscreen.touchStart(x + 0.25 * width, y + 0.25 * height);
    await finger.move(x + 0.75 * width, y + 0.75 * height);
    await finger.end();
    const { gif } = await download(page, () => page.tap('#download'));
    assert.ok(Math.abs(gif.width - 160) < 3 && Math.abs(gif.height - 90) < 3, `${gif.width} wide`);
    await pick(page, wrong);
    await assertInView(page, '#problem', '#download');
  },
  ['Chromium'],
);

pageTest(
  'names and comments are shown as text, and fit the narrowest screen',
  async (page) => {
    await page.setViewport({ width: 320, height: 640 });
    const markup = `<img src=x onerror=alert(1)><b>${'long'.repeat(40)}`;
    await hand(page, 'drop', markup, await edit(ball, { strip: true, comments: [markup] }));
    await says(page, '#status', /^Done/);
    assert.equal(await textOf(page, '#source-name'), markup);
    assert.equal(await textOf(page, '#comments'), markup);
    await hand(page, 'drop', markup, Uint8Array.of(1));
    await says(page, '#problem', /^“<img src/);
    await assertInView(page, '#problem', '#download');
  },
  ['Chromium'],
);
