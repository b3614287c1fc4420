// Where encode(), optimize(), edit() and join() mean something other than the job does.

import assert from 'node:assert/strict';
import { test } from 'node:test';

import { decode, edit, encode, join, optimize } from 'gifwright';
import type { JoinOptions, Losses, Picture } from 'gifwright';

import { ball } from './support.js';

const dot = (red: number, alpha = 255): Picture => ({
  data: Uint8Array.of(red, 0, 0, alpha),
  width: 1,
  height: 1,
});

/** Each frame as its red and its delay. */
async function framesOf(gif: Uint8Array): Promise<string> {
  const frames = [...(await decode(gif))];
  return frames.map(({ data, delayMs }) => [data[0], delayMs].join(':')).join(' ');
}

test('join chooses the same frames of each GIF', async () => {
  const gifs = [
    await encode([1, 2, 3].map((red) => dot(red))),
    await encode([11, 12, 13, 14].map((red) => dot(red)), { delayMs: 50 }),
  ];
  const cases: [JoinOptions, string][] = [
    [{ frames: ['last', [0, 1]] }, '3:100 1:100 2:100 14:50 11:50 12:50'],
    [{ reverse: true }, '3:100 2:100 1:100 14:50 13:50 12:50 11:50'],
    [{ startMs: 80, endMs: 130 }, '1:20 2:30 12:20 13:30'],
    [{ startMs: 60, bounce: true }, '1:40 2:100 3:100 2:100 12:40 13:50 14:50 13:50'],
    [{ frames: [[1, 0]], bounce: true, plays: 1 }, '2:100 1:100 2:100 12:50 11:50 12:50'],
    [{ frames: [0, 2], delaysMs: [30, 40, 60] }, '1:30 3:40 11:60 13:60'],
  ];
  for (const [options, wanted] of cases) {
    assert.equal(await framesOf(await join(gifs, options)), wanted, JSON.stringify(options));
  }
  const code = 'invalid_argument';
  await assert.rejects(join(gifs, { frames: [3] }), { code, message: /^GIF 1: .*no frame 3/ });
  await assert.rejects(join(gifs, { startMs: 250 }), { code, message: /^GIF 2: / });
  await assert.rejects(join([ball, Uint8Array.of(1)], { reverse: true }), { code: 'not_gif' });
});

test('0 and an empty list stand for no value', async () => {
  const zeros = { maxBytes: 0, width: 0, height: 0, maxColors: 0, fps: 0, startMs: 0, endMs: 0 };
  const idle = { ...zeros, minWidth: 9, palette: [], keepColors: [], frames: [] };
  assert.deepEqual(await optimize(ball, idle), await optimize(ball));
  const two = await encode([dot(1), dot(2)]);
  assert.equal(await framesOf(await edit(two, { delaysMs: [0] })), '1:20 2:20');
  await assert.rejects(optimize(ball, { maxFrames: 0 }), { code: 'too_many_frames' });
});

test('a matte leaves the threshold of alpha at 128', async () => {
  const [frame] = await decode(await encode([dot(200, 100)], { matte: '#fff' }));
  assert.equal(frame?.data[3], 0);
});

test('losses are counted', async () => {
  const losses: Losses[] = [];
  const onLosses = (told: Losses) => losses.push(told);
  const withTail = (tail: string) => Buffer.concat([ball, Buffer.from(tail)]);
  await join([withTail('x'.repeat(12_345)), ball, withTail('abc')], { onLosses });

  // Each frame adds a row of 200 colors. On its own, the last one has more than a table holds.
  const data = new Uint8Array(200 * 3 * 4).map((_, i) => (i % 4 === 3 ? 255 : 0));
  const rows = [0, 1, 2].map((row) => {
    for (let x = 0; x < 200; x++) data.set([x, 80 * row + 40, 255 - x], 4 * (200 * row + x));
    return { data: data.slice(), width: 200, height: 3 };
  });
  await edit(await encode(rows), { frames: ['last'], onLosses });
  assert.deepEqual(losses, [
    { damaged: false, droppedBytes: 12_348, inexactFrames: 0 },
    { damaged: false, droppedBytes: 0, inexactFrames: 1 },
  ]);
});

test('any speed, rate, end and containing size is taken', async () => {
  const two = await encode([dot(1), dot(2)]);
  const lasting = (delayMs: number) => [1, 2].map((red) => ({ ...dot(red), delayMs }));
  const cases: [Promise<Uint8Array>, string][] = [
    [edit(two, { speed: 0.0005 }), '1:200000 2:200000'],
    [edit(two, { speed: 5000 }), '1:20 2:20'],
    [edit(two, { speed: Number.MAX_VALUE }), '1:20 2:20'],
    [encode(lasting(200_000), { speed: 4000 }), '1:50 2:50'],
    [encode(lasting(0.01), { speed: 0.0001 }), '1:100 2:100'],
    [optimize(two, { fps: 1e6 }), '1:100 2:100'],
    [edit(two, { delaysMs: [0, 0.5], speed: 0.01 }), '1:20 2:50'],
    [edit(two, { delaysMs: [6e9], speed: 1e8 }), '1:60 2:60'],
    [edit(two, { startMs: 100, endMs: Number.MAX_SAFE_INTEGER }), '2:100'],
  ];
  for (const [gif, wanted] of cases) assert.equal(await framesOf(await gif), wanted);
  // Each tick lasts 2,000 s, which GIF stores as several frames.
  const four = [1, 2, 3, 4].map((red) => ({ ...dot(red), delayMs: 1e6 }));
  const slow = [...(await decode(await encode(four, { fps: 0.0005 })))];
  assert.equal(new Set(slow.map(({ data }) => data[0])).size, 2);
  assert.equal(slow.reduce((sum, { delayMs }) => sum + delayMs, 0), 4e6);
  const contained = await decode(await optimize(two, { width: 1e6, height: 3, fit: 'contain' }));
  assert.deepEqual([contained.width, contained.height], [3, 3]);
  for (const speed of [0, -1]) {
    await assert.rejects(edit(two, { speed, delaysMs: [50] }), { code: 'invalid_argument' });
  }
});

test('join of one GIF codes its frames anew, and so merges equal ones', async () => {
  const twice = await encode([dot(1), dot(1), dot(2)], { keepDuplicates: true });
  assert.equal(await framesOf(await edit(twice, {})), '1:100 1:100 2:100');
  assert.equal(await framesOf(await join([twice])), '1:200 2:100');
});
