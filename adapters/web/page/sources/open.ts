import { openAnimation } from './animation.js';
import { openGif } from './gif.js';
import { openPictures } from './pictures.js';
import { Refusal, type Source, quoted } from './source.js';
import { openVideo } from './video.js';

/** By how a file starts, since its name may lie. The first match counts. */
const SIGNATURES: [RegExp, string][] = [
  [/^GIF8[79]a/, 'gif'],
  [/^\x89PNG/, 'image/png'],
  [/^RIFF....WEBP/s, 'image/webp'],
  [/^....ftypavi[fs]/s, 'image/avif'],
  [/^....ftyp(hei[cx]|mif1|msf1)/s, 'image/heic'],
  [/^(....(ftyp|moov|mdat|wide|free)|.E\xdf\xa3)/s, 'video'],
  [/^(RIFF....AVI |FLV|OggS|0&\xb2u)/s, 'older video'],
];

async function typeOf(file: File): Promise<string | undefined> {
  const head = await file.slice(0, 16).arrayBuffer().catch((cause: unknown) => {
    throw new Refusal(`${quoted(file)} cannot be opened. Is it a folder?`, { cause });
  });
  if (head.byteLength === 0) throw new Refusal(`${quoted(file)} is empty.`);
  const start = String.fromCharCode(...new Uint8Array(head));
  return SIGNATURES.find(([signature]) => signature.test(start))?.[1];
}

export async function openSource([file, ...more]: readonly File[]): Promise<Source> {
  if (!file) throw new Refusal('No file was chosen.');
  const types = await Promise.all([file, ...more].map(typeOf));
  if (more.length > 0) {
    if (types.every((type) => !type || type.startsWith('image/'))) {
      return openPictures([file, ...more]);
    }
    throw new Refusal('Choose one video, one GIF, or any number of pictures.');
  }
  const [type] = types;
  if (type === 'gif') return openGif(file);
  if (type === 'video') return openVideo(file);
  if (type === 'older video') {
    throw new Refusal(`${quoted(file)} is a kind of video other than MP4, MOV, WebM or MKV.`);
  }
  return (type ? await openAnimation(file, type) : undefined) ?? openPictures([file]);
}
