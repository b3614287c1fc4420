// What a file is, and what to do about one that the browser cannot read.

import { Refusal, quoted } from './source.js';

const AS_MP4 = 'Save it as an MP4 with H.264, or give it to the program png2gif, which reads it.';
const AS_PNG = 'Save it as a PNG or JPEG first.';
const ON_IPHONE = 'an iPhone does so with Settings › Camera › Formats › Most Compatible.';
const WANTED = 'Choose a video, a GIF or pictures.';

/** By how a file starts, since its name may lie. The first match counts. */
const SIGNATURES: [RegExp, mediaType: string, excuse?: string][] = [
  [/^GIF8[79]a/, 'image/gif'],
  [/^\x89PNG/, 'image/png'],
  [/^\xff\xd8\xff/, 'image/jpeg'],
  [/^RIFF....WEBP/s, 'image/webp'],
  [/^....ftypavi[fs]/s, 'image/avif'],
  [
    /^....ftyp(hei[cx]|mif1|msf1)/s,
    'image/heic',
    `a HEIC picture, which only Safari reads. Save it as a JPEG: ${ON_IPHONE}`,
  ],
  [/^(II\*|MM.\*)/s, 'image/tiff', `a TIFF picture, which this browser cannot read. ${AS_PNG}`],
  [/^(<\?xml[^]*)?<svg/, 'image/svg+xml', `an SVG drawing, which has no pixels yet. ${AS_PNG}`],
  [
    /^(ID3|fLaC|RIFF....WAVE|FORM....AIF|....ftypM4A|OggS.*(vorbis|OpusHead)|\xff[\xe2-\xfb])/s,
    'audio/*',
    `a sound file, and a GIF has only pictures. ${WANTED}`,
  ],
  [/^(....(ftyp|moov|mdat|wide|free)|.E\xdf\xa3|G.{187}G|....G.{191}G)/s, 'video/*'],
  [/^RIFF....AVI /s, 'video/avi', `an AVI video, which browsers cannot read. ${AS_MP4}`],
  [/^FLV/, 'video/x-flv', `a Flash video, which browsers cannot read. ${AS_MP4}`],
  [/^OggS/, 'video/ogg', `an Ogg video, which browsers cannot read. ${AS_MP4}`],
  [/^0&\xb2u/, 'video/x-ms-wmv', `a Windows Media file, which browsers cannot read. ${AS_MP4}`],
  [/^\0\0.[\xb3\xba]/s, 'video/mpeg', `an MPEG video, which browsers cannot read. ${AS_MP4}`],
  [/^%PDF/, 'application/pdf', `a PDF document. ${WANTED}`],
  [
    /^PK/,
    'application/zip',
    'an archive or a document. Unpack the pictures in it, and drop those.',
  ],
];

/** It throws if the file is no longer what was chosen. */
export async function headOf(file: File): Promise<string> {
  // A slice of a file that is gone may pass for empty.
  const head = await (file.size > 0 ? file.slice(0, 400) : file).arrayBuffer().catch(() => {
    throw new Refusal(`${quoted(file)} has been moved, changed or deleted. Choose it again.`);
  });
  return String.fromCharCode(...new Uint8Array(head));
}

export async function mediaTypeOf(file: File): Promise<string> {
  const head = await headOf(file);
  if (head === '') throw new Refusal(`${quoted(file)} is empty.`);
  return SIGNATURES.find(([signature]) => signature.test(head))?.[1] ?? '';
}

export function unreadable(file: File, mediaType: string): Refusal {
  const known = SIGNATURES.find(([, type]) => type === mediaType);
  const other = known ? 'damaged or cut short.' : `no video, GIF or picture. ${WANTED}`;
  return new Refusal(`${quoted(file)} is ${known?.[2] ?? other}`);
}

const CODECS: Record<string, string> = {
  avc: 'H.264',
  hevc: 'HEVC (H.265)',
  prores: 'ProRes',
  vp8: 'VP8',
  vp9: 'VP9',
  av1: 'AV1',
};

export function undecodable(file: File, codec?: string): Refusal {
  const what = codec ? `video in ${CODECS[codec] ?? codec}, which` : 'a kind of video that';
  const cure =
    codec === 'hevc'
      ? `Use Safari, or save it with H.264: ${ON_IPHONE} The program png2gif reads it too.`
      : codec === 'avc'
        ? 'Try Chrome, Edge or Safari, or the program png2gif.'
        : AS_MP4;
  return new Refusal(`${quoted(file)} is ${what} this browser cannot decode. ${cure}`);
}
