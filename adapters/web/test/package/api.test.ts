import assert from 'node:assert/strict';
import { readFileSync, readdirSync } from 'node:fs';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { gzipSync } from 'node:zlib';

import { GifError, decode, edit, encode, join, optimize, probe } from 'gifwright';
import type { EncodeOptions, Losses, Picture, Progress } from 'gifwright';

import { ball, dotOnCanvas, footage, pixelsOf } from './support.js';

const solid = (red: number, delayMs: number): Picture => ({
  data: Uint8Array.of(red, 0, 0, 255, 0, 9, 0, 255),
  width: 2,
  height: 1,
  delayMs,
});
const pair = [solid(10, 50), solid(200, 120)];

async function assertWorks(): Promise<void> {
  assert.deepEqual(pixelsOf(await decode(await encode(pair))), pixelsOf(pair));
}

test('probe and decode tell what encode was given', async () => {
  const gif = await encode(pair, { plays: 3, comments: ['<b>é</b>', ''] });
  const info = { width: 2, height: 1, frameCount: 2, plays: 3, durationMs: 170 };
  assert.deepEqual(await probe(gif), { ...info, comments: ['<b>é</b>', ''] });
  const [first, second] = await decode(gif);
  assert.deepEqual(first?.data, Uint8ClampedArray.of(10, 0, 0, 255, 0, 9, 0, 255));
  assert.deepEqual(second, {
    data: Uint8ClampedArray.of(200, 0, 0, 255, 0, 9, 0, 255),
    ...{ width: 2, height: 1, colorSpace: 'srgb', index: 1, damaged: false },
    ...{ startMs: 50, delayMs: 120, storedDelayMs: 120 },
    changed: { left: 0, top: 0, width: 1, height: 1 },
  });
});

test('a GIF may be a view at an offset, an ArrayBuffer or a Blob', async () => {
  const padded = Uint8Array.from([1, 2, 3, ...ball, 4]);
  const view = new DataView(padded.buffer, 3, ball.length);
  for (const input of [view, ball.buffer, new Blob([ball])]) {
    assert.deepEqual(await probe(input), await probe(ball));
  }
});

test('borrowed frames are the same pictures, and iterations are independent', async () => {
  const gif = await decode(ball, { borrow: true });
  const copies = [...(await decode(ball))];
  const ahead = gif[Symbol.iterator]();
  ahead.next();
  for (const frame of gif) {
    ahead.next();
    assert.deepEqual(frame.data, copies[frame.index]?.data);
  }
});

test('encode awaits its frames, while other calls run', async () => {
  const frames = footage(6);
  const slow = {
    async *[Symbol.asyncIterator]() {
      for (const frame of frames) yield await sleep(2, frame);
    },
  };
  const options = { maxBytes: 8000 };
  const [awaited] = await Promise.all([encode(slow, options), assertWorks(), optimize(ball)]);
  assert.deepEqual(awaited, await encode(frames, options));
});

test('a clip whose changes fit the memory is played once, to be fitted to a size', async () => {
  const frames = footage(1000, 16, 12);
  const runs: number[] = [];
  const play = (fromMs: number, toMs: number) => {
    const run = frames.slice(Math.floor(fromMs / 100), Math.ceil(toMs / 100));
    runs.push(run.length);
    return run;
  };
  const gif = await encode({ durationMs: 100_000, frameCount: 1000, play }, { maxBytes: 120_000 });
  assert.ok(gif.length <= 120_000 && gif.length > 100_000, `${gif.length} bytes`);
  assert.equal((await probe(gif)).durationMs, 100_000);
  assert.deepEqual(runs, [1000]);
});

test('the package works in a worker', async () => {
  const script = `import('gifwright').then(async ({ optimize }) => {
    const { parentPort, workerData } = require('node:worker_threads');
    parentPort.postMessage(await optimize(workerData));
  })`;
  const worker = new Worker(script, { eval: true, workerData: ball });
  const gif = await new Promise((resolve, reject) => {
    worker.on('message', resolve).on('error', reject);
  });
  assert.deepEqual(gif, await optimize(ball));
});

test("failures have the library's code, message and place", async () => {
  const text = Buffer.from('not a picture at all');
  for (const call of [probe, decode, optimize, (gif: Uint8Array) => edit(gif, { plays: 1 })]) {
    await assert.rejects(call(text), { name: 'GifError', code: 'not_gif', message: /GIF/ });
  }
  await assert.rejects(decode(new Uint8Array()), GifError);
  await assert.rejects(probe(ball, { maxFrames: 2 }), { code: 'too_many_frames', frame: 2 });
  await assert.rejects(optimize(ball, { maxPixels: 9 }), { code: 'too_many_pixels' });
  await assert.rejects(decode(ball, { maxTotalPixels: 9 }), { code: 'too_many_total_pixels' });
  await assert.rejects(optimize(ball, { maxBytes: 30 }), { code: 'over_budget' });
  await assertWorks();
});

test('damage is shown and told, and fails only in strict mode', async () => {
  const cut = (await encode(footage(2))).slice(0, -200);
  assert.deepEqual(Array.from(await decode(cut), (frame) => frame.damaged), [false, true]);
  const strict = async () => [...(await decode(cut, { strict: true }))];
  await assert.rejects(strict, { code: 'nonconforming' });
  const losses: Losses[] = [];
  await optimize(cut, { onLosses: (told) => losses.push(told) });
  assert.deepEqual(losses, [{ damaged: true, droppedBytes: 0, inexactFrames: 0 }]);
});

test('a bad option or frame is named', async () => {
  const refuses = (frames: unknown, options: unknown, message: RegExp) =>
    assert.rejects(encode(frames as Picture[], options as EncodeOptions), {
      code: 'invalid_argument',
      message,
    });
  await refuses(pair, { qualty: 80 }, /no option qualty/);
  await refuses(pair, { quality: '80' }, /quality must be a number/);
  await refuses(pair, { quality: 101 }, /quality/);
  await refuses(pair, { width: -1 }, /width must be a whole number/);
  await refuses(pair, { effort: 'most' }, /effort must be one of fast, normal, max/);
  await refuses(pair, { palette: ['#000', 'red'] }, /palette\[1\] must be a color/);
  await refuses(pair, { crop: { width: 1, height: 1 } }, /crop.left/);
  await refuses(null, {}, /iterable of pictures/);
  await refuses([], {}, /at least one frame/);
  await refuses([solid(1, 20), { ...solid(1, 20), width: 3 }], {}, /frame 1 must be 12 bytes/);
  await refuses([{ ...solid(1, 20), colorSpace: 'display-p3' }], {}, /colorSpace .* must be srgb/);
  await refuses(pair.values(), { maxBytes: 999 }, /several passes/);
  await assert.rejects(edit(ball, { frames: [[0, 99]] }), { code: 'invalid_argument' });
  await assert.rejects(join([]), { code: 'invalid_argument' });
  await assert.rejects(probe('cat.gif' as never), { message: /must be a Uint8Array/ });
});

test('running out of memory is an error, after which the module works', async () => {
  const limits = { maxPixels: 2 ** 32 };
  // The bytes of the first canvas fit 32 bits, and those of the others wrap around.
  for (const side of [25_000, 32_768, 65_535]) {
    const huge = dotOnCanvas(side, side);
    await assert.rejects(decode(huge), { code: 'too_many_pixels' });
    const failure = { code: 'out_of_memory' };
    await assert.rejects(async () => [...(await decode(huge, limits))], failure);
    await assert.rejects(optimize(huge, limits), failure);
    await assert.rejects(encode(pair, { ...limits, width: side, height: side }), failure);
    await assertWorks();
  }
});

test('progress counts the frames', async () => {
  const steps: Progress[] = [];
  await optimize(ball, { onProgress: (step) => steps.push(step) });
  const { frameCount } = await probe(ball);
  assert.deepEqual(steps.at(-1), { done: frameCount, total: frameCount });
  assert.ok(steps.length >= frameCount);
});

test('an abort from a timer ends endless work, and closes its frames', async () => {
  let closed = false;
  function* endless() {
    try {
      for (const frames = footage(4); ; ) yield* frames;
    } finally {
      closed = true;
    }
  }
  const signal = AbortSignal.timeout(50);
  await assert.rejects(encode(endless(), { signal }), { name: 'TimeoutError' });
  await sleep(0);
  assert.ok(closed);
  await assert.rejects(optimize(ball, { signal }), { name: 'TimeoutError' });
  await assertWorks();
});

test('an abort ends a call that waits for a frame', async () => {
  const controller = new AbortController();
  async function* stalled() {
    controller.abort();
    yield await new Promise<Picture>(() => undefined);
  }
  await assert.rejects(encode(stalled(), { signal: controller.signal }), { name: 'AbortError' });
});

test("what the caller's code throws comes back as it is", async () => {
  const thrown = new RangeError('of my own');
  const raise = () => {
    throw thrown;
  };
  await assert.rejects(optimize(ball, { onProgress: raise }), thrown);
  await assert.rejects(encode({ [Symbol.iterator]: raise }), thrown);
  await assertWorks();
});

test('decoding loads at most 50 kB, gzipped, and the package depends on nothing', () => {
  const folder = 'node_modules/gifwright/';
  const loaded = readdirSync(folder).filter((name) => /\.js$|^decoder\.wasm$/.test(name));
  const sizes = loaded.map((name) => gzipSync(readFileSync(folder + name)).length);
  assert.ok(loaded.includes('decoder.wasm'));
  assert.ok(sizes.reduce((sum, size) => sum + size) <= 50_000, sizes.join(' + '));
  assert.deepEqual(readdirSync('node_modules').filter((name) => name[0] !== '.'), ['gifwright']);
});

test("the package's files import one another in no circle, not even for types", () => {
  const folder = 'node_modules/gifwright/';
  const visit = (path: string[], name: string) => {
    assert.ok(!path.includes(name), [...path, name].join(' imports '));
    const code = ['.js', '.d.ts'].map((end) => readFileSync(folder + name + end, 'utf8')).join();
    const imports = Array.from(code.matchAll(/from ?["']\.\/(\w+)\.js/g), ([, next = '']) => next);
    for (const next of new Set(imports)) visit([...path, name], next);
  };
  visit([], 'index');
});
