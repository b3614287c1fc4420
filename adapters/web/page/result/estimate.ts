// Guessing a GIF's size before it is made: at first from the one before, and then more and more
// from the bytes that the job has written.

import type { ConvertProgress } from 'gifwright';

import { type Order, type Size, USUAL_MAX_FPS, areStills, lengthOf } from '../messages.js';

/** Bytes grow a little less than pixels and frames do, and by this much for a point of quality. */
const POWER = { pixels: 0.9, frames: 0.85 };
const PER_QUALITY = 1.025;
/** Once this share is written, what it took counts as much as the guess from the GIF before. */
const EVEN_SHARE = 0.1;

/** Two GIFs of one source have sizes in about the ratio of their weights. */
export function weightOf({ items, options }: Order, { width, height }: Size): number {
  const { startMs = 0, endMs = lengthOf(items), speed = 1, quality = 90, bounce } = options;
  const ownFps = (1000 * items.reduce((sum, item) => sum + item.frameCount, 0)) / lengthOf(items);
  const wanted = options.fps ?? (items[0].reader === 'video' ? USUAL_MAX_FPS : Infinity);
  const rate = areStills(items) ? 1 : Math.min(ownFps, wanted / speed) ** POWER.frames;
  const length = (endMs - startMs) * (bounce ? 2 : 1);
  return length * rate * (width * height) ** POWER.pixels * PER_QUALITY ** quality;
}

export class Estimator {
  #bytesPerWeight: number | undefined;
  #weight = 1;
  #guess: number | undefined;
  /** The first frame is stored whole, so the slope is taken after it. */
  #first: { share: number; sizeBytes: number } | undefined;

  forget(): void {
    this.#bytesPerWeight = undefined;
  }

  begin(weight: number): number | undefined {
    [this.#weight, this.#first] = [weight, undefined];
    return (this.#guess = this.#bytesPerWeight && this.#bytesPerWeight * weight);
  }

  refine({ stage, share, sizeBytes }: ConvertProgress): number | undefined {
    if (stage !== 'writing' || share === undefined || sizeBytes === 0) return this.#guess;
    const first = (this.#first ??= { share, sizeBytes });
    const seen = share - first.share;
    if (seen <= 0 || sizeBytes <= first.sizeBytes) return this.#guess;
    const measured = sizeBytes + ((sizeBytes - first.sizeBytes) * (1 - share)) / seen;
    const trust = Math.min(1, (seen * (1 + EVEN_SHARE)) / (seen + EVEN_SHARE));
    const bytes = trust * measured + (1 - trust) * (this.#guess ?? measured);
    this.learn(bytes);
    return bytes;
  }

  learn(bytes: number): void {
    this.#bytesPerWeight = bytes / this.#weight;
  }
}
