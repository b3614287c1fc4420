// The page and the program make the same of a video.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';

import { type Frame, type Gif, decode } from 'gifwright';
import type { Page } from 'puppeteer-core';

import { chromiumTest, host } from './browsers.js';
import {
  BLUE, H264, RED, SCENE, TAGS, VP9, assertColor, frameAt, generate, mp4, plain, write,
} from './material.js';
import { download, pick, runCommand, textOf } from './user.js';

/** The mean red, green and blue of each cell of a grid of 4 by 4. */
function cellsOf({ data, width, height }: Frame): number[] {
  const sums = new Array<number>(48).fill(0);
  for (let at = 0; at < data.length; at++) {
    const [x, y] = [(at >> 2) % width, Math.floor((at >> 2) / width)];
    const cell = 4 * Math.floor((4 * y) / height) + Math.floor((4 * x) / width);
    const index = 3 * cell + (at % 4);
    if (at % 4 < 3) sums[index] = (sums[index] ?? 0) + (16 * (data[at] ?? 0)) / (width * height);
  }
  return sums;
}

/** The program runs the page's own command. The colors are compared at these times. */
async function assertAgree(page: Page, path: string, timesMs: number[]): Promise<Gif> {
  await pick(page, path);
  const [ours, theirs] = [(await download(page)).gif, await decode(await runCommand(page))];
  assert.deepEqual([ours.width, ours.height], [theirs.width, theirs.height], path);
  const lengths = `${path} lasts ${ours.durationMs} ms, and ${theirs.durationMs} in the program`;
  assert.ok(Math.abs(ours.durationMs - theirs.durationMs) <= 20, lengths);
  for (const ms of timesMs) {
    const wanted = cellsOf(frameAt(theirs, ms));
    const errors = cellsOf(frameAt(ours, ms)).map((level, i) => Math.abs(level - (wanted[i] ?? 0)));
    assert.ok(Math.max(...errors) <= 6, `${path} is ${Math.max(...errors)} off at ${ms} ms`);
  }
  return ours;
}

const SMALL = `${SCENE},scale=96:54`;

chromiumTest('a last frame stays as long as the sound does, as in the program', async (page) => {
  await assertAgree(page, mp4, [0, 1500, 2950]);
  for (const [name, coding] of Object.entries({ 'talk.mp4': H264, 'talk.webm': VP9 })) {
    const path = generate(name, `${SMALL};sine=d=5:r=8000`, `${TAGS} ${coding}`);
    const { durationMs } = await assertAgree(page, path, [500, 4900]);
    assert.ok(Math.abs(durationMs - 5000) <= 20, `${name} lasts ${durationMs} ms`);
    assert.equal(await textOf(page, '#notes'), '');
  }
});

chromiumTest("a browser's recording keeps its ending", async (page) => {
  // As from MediaRecorder, it states no length, and no duration of a frame: a void replaces that.
  const graph = `${SMALL},trim=end_frame=21`;
  const live = readFileSync(generate('live.webm', graph, `${TAGS} ${VP9} -live 1`));
  live.set([0xec, 0x86], live.indexOf(Buffer.of(0x23, 0xe3, 0x83, 0x84)));
  const gif = await assertAgree(page, write('live.webm', live), [0, 2050]);
  assertColor(frameAt(gif, 2090), 0.25, 0.5, BLUE);
  assert.equal(await textOf(page, '#notes'), '');

  // Some recorders fill in the length afterwards, which tells of a closing pause.
  const stated = readFileSync(generate('stated.webm', SMALL, `${TAGS} ${VP9}`));
  stated.writeDoubleBE(9000, stated.indexOf(Buffer.of(0x44, 0x89, 0x88)) + 3);
  const paused = await assertAgree(page, write('stated.webm', stated), [8900]);
  assert.deepEqual([paused.durationMs, await textOf(page, '#notes')], [9000, '']);
});

function hdr(transfer: string): string {
  const graph = 'testsrc2=128x64:r=10:d=0.3,gblur=sigma=2,eq=saturation=0.5:contrast=0.6';
  const tags = `-colorspace bt2020nc -color_primaries bt2020 -color_trc ${transfer}`;
  return generate(`${transfer}.webm`, `${graph},format=yuv420p10le`, `${tags} ${VP9}`);
}

/** A white bar moves by 8 pixels from one field to the next. */
function interlaced(name: string): string {
  const bar = "color=s=128x64:r=20:d=0.6,geq='if(lt(abs(X-8*N-16),12),235,16)':128:128";
  return generate(name, `${bar},format=yuv420p,interlace=lowpass=0`, `${H264} -flags +ildct+ilme`);
}

/** How many pixels differ greatly from the one below. */
function teethOf({ data, width }: Frame): number {
  return data.filter((level, at) => Math.abs(level - (data[at + 4 * width] ?? level)) > 99).length;
}

chromiumTest('HLG, PQ and interlaced video look as they do in the program', async (page) => {
  for (const transfer of ['arib-std-b67', 'smpte2084']) await assertAgree(page, hdr(transfer), [0]);
  for (const name of ['fields.mp4', 'fields.mts']) {
    assert.equal(teethOf(frameAt(await assertAgree(page, interlaced(name), [250]), 250)), 0);
  }
  assert.equal(await textOf(page, '#notes'), '');
});

chromiumTest('a browser that keeps the planes of a frame is said to', async (page) => {
  host.prelude = `if (self.VideoFrame) {
    Object.defineProperty(VideoFrame.prototype, 'format', { get: () => null, configurable: true });
  }`;
  const cases = { [hdr('smpte2084')]: /HDR.*dim.*png2gif/, [interlaced('comb.mp4')]: /combed/ };
  for (const [path, words] of Object.entries(cases)) {
    await pick(page, path);
    await download(page);
    assert.match(await textOf(page, '#notes'), words);
  }
});

chromiumTest('after a damaged spot, a video goes on at the next key frame', async (page) => {
  const path = generate('whole.mp4', SMALL, `${TAGS} ${H264} -g 10 -bf 0`);
  const words = '-v error -show_entries packet=pos,size -of json'.split(' ');
  const { packets } = JSON.parse(execFileSync('ffprobe', [...words, path]).toString()) as {
    packets: { pos: string; size: string }[];
  };
  // Right after the first frame, and in the middle of the second second.
  for (const spots of [[1], [14], [3, 14]]) {
    const bytes = readFileSync(path);
    for (const { pos, size } of spots.flatMap((spot) => packets[spot] ?? [])) {
      bytes.fill(0xff, Number(pos), Number(pos) + Number(size));
    }
    const gif = await assertAgree(page, write('spotted.mp4', bytes), [0, 1000, 2000, 2900]);
    assertColor(frameAt(gif, 900), 0.25, 0.5, RED);
    assertColor(frameAt(gif, 2900), 0.25, 0.5, BLUE);
    assert.match(await textOf(page, '#notes'), /^The source is damaged/);
  }
});

const FILM = 'mandelbrot=200x360:r=5:maxiter=30,trim=end=0.8,noise=alls=24:allf=t';
/** It is blank at first, and then gets a line like those of text with each frame. */
const TERMINAL = (size: string) =>
  `color=s=${size}:r=5:d=0.8,` +
  "geq='if(lt(Y,48*N)*lt(mod(Y,16),9)*lt(mod(X,7),2)*lt(X,300),235,16)':128:128,format=yuv420p";

chromiumTest('what changes tells a screen from a film, and shrinking is told', async (page) => {
  const wallpaper = 'color=gray:640x360:r=5:d=0.8,noise=alls=24';
  const widths: [string, number][] = [
    [`${wallpaper}[a];${TERMINAL('320x160')}[b];[a][b]overlay=96:64`, 640],
    [`${wallpaper}[a];${TERMINAL('320x160')}[b];[a][b]overlay=400*t:64`, 640],
    [TERMINAL('640x360'), 640],
    [`${plain(0xffffff, '3000x96', 0.2)},drawgrid=w=40:h=24:t=2:c=black`, 1500],
    [`${FILM},pad=640:360:220`, 480],
  ];
  for (const [graph, width] of widths) {
    await pick(page, generate('content.mp4', `${graph},format=yuv420p`, H264));
    assert.equal((await download(page)).gif.width, width, graph);
    assert.equal((await page.$('#shrunk:not([hidden])')) !== null, width !== 640, graph);
  }
  assert.equal(await textOf(page, '#shrunk-text'), 'Shrunk from 640 to 480 wide.');
  await page.click('#unshrink');
  assert.equal((await download(page)).gif.width, 640);
  assert.ok(await page.$('#shrunk[hidden]'));
});
