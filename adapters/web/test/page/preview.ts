// The preview shows what the GIF will have, on any screen.

import assert from 'node:assert/strict';

import type { Frame } from 'gifwright';

import { chromiumTest } from './browsers.js';
import {
  BLUE, GREEN, H264, RED, TAGS, assertColor, frameAt, generate, isNear, mp4, picture, pixelAt,
  plain, quarters,
} from './material.js';
import {
  assertInView, boxOf, colorOn, cropOf, download, drag, pick, press, says, type, until,
} from './user.js';

chromiumTest("a square place's square shows, and can be dragged", async (page) => {
  // It is large enough for the browser to reduce it.
  const halves = `${plain(RED, '540x540', 0.2)}[a];${plain(BLUE, '540x540', 0.2)}[b];[a][b]hstack`;
  const graph = `${halves},scale=out_color_matrix=bt709,format=yuv420p`;
  await pick(page, generate('halves.mp4', graph, `${TAGS} ${H264}`));
  await page.select('#place', 'discord-emoji');
  assert.deepEqual(await cropOf(page), [270, 0, 540, 540]);
  const { width, height } = await boxOf(page, '#crop');
  assert.ok(Math.abs(width - height) < 1);
  await drag(page, '#crop', [0.5, 0.5], [1.2, 0.5]);
  const moved = frameAt((await download(page)).gif, 0);
  assert.deepEqual([moved.width, moved.height], [128, 128]);
  for (const at of [0.03, 0.99]) assertColor(moved, at, at, BLUE);

  await press(page, '#uncrop');
  const whole = frameAt((await download(page)).gif, 0);
  assert.deepEqual([whole.height, pixelAt(whole, 0.5, 0.1)[3]], [128, 0]);
  assertColor(whole, 0.01, 0.5, RED);
});

chromiumTest('pictures of mixed shapes are fitted as chosen, and as it shows', async (page) => {
  await pick(page, picture('a.png', RED, '160x120'), picture('b.png', BLUE, '40x120'));
  const corner = async () => pixelAt(frameAt((await download(page)).gif, 100), 0.02, 0.5);
  await page.select('#place', 'slack-emoji');
  assert.equal((await corner())[3], 0);
  await page.select('#place', '');
  await drag(page, '#picture', [0.1, 0.1], [0.9, 0.9]);
  assert.equal((await corner())[3], 0);
  await page.click('#cover');
  assert.ok(isNear(await corner(), BLUE));
  await page.click('#play');
  await until('the preview fills the frame', async () =>
    isNear(await colorOn(page, '#source', 0.02, 0.5), BLUE),
  );
});

/** How many bands of rows have white in them. */
function linesOf({ data, width, height }: Frame): number {
  const hasWhite = (y: number) =>
    data.some((red, at) => at % 4 === 0 && red > 200 && Math.floor(at / 4 / width) === y);
  return Array.from({ length: height }).filter((_, y) => hasWhite(y) && !hasWhite(y - 1)).length;
}

chromiumTest('a caption shrinks before it breaks a word', async (page) => {
  await pick(page, picture('emoji.png', GREEN, '100x128'));
  for (const [text, lines] of Object.entries({ APPROVED: 1, 'NOT APPROVED': 2 })) {
    await type(page, '#caption', text);
    assert.equal(linesOf(frameAt((await download(page)).gif, 0)), lines, text);
  }
});

chromiumTest('on a phone, the picture stays in view and shows what was done', async (page) => {
  for (const [width, height] of [[360, 560], [360, 320], [844, 390]] as const) {
    await page.setViewport({ width, height, hasTouch: true, isMobile: true });
    await pick(page, mp4);
    await page.$eval('#coloring', (section) => section.setAttribute('open', ''));
    await page.$eval('#filled', (field) => field.scrollIntoView({ block: 'end' }));
    await assertInView(page, '#gif-side .stage', '#filled', '#download');
    const lines = await page.$eval('#download', (button) => {
      const range = document.createRange();
      range.selectNode(button.lastChild as Node);
      return range.getClientRects().length;
    });
    assert.equal(lines, 1);
  }
  await page.setViewport({ width: 360, height: 640, hasTouch: true, isMobile: true });
  await pick(page, quarters);
  await says(page, '#status', /^Done/);
  await press(page, '#picker');
  await page.waitForSelector('#picture', { visible: true });
  const { x, y, width, height } = await boxOf(page, '#picture');
  await page.touchscreen.tap(x + width / 4, y + height / 4);
  await page.waitForSelector('#result', { visible: true });
  await until('it is clear', async () => (await colorOn(page, '#result', 0.25, 0.25))[3] === 0);
  await assertInView(page, '#result');
});
