// Every kind of file that people bring.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { copyFileSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';

import { edit } from 'gifwright';

import { ball, dotOnCanvas } from '../package/support.js';
import { host, pageTest, scratch } from './browsers.js';
import {
  BLUE,
  COLORS,
  GREEN,
  H264,
  RED,
  SCENE,
  TAGS,
  VP9,
  assertColor,
  assertColors,
  frameAt,
  generate,
  mp4,
  picture,
  pixelAt,
  plain,
  write,
} from './material.js';
import { download, hand, pick, press, says, textOf, type } from './user.js';

const webm = generate('scene.webm', SCENE, `${TAGS} ${VP9}`);

pageTest('an MP4, a WebM and an MTS become GIFs with their times and colors', async (page) => {
  for (const path of [mp4, webm, generate('scene.mts', SCENE, `${TAGS} ${H264}`)]) {
    await pick(page, path);
    const { gif, name, size } = await download(page);
    assert.deepEqual([name, gif.width, gif.durationMs, gif.plays], ['scene.gif', 320, 3000, 0]);
    COLORS.forEach((rgb, second) => {
      assertColor(frameAt(gif, 1000 * second + 20), 0.25, 0.5, rgb);
      assertColor(frameAt(gif, 1000 * second + 980), 0.25, 0.5, rgb);
    });
    assert.equal(await textOf(page, '#size'), `${Math.ceil(size / 1e3)} kB`);
  }
});

pageTest('video that does not state its colors gets those that png2gif gives it', async (page) => {
  const cases = [
    ['small.mp4', '64x48', 'bt601', H264],
    ['vp8.webm', '64x48', 'bt601', '-c:v libvpx'],
    ['vp9.webm', '64x720', 'bt601', VP9],
    ['high.mp4', '64x720', 'bt709', H264],
  ] as const;
  for (const [name, size, matrix, coding] of cases) {
    const graph = `${plain(RED, size, 0.3)},scale=out_color_matrix=${matrix},format=yuv420p`;
    await pick(page, generate(name, `${graph},setparams=colorspace=unknown`, coding));
    assertColor(frameAt((await download(page)).gif, 0), 0.5, 0.5, RED);
  }
});

/** Every frame differs from the next, and from the fourth after it. */
const BLINKING = "color=s=32x36:r=120:d=3,geq='16+mod(N*23,200)':128:128,format=yuv420p";

pageTest(
  'a fast video gets the rate of png2gif, and keeps its times either way',
  async (page) => {
    const graph = `${SCENE},scale=64:36,fps=120[a];${BLINKING}[b];[a][b]overlay=32`;
    await pick(page, generate('fast.mp4', graph, `${TAGS} ${H264}`));
    const { gif } = await download(page);
    assert.deepEqual([gif.frameCount, gif.durationMs], [90, 3000]);
    assertColors(gif, COLORS);
    await press(page, '[value="reverse"]');
    const reversed = (await download(page)).gif;
    assert.deepEqual([reversed.frameCount, reversed.durationMs], [90, 3000]);
    assertColors(reversed, COLORS.toReversed());
  },
  ['Chromium'],
);

pageTest("a phone's video stands upright", async (page) => {
  const turned = join(scratch, 'turned.mov');
  execFileSync('ffmpeg', ['-v', 'error', '-y', '-i', mp4, '-t', '0.5', '-c', 'copy', turned]);
  const file = readFileSync(turned);
  // The track's matrix, for a quarter turn clockwise.
  const matrix = file.indexOf('tkhd') + 44;
  [0, 0x10000, 0, -0x10000, 0].forEach((value, i) => file.writeInt32BE(value, matrix + 4 * i));
  await pick(page, write('turned.mov', file));
  const { gif } = await download(page);
  assert.deepEqual([gif.width, gif.height], [180, 320]);
  assertColor(frameAt(gif, 0), 0.9, 0.1, RED);
});

pageTest(
  'a video that changes shape gets black bars, and a wide picture no margins',
  async (page) => {
    const parts = [
      [RED, '128x64'],
      [BLUE, '64x64'],
    ] as const;
    const paths = parts.map(([rgb, size]) =>
      generate(`${size}.webm`, `${plain(rgb, size)},format=yuv420p`, VP9),
    );
    const list = write('parts.txt', paths.map((path) => `file '${path}'\n`).join(''));
    const both = join(scratch, 'both.webm');
    execFileSync('ffmpeg', [
      ...'-v error -y -f concat -safe 0 -i'.split(' '),
      list,
      '-c',
      'copy',
      both,
    ]);
    await pick(page, both);
    const late = frameAt((await download(page)).gif, 1500);
    assertColor(late, 0.1, 0.5, 0);
    assertColor(late, 0.5, 0.5, BLUE);

    await pick(page, picture('wide.png', GREEN, '3000x22'));
    const wide = frameAt((await download(page)).gif, 0);
    for (const x of [0, 0.9999]) assertColor(wide, x, 0.5, GREEN);
  },
);

pageTest('a video that is cut short gives the part that is there, and a warning', async (page) => {
  // Its index comes first, and so survives a cut.
  const streamed = generate('streamed.mp4', SCENE, `${TAGS} ${H264} -movflags faststart`);
  const clustered = generate(
    'clustered.webm',
    SCENE,
    `${TAGS} ${VP9} -g 5 -cluster_time_limit 400`,
  );
  for (const [name, path] of Object.entries({ 'half.mp4': streamed, 'half.webm': clustered })) {
    await pick(page, write(name, readFileSync(path).subarray(0, statSync(path).size * 0.6)));
    const { gif } = await download(page);
    assert.ok(gif.durationMs > 800 && gif.durationMs < 2800, `${name}: ${gif.durationMs} ms`);
    assert.match(await textOf(page, '#notes'), /is cut short/);
  }
});

pageTest(
  'a GIF is made smaller, and keeps its plays',
  async (page) => {
    const graph = `${SCENE},fps=5,split[a][b];[a]palettegen[p];[b][p]paletteuse`;
    const path = generate('large.gif', graph, '-loop 2');
    await pick(page, path);
    const { gif, size, name } = await download(page);
    assert.ok(size < statSync(path).size, `${size} of ${statSync(path).size} bytes`);
    assert.deepEqual(
      [name, gif.width, gif.durationMs, gif.plays],
      ['large-small.gif', 320, 3000, 3],
    );
    await page.click('#sizing summary');
    await page.focus('#quality');
    for (let i = 0; i < 5; i++) await page.keyboard.press('PageDown');
    assert.ok((await download(page)).size < 0.8 * size);
  },
  ['Chromium'],
);

pageTest(
  'pictures of any format play in natural order, whatever else is among them',
  async (page) => {
    await pick(
      page,
      picture('shot (10).png', BLUE, '30x60'),
      write('.DS_Store', '\0\0\0\u0001Bud1'),
      generate(
        'shot (2).gif',
        `${plain(GREEN, '160x120')},split[a][b];[a]palettegen[p];[b][p]paletteuse`,
        '-frames 1',
      ),
      picture('shot.jpg', RED),
    );
    await type(page, '#fps', '4');
    const { gif } = await download(page);
    assert.deepEqual([gif.width, gif.height, gif.frameCount, gif.durationMs], [80, 60, 3, 750]);
    COLORS.forEach((rgb, i) => assertColor(frameAt(gif, 250 * i), 0.5, 0.5, rgb));
    assert.equal(pixelAt(frameAt(gif, 500), 0, 0)[3], 0, 'the narrow picture has clear margins');

    await pick(page, picture('a.png', RED), write('b.png', 'no'), picture('c.png', BLUE));
    assert.match(await textOf(page, '#problem'), /^Left out: “b.png” is no video/);
    assertColors((await download(page)).gif, [RED, BLUE]);
  },
);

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
  await pick(page, generate('quick.apng', 'testsrc=64x36:r=100:d=0.4'));
  assert.equal((await download(page)).gif.durationMs, 400);
});

pageTest(
  'several animations and videos play one after another',
  async (page) => {
    await pick(page, mp4, ...animations.slice(0, 2));
    const { gif } = await download(page);
    assert.deepEqual([gif.width, gif.height, gif.durationMs], [64, 36, 9000]);
    await type(page, '#start-time', '6');
    assertColors((await download(page)).gif, COLORS);
  },
  ['Chromium'],
);

pageTest(
  'a browser without ImageDecoder takes no animation for a still',
  async (page) => {
    host.prelude = 'delete self.ImageDecoder;';
    for (const path of animations) {
      await pick(page, path);
      assert.match(await textOf(page, '#problem'), /is an animation whose/);
    }
    await pick(page, generate('still.webp', MOVING, '-frames 1'));
    assert.equal((await download(page)).gif.frameCount, 1);
  },
  ['Chromium'],
);

pageTest(
  'a very wide GIF keeps its width, and long comments are cut',
  async (page) => {
    const wide = await edit(dotOnCanvas(9000, 2), { comments: ['x'.repeat(50_000)] });
    await pick(page, write('wide.gif', wide));
    assert.equal((await download(page)).gif.width, 9000);
    assert.equal((await textOf(page, '#comments')).length, 2000);
  },
  ['Chromium'],
);

const BRIEF = 'testsrc=64x64:d=0.1';
const refusals: [string, RegExp][] = [
  [write('notes.mp4', 'only some text'), /^“notes.mp4” is no video, GIF or picture\. Choose/],
  [write('nothing.gif', ''), /is empty\.$/],
  [write('stub.gif', ball.subarray(0, 20)), /^“stub.gif” cannot be read: \w.*\.$/],
  [write('cut.mp4', readFileSync(mp4).subarray(0, 9000)), /cut short.*Copy it anew/],
  [write('photo.heic', '\0\0\0\u0018ftypheic\0\0\0\0mif1heic'), /HEIC picture.*as a JPEG/],
  [generate('sound.mp4', 'sine=d=0.2'), /has only sound\. Choose/],
  [generate('sound.mp3', 'sine=d=0.2'), /a sound file.*Choose/],
  [generate('sound.ogg', 'sine=d=0.2'), /a sound file.*Choose/],
  [generate('old.mp4', BRIEF, '-c:v mpeg4'), /cannot decode\. Save it as an MP4/],
  [generate('old.mts', BRIEF), /cannot decode\. Save it as an MP4/],
  [generate('edited.mov', BRIEF, '-c:v prores'), /in ProRes.*Save it as an MP4/],
  [generate('old.avi', BRIEF), /an AVI video.*Save it as an MP4/],
];

pageTest('a file that cannot be read is told what it is, and what to do', async (page) => {
  for (const [path, sentence] of refusals) {
    await pick(page, path);
    assert.match(await textOf(page, '#problem'), sentence);
    assert.ok(await page.$('#editor[hidden]'));
  }
  await hand(page, 'paste', 'ball.gif', ball);
  assert.equal((await download(page)).gif.frameCount, 12);
});

// Without a graphics card, Chromium has no decoder for it.
pageTest(
  'HEVC is named, with a way out',
  async (page) => {
    const coding = '-c:v libx265 -x265-params log-level=none -pix_fmt yuv420p';
    await pick(page, generate('phone.mov', BRIEF, coding));
    assert.match(await textOf(page, '#problem'), /in HEVC.*Most Compatible/);
  },
  ['Chromium'],
);

// Firefox keeps a file open, and so reads on.
pageTest(
  'a source that was moved is said to be',
  async (page) => {
    const path = join(scratch, 'moved.mp4');
    copyFileSync(mp4, path);
    await pick(page, path);
    await download(page);
    rmSync(path);
    await type(page, '#width', '64');
    await says(page, '#problem', /^“moved.mp4” has been moved/);
  },
  ['Chromium'],
);

pageTest(
  'a minute of 720p is not held in memory',
  async (page) => {
    const graph = 'color=gray:1280x720:r=10:d=60[a];testsrc=32x32:r=10:d=60[b];[a][b]overlay';
    await pick(page, generate('minute.mp4', graph, '-c:v libx264 -preset ultrafast'));
    await type(page, '#width', '1280');
    const { gif } = await download(page);
    assert.deepEqual([gif.width, gif.durationMs], [1280, 60_000]);
    const session = await page.browser().target().createCDPSession();
    const { processInfo } = await session.send('SystemInfo.getProcessInfo');
    // A renderer takes 300 MB, and fills a cache of 500 MB with what was drawn. Holding the 600
    // frames would add 2.2 GB as RGBA, or 830 MB as the decoder makes them.
    for (const { id, type } of processInfo) {
      const peakKb = Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${id}/status`, 'utf8'))?.[1]);
      assert.ok(peakKb < 1_100_000, `the ${type} process took ${peakKb} kB`);
    }
  },
  ['Chromium'],
);
