import { unreadable } from './kinds.js';
import type { Reader } from './source.js';

function bitmapOf(file: File, mediaType: string): Promise<ImageBitmap> {
  return createImageBitmap(file).catch(() => {
    throw unreadable(file, mediaType);
  });
}

export const still: Reader = {
  async inspect(file, mediaType) {
    const bitmap = await bitmapOf(file, mediaType);
    const { width, height } = bitmap;
    bitmap.close();
    const timing = { durationMs: 0, frameCount: 1, plays: 0 };
    return { reader: 'still', mediaType, width, height, ...timing };
  },

  async *shots(file, { mediaType, width, height }) {
    const bitmap = await bitmapOf(file, mediaType);
    try {
      yield {
        fromMs: 0,
        toMs: 0,
        width,
        height,
        draw: (to, ...box) => to.drawImage(bitmap, ...box),
      };
    } finally {
      bitmap.close();
    }
  },
};
