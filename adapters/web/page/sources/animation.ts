// Animated PNG, WebP and AVIF, which would otherwise pass for their first frame.

import { Refusal, type Shot, type Source, lackOfCodecs, quoted, sourceOf } from './source.js';

/** By the chunk or brand that each format announces its frames with. */
function isAnimated(data: ArrayBuffer, type: string): boolean {
  const text = new TextDecoder('latin1').decode(data);
  if (type === 'image/png') return text.slice(0, text.indexOf('IDAT')).includes('acTL');
  if (type === 'image/webp') return text.startsWith('VP8X', 12) && (text.charCodeAt(20) & 2) !== 0;
  return text.startsWith('ftypavis', 4);
}

/** Nothing if the file is a still. */
export async function openAnimation(file: File, type: string): Promise<Source | undefined> {
  const data = await file.arrayBuffer();
  if (typeof ImageDecoder === 'undefined' || !(await ImageDecoder.isTypeSupported(type))) {
    if (!isAnimated(data, type)) return undefined;
    throw lackOfCodecs(`${quoted(file)} is an animation whose frames this browser cannot read.`);
  }
  // An AVIF may hold a still beside its frames.
  const decoder = new ImageDecoder({ data, type, preferAnimation: true });
  await Promise.allSettled([decoder.tracks.ready, decoder.completed]);
  const { frameCount = 0, repetitionCount = 0 } = decoder.tracks.selectedTrack ?? {};
  if (frameCount < 2) {
    decoder.close();
    return undefined;
  }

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
  return sourceOf({ kind: 'animation', width, height, ...timing, comments: [] }, all);
}
