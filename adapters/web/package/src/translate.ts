// The options of encode(), optimize(), edit() and join(), as those of the job.

import { GifError } from './error.js';
import type { Coding, EditOptions } from './options.js';
import type { JobOptions } from './tables.js';

const MAX_SIDE = 65_535;
const MAX_FPS = 1000;
const LIMIT_CODES = [
  ['maxPixels', 'too_many_pixels'],
  ['maxFrames', 'too_many_frames'],
  ['maxTotalPixels', 'too_many_total_pixels'],
] as const;

/** In these calls 0 stands for no value, where the job would refuse it. */
const unlessZero = (value?: number) => (value === 0 ? undefined : value);

export function translate(options: Coding & EditOptions): JobOptions {
  // The job takes no limit of 0, which every input is over.
  for (const [name, code] of LIMIT_CODES) {
    if (options[name] === 0) throw new GifError(code, `the input is over a ${name} of 0`);
  }
  const { quality, fit, filter, rotate, flip, background, palette, dither, matte } = options;
  const { speed, endPauseMs, plays, reverse, bounce, strip, interlace, fullFrames } = options;
  const { keepDuplicates, maxPixels, maxFrames, maxTotalPixels } = options;
  const { effort, crop, maxBytes, minWidth, fps } = options;
  return {
    ...{ quality, fit, filter, rotate, flip, background, palette, dither, matte },
    ...{ speed, endPauseMs, plays, reverse, bounce, strip, interlace, fullFrames },
    ...{ keepDuplicates, maxPixels, maxFrames, maxTotalPixels },
    effort: effort === 'normal' ? 'default' : effort,
    crop: crop && `${crop.width}x${crop.height}+${crop.left}+${crop.top}`,
    maxSize: unlessZero(maxBytes),
    minWidth: maxBytes && minWidth ? Math.min(minWidth, MAX_SIDE) : undefined,
    width: unlessZero(options.width),
    height: unlessZero(options.height),
    colors: unlessZero(options.maxColors),
    keepColor: options.keepColors,
    // With a matte, the job's own default is 1.
    alphaThreshold: options.alphaThreshold ?? (matte === undefined ? undefined : 128),
    fps: fps ? Math.min(fps, MAX_FPS) : undefined,
    startMs: unlessZero(options.startMs),
    endMs: unlessZero(options.endMs),
    frames: options.frames?.map((span) => [span].flat().join('-')),
    // The job takes no delay below 1 ms. Like any below 20 ms, that is written as 20.
    delayMs: options.delaysMs?.map((ms) => (ms >= 0 ? Math.max(ms, 1) : ms)),
    comment: options.comments,
  };
}
