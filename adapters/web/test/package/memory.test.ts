import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';

import { decode, edit, encode, optimize, probe } from 'gifwright';

import { ball, footage } from './support.js';

/** The memories of all instances that the package makes, for as long as it keeps them. */
const memories: WeakRef<WebAssembly.Memory>[] = [];
WebAssembly.Instance = class extends WebAssembly.Instance {
  constructor(module: WebAssembly.Module, imports?: WebAssembly.Imports) {
    super(module, imports);
    memories.push(new WeakRef(this.exports.memory as WebAssembly.Memory));
  }
};

/** Up to the last byte that was ever written, which shows a leak long before memory has to grow. */
function usedBytes(memory?: WebAssembly.Memory): number {
  const words = new Uint32Array(memory?.buffer ?? new ArrayBuffer(0));
  return 4 * (words.findLastIndex((word) => word !== 0) + 1);
}

async function heldBytes(): Promise<number> {
  // A WeakRef holds its target until the turn in which it was made or read is over.
  await sleep(0);
  assert.ok(gc, 'this test needs --expose-gc');
  gc();
  return memories.reduce((sum, memory) => sum + usedBytes(memory.deref()), 0);
}

const frames = footage(2, 16, 16);

async function succeed(): Promise<void> {
  const gif = await encode(frames, { comments: ['a'.repeat(2000)], effort: 'fast' });
  await probe(await edit(await optimize(gif), { plays: 2 }));
  assert.equal([...(await decode(ball))].length, 12);
}

test('a thousand calls use two instances, which do not grow', async () => {
  for (let round = 0; round < 5; round++) await succeed();
  const before = await heldBytes();
  for (let round = 0; round < 200; round++) await succeed();
  assert.equal(await heldBytes(), before);
  assert.equal(memories.length, 2);
});

test('calls that fail, and iterators that are dropped, leave nothing behind', async () => {
  const before = await heldBytes();
  for (let round = 0; round < 200; round++) {
    (await decode(ball))[Symbol.iterator]().next();
    await assert.rejects(optimize(ball, { maxFrames: 3 }));
  }
  await succeed();
  assert.ok((await heldBytes()) <= before);
});
