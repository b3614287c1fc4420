import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

import { edit } from 'gifwright';
import type { Page } from 'playwright-core';

import { ball, dotOnCanvas } from '../package/support.js';
import {
  assertColor, browser, download, frameAt, generate, pageTest, pick, scratch, set,
} from './harness.js';

const COLORS = [0xd03020, 0x20a040, 0x3050d0] as const;
const hex = (rgb: number) => `0x${rgb.toString(16).padStart(6, '0')}`;

/** Three seconds: on the left a color for each, and on the right a picture that is dear. */
const SCENE =
  COLORS.map((rgb, i) => `color=${hex(rgb)}:160x180:r=30:d=1,format=rgb24[c${i}];`).join('') +
  '[c0][c1][c2]concat=3[left];mandelbrot=160x180:r=30:maxiter=99,trim=end=3,format=rgb24[right];' +
  '[left][right]hstack,scale=out_color_matrix=bt709,format=yuv420p';
const TAGS = '-colorspace bt709 -color_primaries bt709 -color_trc iec61966-2-1';
const mp4 = generate('scene.mp4', SCENE, `${TAGS} -c:v libx264 -preset veryfast`);
const webm = generate('scene.webm', SCENE, `${TAGS} -c:v libvpx-vp9 -deadline realtime -crf 20`);

function write(name: string, bytes: Uint8Array | string): string {
  writeFileSync(join(scratch, name), bytes);
  return join(scratch, name);
}

/** Hands the page a file as a drop or a paste does. */
async function hand(page: Page, how: 'drop' | 'paste', name: string, bytes: Uint8Array) {
  await page.evaluate(
    ([how, name, bytes]) => {
      const data = new DataTransfer();
      data.items.add(new File([Uint8Array.from(bytes)], name));
      document.body.dispatchEvent(
        how === 'drop'
          ? new DragEvent(how, { dataTransfer: data, bubbles: true })
          : new ClipboardEvent(how, { clipboardData: data, bubbles: true }),
      );
    },
    [how, name, [...bytes]] as const,
  );
}

async function previewShows(page: Page, rgb: number): Promise<void> {
  await page.waitForFunction((wanted) => {
    const context = new OffscreenCanvas(4, 1).getContext('2d');
    context?.drawImage(document.getElementById('source') as HTMLCanvasElement, 0, 0, 4, 1);
    const found = context?.getImageData(0, 0, 1, 1).data;
    return wanted.every((value, i) => Math.abs(value - (found?.[i] ?? NaN)) <= 20);
  }, [rgb >> 16, (rgb >> 8) & 255, rgb & 255]);
}

for (const [kind, path] of Object.entries({ 'an MP4': mp4, 'a WebM': webm })) {
  pageTest(`${kind} becomes a GIF under a budget, with its duration and colors`, async (page) => {
    await pick(page, path);
    assert.ok((await download(page)).bytes > 128_000, 'the budget would not bind');
    await page.getByLabel('Size to fit').selectOption('128000');
    const { gif, bytes, name } = await download(page);
    assert.ok(bytes <= 128_000 && bytes > 100_000, `${bytes} bytes`);
    assert.deepEqual([name, gif.durationMs, gif.plays], ['scene.gif', 3000, 0]);
    COLORS.forEach((rgb, second) => {
      assertColor(frameAt(gif, 1000 * second + 20), 0.25, 0.5, rgb);
      assertColor(frameAt(gif, 1000 * second + 980), 0.25, 0.5, rgb);
    });
    assert.equal(await page.locator('#result-size').textContent(), `${Math.ceil(bytes / 1e3)} kB`);
  });
}

pageTest('a video that is long enough to be sampled fits its budget too', async (page) => {
  await pick(page, generate('long.mp4', 'testsrc2=96x54:r=15:d=60', '-preset ultrafast -g 30'));
  await page.getByLabel('Size to fit').selectOption('256000');
  const { gif, bytes } = await download(page);
  assert.ok(bytes <= 256_000 && bytes > 200_000, `${bytes} bytes`);
  assert.equal(gif.durationMs, 60_000);
});

pageTest('the keyboard alone trims a video, and sets its width and rate', async (page) => {
  const { keyboard } = page;
  const tabTo = async (id: string) => {
    for (let i = 0; i < 20; i++) {
      await keyboard.press('Tab');
      if (await page.evaluate((id) => document.activeElement?.id === id, id)) return;
    }
    assert.fail(`Tab does not reach #${id}`);
  };
  const chooser = page.waitForEvent('filechooser');
  await tabTo('files');
  await keyboard.press('Space');
  await (await chooser).setFiles(mp4);
  await page.locator('#editor').waitFor();
  await tabTo('start');
  for (let i = 0; i < 15; i++) await keyboard.press('ArrowRight');
  await tabTo('end');
  for (let i = 0; i < 5; i++) await keyboard.press('ArrowLeft');
  await tabTo('width');
  await keyboard.type('160');
  await tabTo('fps');
  await keyboard.type('10');
  await keyboard.press('Enter');
  const { gif } = await download(page);
  assert.deepEqual([gif.width, gif.height, gif.durationMs, gif.frameCount], [160, 90, 1000, 10]);
  assertColor(frameAt(gif, 450), 0.25, 0.5, COLORS[1]);
  assertColor(frameAt(gif, 550), 0.25, 0.5, COLORS[2]);
  await previewShows(page, COLORS[1]);
});

pageTest("a phone's video stands upright", async (page) => {
  const turned = join(scratch, 'turned.mov');
  execFileSync('ffmpeg', ['-v', 'error', '-i', mp4, '-t', '0.5', '-c', 'copy', turned]);
  const file = readFileSync(turned);
  // The track's matrix, for a quarter turn clockwise.
  const matrix = file.indexOf('tkhd') + 44;
  [0, 0x10000, 0, -0x10000, 0].forEach((value, i) => file.writeInt32BE(value, matrix + 4 * i));
  await pick(page, write('turned.mov', file));
  const { gif } = await download(page);
  assert.deepEqual([gif.width, gif.height], [180, 320]);
  assertColor(frameAt(gif, 0), 0.9, 0.1, COLORS[0]);
});

pageTest('a GIF is made smaller, and can be trimmed', async (page) => {
  const graph = `${SCENE},fps=5,split[a][b];[a]palettegen[p];[b][p]paletteuse`;
  const path = generate('large.gif', graph, '-loop 2');
  await pick(page, path);
  const { gif, bytes, name } = await download(page);
  assert.ok(bytes < statSync(path).size, `${bytes} of ${statSync(path).size} bytes`);
  assert.deepEqual([name, gif.width, gif.durationMs, gif.plays], ['large-small.gif', 320, 3000, 3]);
  await set(page, 'Quality', '30');
  assert.ok((await download(page)).bytes < 0.8 * bytes);
  await set(page, 'Start', '20');
  const trimmed = (await download(page)).gif;
  assert.deepEqual([trimmed.durationMs, trimmed.plays], [1000, 3]);
  assertColor(frameAt(trimmed, 0), 0.25, 0.5, COLORS[2]);
});

pageTest('pictures become an animation, in the natural order of their names', async (page) => {
  await pick(
    page,
    generate('10.png', `color=${hex(COLORS[2])}:30x60,format=rgb24`, '-frames 1'),
    generate('2.jpg', `color=${hex(COLORS[1])}:160x120`, '-frames 1'),
    generate('1.png', `color=${hex(COLORS[0])}:80x60,format=rgb24`, '-frames 1'),
  );
  await set(page, 'Frames a second', '4');
  const { gif } = await download(page);
  assert.deepEqual([gif.width, gif.height, gif.frameCount, gif.durationMs], [80, 60, 3, 750]);
  COLORS.forEach((rgb, i) => assertColor(frameAt(gif, 250 * i), 0.5, 0.5, rgb));
  assert.equal(frameAt(gif, 500).data[3], 0, 'the narrow picture has clear margins');
});

const MOVING = 'testsrc=64x36:r=2:d=3';
const animations = [
  generate('moving.apng', MOVING, '-plays 0'),
  generate('moving.webp', MOVING, '-loop 0'),
  generate('moving.avif', `${MOVING},format=yuv420p`, '-cpu-used 8'),
];

pageTest('an animated PNG, WebP or AVIF keeps its frames and times', async (page) => {
  for (const path of animations) {
    await pick(page, path);
    const { gif } = await download(page);
    assert.deepEqual([gif.frameCount, gif.durationMs, gif.plays], [6, 3000, 0], path);
  }
});

pageTest('a browser without ImageDecoder takes no animation for a still', async (page) => {
  await page.context().route('**/workers/{preview,convert}.js', async (route) => {
    const response = await route.fetch();
    await route.fulfill({ response, body: `delete self.ImageDecoder;${await response.text()}` });
  });
  for (const path of animations) {
    await pick(page, path);
    assert.match((await page.getByRole('alert').textContent()) ?? '', /is an animation whose/);
  }
  for (const name of ['still.png', 'still.webp']) {
    await pick(page, generate(name, MOVING, '-frames 1'));
    assert.equal((await download(page)).gif.frameCount, 1);
  }
});

pageTest('the preview goes on after a part that cannot be read', async (page) => {
  const picture = (name: string, rgb: number) =>
    generate(name, `color=${hex(rgb)}:8x8,format=rgb24`, '-frames 1');
  await pick(page, picture('a.png', COLORS[0]), picture('b.png', COLORS[1]), write('c.png', 'no'));
  await previewShows(page, COLORS[0]);
  await set(page, 'Start', '2');
  await page.getByRole('alert').getByText('“c.png” is no video').waitFor();
  await set(page, 'Start', '1');
  await set(page, 'End', '2');
  await previewShows(page, COLORS[1]);
  await page.locator('#download').waitFor();
});

pageTest('a very wide GIF keeps its width, and long comments are cut', async (page) => {
  const wide = await edit(dotOnCanvas(9000, 2), { comments: ['x'.repeat(50_000)] });
  await pick(page, write('wide.gif', wide));
  assert.equal((await download(page)).gif.width, 9000);
  assert.equal((await page.locator('#comments').textContent())?.length, 2000);
});

pageTest('canceling ends the worker, and the page goes on', async (page) => {
  await pick(page, mp4);
  await download(page);
  const started = page.waitForEvent('worker');
  await set(page, 'Width', '4000');
  const closed = (await started).waitForEvent('close', { timeout: 0 });
  await page.locator('#progress[value]').waitFor();
  await page.getByRole('button', { name: 'Cancel' }).click();
  await closed;
  assert.equal(await page.getByRole('status').textContent(), 'Canceled.');
  assert.ok(await page.getByRole('button', { name: 'Make the GIF' }).isVisible());
  await set(page, 'Width', '64');
  assert.equal((await download(page)).gif.width, 64);
});

pageTest('a file that cannot be read gets a sentence that says why', async (page) => {
  // Its index comes first, and so survives a cut.
  const streamed = readFileSync(generate('streamed.mp4', 'testsrc=d=2', '-movflags faststart'));
  const cases: [string[], RegExp][] = [
    [[write('notes.mp4', 'only some text')], /^“notes.mp4” is no video, GIF or picture/],
    [[write('nothing.gif', '')], /is empty\.$/],
    [[write('stub.gif', ball.subarray(0, 20))], /^“stub.gif” cannot be read: \w.*\.$/],
    [[write('cut.mp4', readFileSync(mp4).subarray(0, 9000))], /cut short\.$/],
    [[write('half.mp4', streamed.subarray(0, -4000))], /cut short\.$/],
    [[generate('sound.mp4', 'sine=d=0.2')], /has no video in it/],
    [[generate('old.mp4', 'testsrc=d=0.2', '-c:v mpeg4')], /format that this browser lacks/],
    [[generate('old.avi', 'testsrc=d=0.2')], /other than MP4, MOV, WebM or MKV/],
    [[mp4, webm], /^Choose one video/],
  ];
  for (const [paths, sentence] of cases) {
    await pick(page, ...paths);
    assert.match((await page.getByRole('alert').textContent()) ?? '', sentence);
    assert.ok(await page.locator('#editor').isHidden());
  }
  await hand(page, 'paste', 'ball.gif', ball);
  assert.equal((await download(page)).gif.frameCount, 12);
});

pageTest('a size that nothing fits is said to be too small', async (page) => {
  await pick(page, mp4);
  await page.getByLabel('Size to fit').selectOption('other');
  await set(page, 'Megabytes', '0.001');
  await page.getByRole('alert').getByText('It does not fit that size.').waitFor();
});

pageTest(
  "names and comments are shown as text, and fit a phone's width",
  async (page) => {
    const markup = `<img src=x onerror=alert(1)><b>${'long'.repeat(40)}`;
    await hand(page, 'drop', markup, await edit(ball, { strip: true, comments: [markup] }));
    await download(page);
    assert.equal(await page.locator('#source-name').textContent(), markup);
    assert.equal(await page.locator('#comments').textContent(), markup);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 320);
    await hand(page, 'drop', markup, Uint8Array.of(1));
    await page.getByRole('alert').getByText(markup).waitFor();
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 320);
  },
  { viewport: { width: 320, height: 640 }, colorScheme: 'dark', reducedMotion: 'no-preference' },
);

pageTest('a minute of 720p is not held in memory', async (page) => {
  const graph = 'color=gray:1280x720:r=10:d=60[a];testsrc=32x32:r=10:d=60[b];[a][b]overlay';
  await pick(page, generate('minute.mp4', graph, '-c:v libx264 -preset ultrafast'));
  await set(page, 'Width', '1280');
  const { gif } = await download(page);
  assert.deepEqual([gif.width, gif.durationMs], [1280, 60_000]);
  const session = await browser.newBrowserCDPSession();
  const { processInfo } = await session.send('SystemInfo.getProcessInfo');
  // A renderer takes 300 MB, and fills a cache of 500 MB with what was drawn, which it gives up on
  // demand. Holding the 600 frames would add 2.2 GB as RGBA, or 830 MB as the decoder makes them.
  for (const { id, type } of processInfo) {
    const peakKb = Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${id}/status`, 'utf8'))?.[1]);
    assert.ok(peakKb < 1_100_000, `the ${type} process took ${peakKb} kB`);
  }
});
