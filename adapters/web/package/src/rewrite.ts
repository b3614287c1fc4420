import { Call } from './machine.js';
import {
  type Control, EDIT, type EditOptions, OPTIMIZE, type OptimizeOptions, type Rewriting,
} from './options.js';
import { type Input, type Rule, bytesOf, flatten } from './rules.js';
import { type Job, write } from './writer.js';

async function rewrite(
  job: Job,
  gifs: readonly Input[],
  options: Control & Rewriting,
  rules: Record<string, Rule>,
): Promise<Uint8Array<ArrayBuffer>> {
  const flat = flatten(options, rules);
  const call = new Call(await Promise.all(gifs.map(bytesOf)), flat);
  const gif = await write(job, call, options);
  const [damaged, droppedBytes] = [call.number('damaged') === 1, call.number('droppedBytes')];
  if (damaged || droppedBytes > 0) options.onLosses?.({ damaged, droppedBytes });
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

/** Changes a GIF's timing and metadata, and leaves its pictures as they are. */
export function edit(gif: Input, options: EditOptions): Promise<Uint8Array<ArrayBuffer>> {
  return rewrite('edit', [gif], options, EDIT);
}
