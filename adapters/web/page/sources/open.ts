import { type Facts, STILL_MS } from '../messages.js';
import { animation, isAnimated } from './animation.js';
import { gif } from './gif.js';
import { mediaTypeOf } from './kinds.js';
import type { Reader, Shot } from './source.js';
import { still } from './still.js';
import { video } from './video.js';

const READERS: Record<Facts['reader'], Reader> = { animation, gif, still, video };

export async function inspect(file: File): Promise<Facts> {
  const type = await mediaTypeOf(file);
  if (type === 'image/gif') return gif.inspect(file, type);
  if (type === 'video/*') return video.inspect(file, type);
  return ((await isAnimated(file, type)) ? animation : still).inspect(file, type);
}

/** The items one after another, from the shot on show at this time. A picture lasts `stillMs`. */
export async function* shotsOf(
  items: readonly (Facts & { file: File })[],
  fromMs: number,
  stillMs = STILL_MS,
): AsyncGenerator<Shot, void> {
  let endMs = 0;
  for (const item of items) {
    const startMs = endMs;
    if ((endMs += item.durationMs || stillMs) <= fromMs) continue;
    const ownMs = item.durationMs > 0 ? Math.max(0, fromMs - startMs) : 0;
    for await (const shot of READERS[item.reader].shots(item.file, item, ownMs)) {
      const toMs = item.durationMs > 0 ? startMs + shot.toMs : endMs;
      yield { ...shot, fromMs: startMs + shot.fromMs, toMs };
    }
  }
}
