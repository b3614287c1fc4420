import assert from 'node:assert/strict';
import { test } from 'node:test';

import { convert, decode, edit, encode, join, optimize } from 'gifwright';
import type {
  ConvertOptions, EditOptions, EncodeOptions, JoinOptions, OptimizeOptions,
} from 'gifwright';

import { ball, footage, native, pixelsOf } from './support.js';

const frames = footage(12);
const video = native('png2gif --raw 61x45 --interlace --comment made', pixelsOf(frames));

/** Each case must also differ from the others, or its options might be ignored on both sides. */
function compare<Options>(
  command: string,
  input: Uint8Array,
  call: (options: Options) => Promise<Uint8Array>,
  cases: Record<string, Options>,
): void {
  const seen = new Set<string>();
  for (const [flags, options] of Object.entries(cases)) {
    const line = `${command} ${flags}`.trim();
    test(`the package writes the bytes of ${line}`, async () => {
      const gif = Buffer.from(await call(options));
      assert.ok(gif.equals(native(line, input)));
      assert.ok(!seen.has(gif.toString('hex')), 'the options changed nothing');
      seen.add(gif.toString('hex'));
    });
  }
}

test('decode gives the pixels of gif2png', async () => {
  for (const gif of [ball, video, video.subarray(0, video.length >> 1)]) {
    assert.deepEqual(pixelsOf(await decode(gif)), native('gif2png --format rgba -r', gif));
  }
});

const encodeFrames = (options: EncodeOptions) => encode(frames, options);
compare('png2gif --raw 61x45', pixelsOf(frames), encodeFrames, {
  '': {},
  '--quality 40 --effort max': { quality: 40, effort: 'max' },
  '--effort fast --dither ordered': { effort: 'fast', dither: 'ordered' },
  '--colors 16 --keep-color 8040c0': { maxColors: 16, keepColors: ['#8040c0'] },
  '--crop 40x30+3+5 --width 27': { crop: { left: 3, top: 5, width: 40, height: 30 }, width: 27 },
  '--height 70 --interlace': { height: 70, interlace: true },
  '--matte f80 --alpha-threshold 30': { matte: '#f80', alphaThreshold: 30 },
  '--delay 33 --speed 1.5 --plays 3': { delayMs: 33, speed: 1.5, plays: 3 },
  '--full-frames --comment grüß': { fullFrames: true, comments: ['grüß'] },
  '--max-size 12000': { maxBytes: 12_000 },
  '--max-size 4000 --min-width 16': { maxBytes: 4000, minWidth: 16 },
  '--rotate 90 --flip vertical --end-pause 300': { rotate: 90, flip: 'vertical', endPauseMs: 300 },
  '--width 40 --height 40 --fit cover': { width: 40, height: 40, fit: 'cover' },
  '--width 90 --filter nearest --background 00f': {
    width: 90,
    filter: 'nearest',
    background: '#00f',
  },
});

compare('gifwright optimize', video, (options: OptimizeOptions) => optimize(video, options), {
  '': {},
  '--strip --effort max': { strip: true, effort: 'max' },
  '--quality 50': { quality: 50 },
  '--max-size 12000': { maxBytes: 12_000 },
  '--width 30 --fps 5': { width: 30, fps: 5 },
  '--start 0.25 --end 0.8 --bounce': { startMs: 250, endMs: 800, bounce: true },
});

compare('gifwright edit', video, (options: EditOptions) => edit(video, options), {
  '--plays 2 --speed 0.5': { plays: 2, speed: 0.5 },
  '--delay 30,70': { delaysMs: [30, 70] },
  '--strip --comment a --comment bc': { strip: true, comments: ['a', 'bc'] },
  '--frames 1,9-7,last --end-pause 70': { frames: [1, [9, 7], 'last'], endPauseMs: 70 },
  '--reverse --rotate 270 --background fff': { reverse: true, rotate: 270, background: '#fff' },
  '--crop 9x8+7+6 --flip horizontal': {
    crop: { left: 7, top: 6, width: 9, height: 8 },
    flip: 'horizontal',
  },
});

const joinTwo = (options: JoinOptions) => join([ball, video], options);
compare('gifwright join ball.gif', video, joinTwo, {
  '--fit pad': { fit: 'pad' },
  '--fit cover --plays 2': { fit: 'cover', plays: 2 },
});

const convertOne = async (options: ConvertOptions) => (await convert([video], options)).gif;
compare('gifwright convert', video, convertOne, {
  '': {},
  '--preset slack-emoji --max-size 9k': { preset: 'slack-emoji', maxSize: 9000 },
  '--parts 0.6-0.9,0-0.2 --end-pause 1s': { parts: ['0.6-0.9', '0-0.2'], endPauseMs: 1000 },
  '--start 0.25 --scale 0.5 --frame-cap 4': { startMs: 250, scale: 0.5, frameCap: 4 },
  '--transparent teal --fuzz 30 --rotate 90': { transparent: 'teal', fuzz: 30, rotate: 90 },
  '--comment a,b --comment c --delay 30,70': { comment: ['a,b', 'c'], delayMs: [30, 70] },
});
