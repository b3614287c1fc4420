import { type Input, bytesOf } from './input.js';
import { Call } from './machine.js';
import {
  type Control, EDIT, type EditOptions, JOIN, type JoinOptions, OPTIMIZE, type OptimizeOptions,
  type Rewriting,
} from './options.js';
import { type Rule, expect, flatten } from './rules.js';
import { type Entry, progressTo, write } from './writer.js';

async function rewrite(
  entry: Entry,
  gifs: readonly Input[],
  options: Control & Rewriting,
  rules: Record<string, Rule>,
): Promise<Uint8Array<ArrayBuffer>> {
  const flat = flatten(options, rules);
  const call = new Call(await Promise.all(gifs.map(bytesOf)), flat);
  const gif = await write(entry, call, progressTo(options), options.signal);
  const losses = {
    damaged: call.number('damaged') === 1,
    droppedBytes: call.number('droppedBytes'),
    inexactFrames: call.number('inexactFrames'),
  };
  if (Object.values(losses).some(Boolean)) options.onLosses?.(losses);
  return gif;
}

/**
 * Makes a GIF that shows the same pictures for the same times, and is no larger. With a `quality`
 * or `maxBytes` it gives up detail for size.
 */
export function optimize(
  gif: Input,
  options: OptimizeOptions = {},
): Promise<Uint8Array<ArrayBuffer>> {
  return rewrite('optimize', [gif], options, OPTIMIZE);
}

/** Changes a GIF without giving up detail. For timing and metadata alone, it decodes nothing. */
export function edit(gif: Input, options: EditOptions): Promise<Uint8Array<ArrayBuffer>> {
  return rewrite('edit', [gif], options, EDIT);
}

/**
 * Writes GIFs one after another, to play as often as the first does. The options that choose
 * frames or change pictures apply to each of them, and the others to the whole.
 */
export async function join(
  gifs: readonly Input[],
  options: JoinOptions = {},
): Promise<Uint8Array<ArrayBuffer>> {
  expect(Array.isArray(gifs), 'the GIFs', 'an array');
  return rewrite('join', gifs, options, JOIN);
}
