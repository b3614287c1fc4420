import { type Input, bytesOf } from './input.js';
import { type JobControl, runJob } from './job.js';
import { Call, flat } from './machine.js';
import {
  EDIT, type EditOptions, JOIN, type JoinOptions, type Losses, OPTIMIZE, type OptimizeOptions,
} from './options.js';
import { checkOptions, expect } from './rules.js';
import { selectionOfEach } from './selection.js';
import type { JobOptions } from './tables.js';
import { translate } from './translate.js';
import { write } from './writer.js';

/** The job's notes tell which losses there were. Their numbers are counted here, on demand. */
async function lossesOf(
  job: Call,
  gif: Uint8Array,
  options: JobOptions,
  signal?: AbortSignal,
): Promise<Losses> {
  const { crop, rotate, flip, background, fit, maxPixels, maxFrames, maxTotalPixels } = options;
  const limits = { maxPixels, maxFrames, maxTotalPixels };
  const digestsOf = async (gifs: readonly Input[], shape: JobOptions) => {
    const { call } = await runJob('digests', gifs, { ...limits, ...shape }, { signal });
    return call.texts.get('digest') ?? [];
  };
  const losses = { damaged: job.number('damaged') === 1, droppedBytes: 0, inexactFrames: 0 };
  for (const { code, source = 0 } of job.notes) {
    if (code === 'dropped_bytes') {
      const call = new Call(job.inputs.slice(source), flat(limits));
      await write('unread', call);
      losses.droppedBytes += call.number('unreadBytes');
    } else if (code === 'inexact_frames') {
      const shape = { crop, rotate, flip, background, fit, alphaThreshold: 128 };
      const exact = new Set(await digestsOf(job.inputs, shape));
      const written = await digestsOf([gif], { maxTotalPixels: Number.MAX_SAFE_INTEGER });
      losses.inexactFrames = written.filter((digest) => !exact.has(digest)).length;
    }
  }
  return losses;
}

async function rewrite(
  mode: 'optimize' | 'edit',
  inputs: readonly Input[],
  options: OptimizeOptions & JoinOptions,
): Promise<Uint8Array<ArrayBuffer>> {
  const { signal, onProgress, onLosses } = options;
  const gifs = await Promise.all(inputs.map(bytesOf));
  const settings = { ...translate(options), mode, ...(await selectionOfEach(gifs, options)) };
  // A GIF's frames are counted exactly, but the job may already have read the next one.
  const onStep: JobControl['onStep'] = (_, done, total) =>
    onProgress?.({ done: total > 0 ? Math.min(done, total) : done, total });
  const { gif, call } = await runJob('convert', gifs, settings, { signal, onStep });
  if (onLosses) {
    const losses = await lossesOf(call, gif, settings, signal);
    if (Object.values(losses).some(Boolean)) onLosses(losses);
  }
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
  return rewrite('edit', gifs, options);
}
