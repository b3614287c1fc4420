// The worker that packs a GIF's frames, as PNGs, into a ZIP file.

import { Zip, ZipPassThrough } from 'fflate';
import { decode } from 'gifwright';

import { contextOf } from '../sources/source.js';
import { postFailure } from './failure.js';

/** A ZIP file without its 64-bit extension holds no more. */
const MAX = { files: 0xffff, bytes: 0xffff_ffff };

async function pack(file: Blob): Promise<void> {
  const gif = await decode(file, { borrow: true });
  const context = contextOf(gif.width, gif.height);
  const pieces: Blob[] = [];
  const zip = new Zip((_, piece) => pieces.push(new Blob([piece])));
  for (const frame of gif) {
    context.putImageData(frame, 0, 0);
    const png = await context.canvas.convertToBlob();
    const number = String(frame.index).padStart(String(gif.frameCount).length, '0');
    const entry = new ZipPassThrough(`frame-${number}.png`);
    zip.add(entry);
    entry.push(new Uint8Array(await png.arrayBuffer()), true);
  }
  zip.end();
  const whole = new Blob(pieces, { type: 'application/zip' });
  if (gif.frameCount > MAX.files || whole.size > MAX.bytes) {
    throw new Error('the frames are too many for one ZIP file');
  }
  postMessage({ type: 'packed', zip: whole });
}

onmessage = ({ data }: MessageEvent<Blob>) => void pack(data).catch(postFailure);
