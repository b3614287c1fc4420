// Getting a frame's pixels out of the browser costs more than decoding it, and the job wants them
// with every frame. So of a fast video, it is handed only as many frames as it has a use for.

import type { JobOptions } from 'gifwright';

import { type Facts, USUAL_MAX_FPS } from '../messages.js';
import type { Shot } from './source.js';

/** How many frames one can stand for. A rate that was asked for keeps two to choose from. */
export function strideOf({ reader, frameCount, durationMs }: Facts, options: JobOptions): number {
  if (reader !== 'video') return 1;
  const fps = ((1000 * frameCount) / durationMs) * (options.speed ?? 1);
  if (options.fps) return Math.max(1, Math.floor(fps / options.fps / 2));
  return Math.max(1, Math.ceil(fps / USUAL_MAX_FPS));
}

/** `play` gives the shots from a time on. Of those that end within a stride, the last one stays. */
export async function* thinned(
  play: (fromMs: number) => AsyncGenerator<Shot, void>,
  { frameCount, durationMs }: Facts,
  stride: number,
  positionMs: number,
): AsyncGenerator<Shot, void> {
  if (stride === 1) return yield* play(positionMs);
  // The strides lie on one grid, so that every run has the same frames.
  const strideMs = (stride * durationMs) / frameCount;
  const cellOf = (ms: number) => Math.floor(ms / strideMs + 0.5 / stride);
  let fromMs: number | undefined;
  for await (const shot of play(Math.floor(positionMs / strideMs) * strideMs)) {
    fromMs ??= shot.fromMs;
    const isLast = shot.toMs >= durationMs || shot.flaws?.includes('damaged');
    if (cellOf(shot.toMs) === cellOf(fromMs) && !isLast) continue;
    yield { ...shot, fromMs };
    fromMs = undefined;
  }
}
