import assert from 'node:assert/strict';
import { test } from 'node:test';

import { GifError, convert, decode } from 'gifwright';
import type { ConvertProgress, FrameSource, Picture } from 'gifwright';

import { ball, footage } from './support.js';

const dot = (red: number): Picture => ({
  data: Uint8Array.of(red, 0, 0, 255),
  width: 1,
  height: 1,
});

/** Frames of 10 ms, whose red is their number. */
function counter(frameCount: number): FrameSource {
  let at = 0;
  return {
    ...{ kind: 'animation', frameCount, durationMs: 10 * frameCount },
    next: () => Promise.resolve(at < frameCount ? { ...dot(at++), delayMs: 10 } : undefined),
    seek: (ms) => 10 * (at = Math.floor(ms / 10)),
  };
}

async function redsOf(gif: Uint8Array): Promise<unknown[]> {
  return Array.from(await decode(gif), ({ data }) => data[0]);
}

test('convert reports what it wrote, and what a size made it give up', async () => {
  const steps: ConvertProgress[] = [];
  const onProgress = (step: ConvertProgress) => steps.push(step);
  const {
    gif,
    notes,
    quality = 0,
    ...facts
  } = await convert([footage(12)], {
    ...{ maxSize: '6k', minWidth: 16, fps: 20, plays: 2, onProgress },
  });
  const { width, height, frameCount, durationMs, plays } = await decode(gif);
  assert.deepEqual(facts, { width, height, frameCount, durationMs, plays });
  assert.deepEqual([durationMs, plays], [600, 2]);
  assert.ok(gif.length <= 6000 && quality >= 1 && quality <= 100);
  assert.match(notes.find(({ code }) => code === 'gave_up')?.text ?? '', /lowered/);
  assert.deepEqual([steps.at(-1)?.stage, steps.at(-1)?.share], ['writing', 1]);
});

test('convert pulls frames, seeks in them, and plays sources in turn', async () => {
  const part = { startMs: 500, endMs: 530, speed: 0.1, reverse: true };
  assert.deepEqual(await redsOf((await convert([counter(100)], part)).gif), [52, 51, 50]);
  const first = (await convert([[dot(7)]])).gif;
  assert.deepEqual(await redsOf((await convert([first, [dot(8), dot(9)]])).gif), [7, 8, 9]);
});

test('an overlay is drawn for the final size, in its place and time', async () => {
  const sizes = new Set<string>();
  const draw = (width: number, height: number) => (sizes.add(`${width}x${height}`), dot(200));
  const overlays = [{ draw, place: 'top-left', startMs: 100 }];
  const { gif } = await convert([[dot(1), dot(1)]], { scale: 4, overlays });
  assert.deepEqual([await redsOf(gif), [...sizes].at(-1)], [[1, 200], '4x4']);
});

test("convert's failures name the option, or a cure", async () => {
  const code = 'invalid_argument';
  await assert.rejects(convert([ball], { qualty: 1 } as never), { code, message: /quality/ });
  await assert.rejects(convert([ball], { width: -1 }), { code, message: /width/ });
  await assert.rejects(convert([ball], { crop: {} } as never), { code, message: /crop must be/ });
  await assert.rejects(convert([]), { code });
  await assert.rejects(convert([ball], { maxSize: 30 }), (error) => {
    assert.ok(error instanceof GifError && error.code === 'over_budget');
    return error.notes.some(({ text }) => text.includes('--max-size'));
  });
  const thrown = new RangeError('of my own');
  await assert.rejects(convert([{ kind: 'video', next: () => Promise.reject(thrown) }]), thrown);
  await assert.rejects(convert([ball], { signal: AbortSignal.abort() }), { name: 'AbortError' });
});

test('an array is entered where a part begins, and its earlier pictures are not read', async () => {
  for (const timing of [{}, { delayMs: 100 }]) {
    const pictures = Array.from({ length: 50 }, (_, red) => ({ ...dot(red), ...timing }));
    Object.defineProperty(pictures[20], 'data', { get: () => assert.fail('it was read') });
    const { gif } = await convert([pictures], { startMs: 4700, reverse: true });
    assert.deepEqual(await redsOf(gif), [49, 48, 47]);
  }
});
