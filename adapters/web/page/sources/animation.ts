// Animated PNG, WebP and AVIF, which would otherwise pass for their first frame.

import type { Span } from '../messages.js';
import { Refusal, type Shot, type Source, quoted } from './source.js';

/** Nothing if the file is a still, or the browser cannot tell. */
export async function openAnimation(file: File, type: string): Promise<Source | undefined> {
  if (typeof ImageDecoder === 'undefined') return undefined;
  if (!(await ImageDecoder.isTypeSupported(type))) return undefined;
  const decoder = new ImageDecoder({ data: await file.arrayBuffer(), type });
  await Promise.allSettled([decoder.tracks.ready, decoder.completed]);
  const { frameCount = 0, repetitionCount = 0 } = decoder.tracks.selectedTrack ?? {};
  if (frameCount < 2) return undefined;

  const frameAt = async (frameIndex: number) => {
    const { image } = await decoder.decode({ frameIndex }).catch((cause: unknown) => {
      throw new Refusal(`${quoted(file)} is damaged or cut short.`, { cause });
    });
    return image;
  };
  const all: Shot[] = [];
  let [width, height, durationMs] = [0, 0, 0];
  for (let index = 0; index < frameCount; index++) {
    const frame = await frameAt(index);
    const delayMs = (frame.duration ?? 0) / 1000;
    [width, height] = [frame.displayWidth, frame.displayHeight];
    frame.close();
    all.push({
      fromMs: durationMs,
      // Browsers slow the shortest delays down, in every format.
      toMs: (durationMs += delayMs <= 10 ? 100 : delayMs),
      async draw(context) {
        const image = await frameAt(index);
        context.drawImage(image, 0, 0, context.canvas.width, context.canvas.height);
        image.close();
      },
    });
  }
  const plays = repetitionCount < 65_536 ? repetitionCount + 1 : 0;
  const timing = { durationMs, fps: (1000 * frameCount) / durationMs, still: false, plays };
  return {
    facts: { kind: 'animation', width, height, ...timing, comments: [] },
    shots: (span: Span) => all.filter((shot) => shot.toMs > span.fromMs && shot.fromMs < span.toMs),
  };
}
