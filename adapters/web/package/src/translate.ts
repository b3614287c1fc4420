// The options of encode(), optimize(), edit() and join(), as those of the job.

import { GifError } from './error.js';
import type { Coding, EditOptions } from './options.js';
import type { JobOptions } from './tables.js';

const MAX_SIDE = 65_535;
// These calls take any end, where the job has this bound. No input lasts as long.
const MAX_TIME_MS = 1e12;
const LIMIT_CODES = [
  ['maxPixels', 'too_many_pixels'],
  ['maxFrames', 'too_many_frames'],
  ['maxTotalPixels', 'too_many_total_pixels'],
] as const;

/** In these calls 0 stands for no value, where the job would refuse it. */
const unlessZero = (value?: number) => (value === 0 ? undefined : value);

/** The job takes no delay below 1 ms, which a low speed may yet turn into a long one. */
function timingOf({ speed = 1, delaysMs = [] }: EditOptions): JobOptions {
  if (speed <= 0 || delaysMs.length === 0) return { speed };
  // Like any delay below 20 ms, 1 ms is written as 20.
  return { delayMs: delaysMs.map((ms) => (ms >= 0 ? Math.max(ms / speed, 1) : ms)) };
}

export function translate(options: Coding & EditOptions): JobOptions {
  // The job takes no limit of 0, which every input is over.
  for (const [name, code] of LIMIT_CODES) {
    if (options[name] === 0) throw new GifError(code, `the input is over a ${name} of 0`);
  }
  const { quality, fit, filter, rotate, flip, background, palette, dither, matte } = options;
  const { endPauseMs, plays, reverse, bounce, strip, interlace, fullFrames } = options;
  const { keepDuplicates, maxPixels, maxFrames, maxTotalPixels } = options;
  const { effort, crop, maxBytes, minWidth, endMs } = options;
  // A picture that is only contained in a size may be far smaller than that.
  const side = (value = 0) => unlessZero(fit === 'contain' ? Math.min(value, MAX_SIDE) : value);
  return {
    ...{ quality, fit, filter, rotate, flip, background, palette, dither, matte },
    ...{ endPauseMs, plays, reverse, bounce, strip, interlace, fullFrames },
    ...{ keepDuplicates, maxPixels, maxFrames, maxTotalPixels },
    effort: effort === 'normal' ? 'default' : effort,
    crop: crop && `${crop.width}x${crop.height}+${crop.left}+${crop.top}`,
    maxSize: unlessZero(maxBytes),
    minWidth: maxBytes && minWidth ? Math.min(minWidth, MAX_SIDE) : undefined,
    width: side(options.width),
    height: side(options.height),
    colors: unlessZero(options.maxColors),
    keepColor: options.keepColors,
    // With a matte, the job's own default is 1.
    alphaThreshold: options.alphaThreshold ?? (matte === undefined ? undefined : 128),
    fps: unlessZero(options.fps),
    startMs: unlessZero(options.startMs),
    endMs: endMs ? Math.min(endMs, MAX_TIME_MS) : undefined,
    frames: options.frames?.map((span) => [span].flat().join('-')),
    ...timingOf(options),
    comment: options.comments,
  };
}
