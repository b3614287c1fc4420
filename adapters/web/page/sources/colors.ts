// The colors of a video that does not state them. The rule is that of png2gif and Chromium, where
// Mediabunny would take BT.709.

import type { InputVideoTrack } from 'mediabunny';

import { type Box, type Context, contextOf } from './source.js';

const HIGH_DEFINITION_ROWS = 720;

/** One frame each of 64x64 in the red #e52829, coded by BT.601 without saying so. */
const SAMPLES: Record<string, [codec: string, base64: string] | undefined> = {
  avc: [
    'avc1.42c00a',
    'AAAAAWdCwArZBCaEAAADAAQAAAMACDxImSAAAAABaMuAQyyAAAABZYiEOhmK' +
      'AAJQMYAAItaHAAFHSTWb/IsiyLXXXXXXXXXXXXg=',
  ],
  vp9: ['vp09.00.10.08', 'gkmDQgAD8AP2ADgkHBgKAAAwYAAAfV1///8A2Gf///+dg0q/////aDg4APYldgA='],
};
/** Its green is 40, and by BT.709 comes out as 59. */
const SAMPLE_GREEN_BELOW = 50;

/** Some browsers take BT.709 whatever they are told, as Firefox does on Linux. */
async function ignores(colorSpace: VideoColorSpaceInit, family: string): Promise<boolean> {
  const [codec, base64] = SAMPLES[family] ?? [];
  if (!codec || !base64) return false;
  const context = contextOf(1, 1);
  const output = (frame: VideoFrame) => {
    context.drawImage(frame, 0, 0);
    frame.close();
  };
  const decoder = new VideoDecoder({ output, error: () => undefined });
  decoder.configure({ codec, codedWidth: 64, codedHeight: 64, colorSpace });
  const data = Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0));
  decoder.decode(new EncodedVideoChunk({ type: 'key', timestamp: 0, data }));
  await decoder.flush().catch(() => undefined);
  if (decoder.state !== 'closed') decoder.close();
  return (context.getImageData(0, 0, 1, 1).data[1] ?? 0) >= SAMPLE_GREEN_BELOW;
}

/** Tells the decoder the colors. Returns whether its pictures will need `toBt601` all the same. */
export async function settleColors(track: InputVideoTrack): Promise<boolean> {
  const [config, family] = [await track.getDecoderConfig(), await track.getCodec()];
  if (!config || !family) return false;
  const goesBySize = family !== 'vp9' && family !== 'av1';
  const isHigh = goesBySize && (config.codedHeight ?? 0) >= HIGH_DEFINITION_ROWS;
  const { matrix, primaries, transfer, fullRange } = config.colorSpace ?? {};
  const colorSpace: VideoColorSpaceInit = {
    matrix: matrix ?? (isHigh ? 'bt709' : 'smpte170m'),
    primaries: primaries ?? 'bt709',
    transfer: transfer ?? 'iec61966-2-1',
    fullRange: fullRange ?? false,
  };
  track.getDecoderConfig = () => Promise.resolve({ ...config, colorSpace });
  return !matrix && !isHigh && ignores(colorSpace, family);
}

/** Undoes the matrix of BT.709, and applies that of BT.601. What the first has clipped is lost. */
export function toBt601(context: Context, ...box: Box): void {
  const image = context.getImageData(...box);
  const { data } = image;
  for (let at = 0; at < data.length; at += 4) {
    const [red, green, blue] = [data[at] ?? 0, data[at + 1] ?? 0, data[at + 2] ?? 0];
    const y = 0.2126 * red + 0.7152 * green + 0.0722 * blue;
    const [cb, cr] = [(blue - y) / 1.8556, (red - y) / 1.5748];
    data[at] = y + 1.402 * cr;
    data[at + 1] = y - 0.344136 * cb - 0.714136 * cr;
    data[at + 2] = y + 1.772 * cb;
  }
  context.putImageData(image, box[0], box[1]);
}
