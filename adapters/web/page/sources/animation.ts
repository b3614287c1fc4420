// Animated PNG, WebP and AVIF, which would otherwise pass for their first frame.

import { type Reader, Refusal, lackOfCodecs, quoted } from './source.js';
import { still } from './still.js';

/** What browsers make of a delay that is missing. */
const USUAL_DELAY_MS = 100;

/** Firefox's decoder would slow the shortest down, which png2gif does not. None for a still. */
async function delaysOfPng(file: File): Promise<number[]> {
  const png = new DataView(await file.arrayBuffer());
  const FRAME_CONTROL = 0x6663544c; // fcTL
  const delaysMs: number[] = [];
  for (let at = 8; at + 32 <= png.byteLength; at += 12 + png.getUint32(at)) {
    if (png.getUint32(at + 4) !== FRAME_CONTROL) continue;
    const [numerator, denominator] = [png.getUint16(at + 28), png.getUint16(at + 30)];
    delaysMs.push((1000 * numerator) / (denominator || 100) || USUAL_DELAY_MS);
  }
  return delaysMs;
}

/** By the chunk or brand that each format announces its frames with. */
export async function isAnimated(file: File, mediaType: string): Promise<boolean> {
  if (mediaType === 'image/png') return (await delaysOfPng(file)).length > 0;
  const head = String.fromCharCode(...new Uint8Array(await file.slice(0, 32).arrayBuffer()));
  if (mediaType === 'image/webp') return head.startsWith('VP8X', 12) && !!(head.charCodeAt(20) & 2);
  return mediaType === 'image/avif' && head.includes('avis');
}

function delayOf({ duration }: VideoFrame): number {
  return duration && duration > 10_000 ? duration / 1000 : USUAL_DELAY_MS;
}

/** Firefox cannot give a frame again once it is closed, so each run has a decoder of its own. */
async function decoderOf(file: File, type: string): Promise<ImageDecoder> {
  if (typeof ImageDecoder === 'undefined' || !(await ImageDecoder.isTypeSupported(type))) {
    const sentence =
      'is an animation whose frames this browser cannot read. Try Chrome or Firefox.';
    throw lackOfCodecs(`${quoted(file)} ${sentence}`);
  }
  // An AVIF may hold a still beside its frames.
  const decoder = new ImageDecoder({ data: await file.arrayBuffer(), type, preferAnimation: true });
  await Promise.allSettled([decoder.tracks.ready, decoder.completed]);
  return decoder;
}

export const animation: Reader = {
  async inspect(file, mediaType) {
    const decoder = await decoderOf(file, mediaType);
    const { frameCount: stated = 0, repetitionCount = 0 } = decoder.tracks.selectedTrack ?? {};
    const pngDelaysMs = mediaType === 'image/png' ? await delaysOfPng(file) : [];
    const delaysMs: number[] = [];
    let [width, height] = [0, 0];
    for (let frameIndex = 0; frameIndex < stated; frameIndex++) {
      const { image } = await decoder.decode({ frameIndex }).catch(() => ({ image: undefined }));
      if (!image) break;
      delaysMs.push(pngDelaysMs[frameIndex] ?? delayOf(image));
      [width, height] = [image.displayWidth, image.displayHeight];
      image.close();
    }
    decoder.close();
    if (stated === 1) return still.inspect(file, mediaType);
    if (delaysMs.length === 0) throw new Refusal(`${quoted(file)} is damaged or cut short.`);
    return {
      ...{ reader: 'animation', mediaType, width, height, delaysMs },
      durationMs: delaysMs.reduce((sum, ms) => sum + ms),
      frameCount: delaysMs.length,
      plays: repetitionCount < 65_536 ? repetitionCount + 1 : 0,
      cutShort: delaysMs.length < stated,
    };
  },

  async *shots(file, { mediaType, width, height, delaysMs = [] }, startMs) {
    const decoder = await decoderOf(file, mediaType);
    let [toMs, held]: [number, VideoFrame?] = [0];
    try {
      for (const [frameIndex, delayMs] of delaysMs.entries()) {
        const fromMs = toMs;
        if ((toMs += delayMs) <= startMs) continue;
        held?.close();
        const image = (held = (await decoder.decode({ frameIndex })).image);
        yield { fromMs, toMs, width, height, draw: (to, ...box) => to.drawImage(image, ...box) };
      }
    } finally {
      held?.close();
      decoder.close();
    }
  },
};
