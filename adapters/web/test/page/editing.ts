// Each tool of the editor, by what it does to the GIF.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';

import { unzipSync } from 'fflate';
import { type Frame, decode } from 'gifwright';

import { ball, pixelsOf } from '../package/support.js';
import { pageTest } from './browsers.js';
import {
  BLUE,
  GREEN,
  H264,
  RED,
  assertColor,
  assertColors,
  frameAt,
  generate,
  isNear,
  mp4,
  picture,
  pixelAt,
  plain,
  quarters,
  write,
} from './material.js';
import {
  boxOf,
  colorOn,
  download,
  drag,
  pick,
  press,
  saved,
  says,
  textOf,
  type,
  until,
  upload,
} from './user.js';

pageTest('dragging crops what is seen, however it is turned and flipped', async (page) => {
  const result = async () => frameAt((await download(page)).gif, 0);
  await pick(page, quarters);
  const corners = {
    '#turn-right': 0xffffff,
    '#flip-across': RED,
    '#turn-left': 0xffffff,
    '#flip-down': RED,
  };
  for (const [button, rgb] of Object.entries(corners)) {
    await press(page, button);
    assertColor(await result(), 0.1, 0.1, rgb);
    assert.ok(isNear(await colorOn(page, '#source', 0.1, 0.1), rgb), button);
  }
  await press(page, '#turn-right');
  await press(page, '#flip-down');
  const seen = await colorOn(page, '#source', 0.75, 0.25);
  await drag(page, '#picture', [0.6, 0.1], [0.9, 0.4]);
  const part = await result();
  assert.deepEqual([part.width, part.height], [36, 48]);
  for (const at of [0, 0.99]) assert.deepEqual(pixelAt(part, at, at), seen);

  await press(page, '[value="1:1"]');
  await drag(page, '#crop', [0, 1], [-0.5, 1.1]);
  const square = await result();
  assert.deepEqual([square.width, square.height], [54, 54]);
  await press(page, '[value="16:9"]');
  await type(page, '#crop-width', '96');
  assert.equal((await result()).height, 54);
  await press(page, '#uncrop');
  assert.equal((await result()).height, 160);
});

pageTest('times can be typed, and the playhead scrubs the source and the GIF', async (page) => {
  await pick(page, mp4);
  await type(page, '#start-time', '0:01');
  await type(page, '#end-time', '2,5 s');
  assert.equal(await textOf(page, '#length'), '1.5 s');
  const { gif } = await download(page);
  assert.equal(gif.durationMs, 1500);
  assertColors(gif, [GREEN, GREEN, BLUE]);
  for (const [share, rgb] of [
    [0.75, BLUE],
    [0.5, GREEN],
  ] as const) {
    await drag(page, '#strip', [0.6, 0.5], [share, 0.5]);
    for (const canvas of ['#source', '#result']) {
      await until(`${canvas} follows`, async () =>
        isNear(await colorOn(page, canvas, 0.2, 0.5), rgb),
      );
    }
  }
  await drag(page, '#strip', [0.325, 0.5], [0.66, 0.5]);
  assert.equal(await textOf(page, '#start-time'), '0:02.00');
  await type(page, '#start-time', '9');
  assert.match(await textOf(page, '#problem'), /^Start: It must be before the end/);
});

pageTest(
  'speed, direction, the pause, plays and waits reach the GIF',
  async (page) => {
    await pick(page, mp4);
    await type(page, '#width', '64');
    await type(page, '#speed', '2');
    await type(page, '#plays', '2');
    await press(page, '[value="reverse"]');
    const reversed = (await download(page)).gif;
    assert.deepEqual([reversed.durationMs, reversed.plays], [1500, 2]);
    assertColors(reversed, [BLUE, GREEN, RED]);
    await press(page, '[value="bounce"]');
    assertColors((await download(page)).gif, [RED, GREEN, BLUE, BLUE, GREEN, RED]);

    const waits = `${plain(RED, '64x48', 3)}[a];${plain(BLUE, '64x48', 3)}[b];[a][b]concat`;
    await pick(page, generate('waits.mp4', `${waits},format=yuv420p`, H264));
    await type(page, '#max-idle', '0.5');
    await type(page, '#end-pause', '2');
    const { gif } = await download(page);
    assert.deepEqual(
      Array.from(gif, ({ delayMs }) => delayMs),
      [500, 2500],
    );
  },
  ['Chromium'],
);

/** How many pixels are white and black, in the upper and the lower half. */
function lettersIn({ data }: Pick<Frame, 'data'>): boolean[] {
  const half = data.length / 2;
  return [0, half].map((start) =>
    [255, 0].every((level) => {
      let count = 0;
      for (let at = start; at < start + half; at += 4) {
        if (data[at + 3] === 255 && data[at] === level && data[at + 2] === level) count++;
      }
      return count > 50;
    }),
  );
}

pageTest('a caption shows as it is typed, and goes on the GIF', async (page) => {
  await pick(page, picture('blank.png', GREEN, '320x240'));
  await type(page, '#caption', 'Words <b>that</b> need more than one line');
  const inked = await page.$eval('#lettering', (found) => {
    const { width, height } = found as HTMLCanvasElement;
    const context = (found as HTMLCanvasElement).getContext('2d');
    return [0, height / 2].map((top) =>
      context?.getImageData(0, top, width, height / 2).data.some(Boolean),
    );
  });
  assert.deepEqual(inked, [false, true]);
  const frame = frameAt((await download(page)).gif, 0);
  assert.deepEqual(lettersIn(frame), [false, true]);
  for (let y = 0; y < 1; y += 0.01) assertColor(frame, 0.01, y, GREEN);
  await type(page, '#top-caption', 'Above');
  assert.deepEqual(lettersIn(frameAt((await download(page)).gif, 0)), [true, true]);
  await type(page, '#caption', '');
  assert.deepEqual(lettersIn(frameAt((await download(page)).gif, 0)), [true, false]);
});

pageTest('a color that is picked becomes transparent, which shows, or is filled', async (page) => {
  await pick(page, quarters);
  await press(page, '#picker');
  await drag(page, '#picture', [0.75, 0.25], [0.75, 0.25]);
  const keyed = frameAt((await download(page)).gif, 0);
  assert.equal(pixelAt(keyed, 0.75, 0.25)[3], 0);
  assertColor(keyed, 0.25, 0.25, RED);
  assert.equal((await colorOn(page, '#result', 0.75, 0.25))[3], 0);
  assert.match(
    await page.$eval('#result', (found) => getComputedStyle(found).backgroundImage),
    /conic/,
  );
  await press(page, '#filled');
  assertColor(frameAt((await download(page)).gif, 0), 0.75, 0.25, 0xffffff);
});

pageTest(
  'a place gets a GIF that fits, shown as it will be seen there',
  async (page) => {
    await pick(
      page,
      generate(
        'busy.mp4',
        'mandelbrot=256x144:r=30:maxiter=99,trim=end=3,noise=alls=30:allf=t,format=yuv420p',
        H264,
      ),
    );
    await page.select('#place', 'slack-emoji');
    const { gif, size } = await download(page);
    assert.ok(size <= 128_000 && gif.frameCount <= 50, `${size} bytes, ${gif.frameCount} frames`);
    assert.deepEqual([gif.width, gif.height, gif.durationMs], [128, 128, 3000]);
    assert.match(await textOf(page, '#notes'), /^To fit, it lowered the rate from 30/);
    for (const theme of ['.light', '.dark']) {
      assert.equal((await boxOf(page, `${theme} canvas`)).width, 32);
      await until(
        'the small picture is painted',
        async () => (await colorOn(page, `${theme} canvas`, 0.5, 0.5))[3] === 255,
      );
    }
    await page.select('#place', 'discord-sticker');
    await type(page, '#speed', '0.5');
    await says(page, '#problem', /Discord sticker allows 5.*“Start” and “End”/);
  },
  ['Chromium'],
);

pageTest(
  'a long video fits a size of the user, or is told what would help',
  async (page) => {
    await pick(page, generate('long.mp4', 'testsrc2=64x36:r=10:d=40', '-preset ultrafast -g 30'));
    await page.select('#place', 'own');
    await type(page, '#megabytes', '0.1');
    const { gif, size } = await download(page);
    assert.ok(size <= 100_000 && size > 80_000, `${size} bytes`);
    assert.equal(gif.durationMs, 40_000);
    await type(page, '#megabytes', '0.001');
    await says(page, '#problem', /^It does not fit\..*“Start” and “End” for a shorter/);
    assert.doesNotMatch(await textOf(page, '#problem'), /--/);
  },
  ['Chromium'],
);

pageTest('pictures can be reordered, removed and added', async (page) => {
  await pick(page, picture('1.png', RED), picture('2.png', GREEN), picture('3.png', BLUE));
  await page.click('li:first-child [value="later"]');
  await page.keyboard.press('Enter');
  assertColors((await download(page)).gif, [GREEN, BLUE, RED]);
  await page.click('li:first-child [value="remove"]');
  await upload(page, '#more-files', picture('0.png', 0xffffff));
  assertColors((await download(page)).gif, [BLUE, RED, 0xffffff]);
});

pageTest("a GIF's frames are saved as they are", async (page) => {
  await pick(page, write('ball.gif', ball));
  const { name, bytes } = await saved(page, () => press(page, '#save-source-frames'));
  const files = Object.entries(unzipSync(bytes));
  assert.deepEqual([name, files.length, files[3]?.[0]], ['ball-frames.zip', 12, 'frame-03.png']);
  const words = '-v error -f image2pipe -i - -f rawvideo -pix_fmt rgba -'.split(' ');
  const input = Buffer.concat(files.map(([, png]) => png));
  const pixels = execFileSync('ffmpeg', words, { input, maxBuffer: 1 << 28 });
  assert.ok(pixels.equals(pixelsOf(await decode(ball))));
  await type(page, '#end-time', '0.1');
  const few = unzipSync((await saved(page, () => press(page, '#save-frames'))).bytes);
  assert.equal(Object.keys(few).length, (await download(page)).gif.frameCount);
});
