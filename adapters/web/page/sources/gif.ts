import { GifError, decode, probe } from 'gifwright';

import { type Reader, Refusal, contextOf, quoted } from './source.js';

export const gif: Reader = {
  async inspect(file, mediaType) {
    const info = await probe(file).catch((error: unknown) => {
      if (!(error instanceof GifError)) throw error;
      throw new Refusal(`${quoted(file)} cannot be read: ${error.message}.`);
    });
    if (info.width * info.height === 0) throw new Refusal(`${quoted(file)} has no pixels.`);
    const durationMs = info.frameCount > 1 ? info.durationMs : 0;
    return { reader: 'gif', mediaType, ...info, durationMs };
  },

  async *shots(file, { width, height }, fromMs) {
    const whole = contextOf(width, height);
    for (const frame of await decode(file, { borrow: true })) {
      const toMs = frame.startMs + frame.delayMs;
      if (toMs <= fromMs) continue;
      yield {
        fromMs: frame.startMs,
        toMs,
        width,
        height,
        flaws: frame.damaged ? ['damaged'] : [],
        draw(context, ...box) {
          whole.putImageData(frame, 0, 0);
          context.drawImage(whole.canvas, ...box);
        },
      };
    }
  },
};
