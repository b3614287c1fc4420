import { type Input, bytesOf } from './input.js';
import { type JobControl, runJob } from './job.js';
import {
  EDIT, type EditOptions, JOIN, type JoinOptions, type Losses, OPTIMIZE, type OptimizeOptions,
} from './options.js';
import { checkOptions, expect } from './rules.js';
import { translate } from './translate.js';

async function rewrite(
  mode: 'optimize' | 'edit' | 'edit-each',
  inputs: readonly Input[],
  options: OptimizeOptions & JoinOptions,
): Promise<Uint8Array<ArrayBuffer>> {
  const { signal, onProgress, onLosses } = options;
  const gifs = await Promise.all(inputs.map(bytesOf));
  const settings = { ...translate(options), mode };
  // A GIF's frames are counted exactly, but the job may already have read the next one.
  const onStep: JobControl['onStep'] = (_, done, total) =>
    onProgress?.({ done: total > 0 ? Math.min(done, total) : done, total });
  const { gif, call } = await runJob(gifs, settings, { signal, onStep });
  const losses: Losses = {
    damaged: call.number('damaged') === 1,
    droppedBytes: call.number('droppedBytes'),
    inexactFrames: call.number('inexactFrames'),
  };
  if (Object.values(losses).some(Boolean)) onLosses?.(losses);
  return gif;
}

/**
 * Makes a GIF that shows the same pictures for the same times, and is no larger. With a `quality`
 * or `maxBytes` it gives up detail for size.
 */
export async function optimize(
  gif: Input,
  options: OptimizeOptions = {},
): Promise<Uint8Array<ArrayBuffer>> {
  checkOptions(options, OPTIMIZE);
  return rewrite('optimize', [gif], options);
}

/** Changes a GIF without giving up detail. For timing and metadata alone, it decodes nothing. */
export async function edit(gif: Input, options: EditOptions): Promise<Uint8Array<ArrayBuffer>> {
  checkOptions(options, EDIT);
  return rewrite('edit', [gif], options);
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
  checkOptions(options, JOIN);
  return rewrite('edit-each', gifs, options);
}
