// Taking things out of the picture: its background, and what must not be seen.

import assert from 'node:assert/strict';

import { decode } from 'gifwright';

import { pixelsOf } from '../package/support.js';
import { chromiumTest } from './browsers.js';
import {
  BLUE, GREEN, RED, assertColor, frameAt, generate, mp4, picture, pixelAt, plain, quarters,
} from './material.js';
import { chord, cropOf, download, drag, pick, press, runCommand, says, type } from './user.js';

const GRAY = 0x808080;

chromiumTest('a box that is dragged hides a part, however that is then turned', async (page) => {
  const result = async () => frameAt((await download(page)).gif, 0);
  await pick(page, quarters);
  await page.click('#hiding summary');
  await drag(page, '#picture', [0.1, 0.1], [0.4, 0.4]);
  await drag(page, '#picture', [0.9, 0.9], [0.6, 0.6]);
  await drag(page, '.mask:last-child', [0.5, 0.5], [0.5, -1.2]);
  assert.deepEqual(await cropOf(page), [0, 0, 160, 120]);
  const two = await result();
  for (const x of [0.25, 0.75]) assertColor(two, x, 0.25, GRAY);
  assertColor(two, 0.75, 0.75, BLUE);
  assert.deepEqual(pixelsOf(await decode(await runCommand(page))), pixelsOf([two]));

  await page.click('.mask:last-child button');
  await press(page, '#turn-right');
  const turned = await result();
  assertColor(turned, 0.75, 0.25, GRAY);
  assertColor(turned, 0.75, 0.75, GREEN);
  for (let step = 0; step < 2; step++) await chord(page, 'Control', 'z');
  assertColor(await result(), 0.75, 0.25, GRAY);
});

chromiumTest('a box holds on a shrunk video, and on a picture of another size', async (page) => {
  await pick(page, mp4, picture('small.png', BLUE, '32x18'));
  await type(page, '#width', '64');
  await press(page, '#add-mask');
  for (let step = 0; step < 25; step++) await page.keyboard.press('ArrowLeft');
  const { gif } = await download(page);
  for (const frame of gif) assertColor(frame, 0.2, 0.5, GRAY);
  assertColor(frameAt(gif, 0), 0.45, 0.5, RED);
  assertColor(frameAt(gif, 3050), 0.45, 0.5, BLUE);
});

chromiumTest('cutting out keeps what the figure encloses, or says why it cannot', async (page) => {
  const ring = `${plain(0xffffff, '80x80')},drawbox=20:20:40:40:black:t=8`;
  await pick(page, generate('ring.png', ring, '-frames 1'));
  const assertCutOut = async () => {
    const frame = frameAt((await download(page)).gif, 0);
    assert.equal(pixelAt(frame, 0.1, 0.1)[3], 0);
    assertColor(frame, 0.5, 0.5, 0xffffff);
  };
  await press(page, '#cut-out');
  await assertCutOut();
  await press(page, '#picker');
  await drag(page, '#picture', [0.1, 0.1], [0.1, 0.1]);
  await assertCutOut();
  const noise = 'color=gray:80x80,format=rgb24,noise=alls=100';
  await pick(page, generate('busy.png', noise, '-frames 1'));
  await press(page, '#cut-out');
  await says(page, '#problem', /^No plain background/);
});

chromiumTest('a box stays on its picture when one of another shape comes first', async (page) => {
  await pick(page, quarters, picture('tall.png', BLUE, '80x160'));
  await page.click('#hiding summary');
  await drag(page, '#picture', [0.02, 0.02], [0.3, 0.3]);
  await page.click('li:first-child [value="later"]');
  // The picture is now 80 by 60, in the middle of 160 rows.
  assertColor(frameAt((await download(page)).gif, 100), 0.1, 55 / 160, GRAY);
  await page.click('li:first-child [value="remove"]');
  const frame = frameAt((await download(page)).gif, 0);
  for (const at of [0.03, 0.29]) assertColor(frame, at, at, GRAY);
  assertColor(frame, 0.4, 0.4, RED);
});
