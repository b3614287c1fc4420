import { GifError, decode } from 'gifwright';

import type { Span } from '../messages.js';
import { Refusal, type Shot, type Source, contextOf, quoted } from './source.js';

export async function openGif(file: File): Promise<Source> {
  const gif = await decode(file, { borrow: true }).catch((error: unknown) => {
    if (!(error instanceof GifError)) throw error;
    throw new Refusal(`${quoted(file)} cannot be read: ${error.message}.`);
  });
  const { width, height, durationMs, frameCount, plays, comments } = gif;
  if (width * height === 0) throw new Refusal(`${quoted(file)} has no pixels.`);
  const whole = contextOf(width, height);

  function* shots({ fromMs, toMs }: Span): Generator<Shot> {
    for (const frame of gif) {
      if (frame.startMs >= toMs) return;
      if (frame.startMs + frame.delayMs <= fromMs) continue;
      yield {
        fromMs: frame.startMs,
        toMs: frame.startMs + frame.delayMs,
        draw(context) {
          whole.putImageData(frame, 0, 0);
          context.drawImage(whole.canvas, 0, 0, context.canvas.width, context.canvas.height);
        },
      };
    }
  }

  const timing = { durationMs, fps: (1000 * frameCount) / durationMs, still: frameCount === 1 };
  return { facts: { kind: 'gif', width, height, ...timing, plays, comments }, shots };
}
