// Interlaced video, whose even and odd rows were taken at different times. Browsers hand it over
// as it is, so whatever moves has the teeth of a comb.

import { EncodedPacketSink, type InputVideoTrack, VideoSample } from 'mediabunny';

/** The profiles of H.264 whose sequence parameter set tells the chroma format. */
const HIGH_PROFILES = [44, 83, 86, 100, 110, 118, 122, 128, 134, 135, 138, 139, 244];
/** More than a sequence parameter set takes, up to the flag that is wanted. */
const SPS_BYTES = 1024;

class Bits {
  #at = 0;
  readonly #bytes: Uint8Array;

  /** A 3 after two zeros is only there to keep start codes out of the stream. */
  constructor(bytes: Uint8Array) {
    this.#bytes = bytes.filter((byte, i) => byte !== 3 || bytes[i - 1] !== 0 || bytes[i - 2] !== 0);
  }

  take(count = 1): number {
    let value = 0;
    for (const end = this.#at + count; this.#at < end; this.#at++) {
      // Ones after the end stop every loop, and read as progressive video.
      value = 2 * value + (((this.#bytes[this.#at >> 3] ?? 0xff) >> (7 - (this.#at & 7))) & 1);
    }
    return value;
  }

  /** An exponential Golomb code. */
  code(): number {
    let zeros = 0;
    while (this.take() === 0 && zeros < 32) zeros++;
    return 2 ** zeros - 1 + this.take(zeros);
  }

  skipCodes(count: number): void {
    for (let i = 0; i < Math.min(count, SPS_BYTES); i++) this.code();
  }
}

function skipScalingList(bits: Bits, size: number): void {
  for (let [i, scale] = [0, 8]; i < size && scale !== 0; i++) {
    const code = bits.code();
    scale = (scale + (code % 2 === 1 ? (code + 1) / 2 : -code / 2)) & 255;
  }
}

/** Reads up to frame_mbs_only_flag, by section 7.3.2.1.1 of H.264. */
function allowsFields(bits: Bits): boolean {
  const profile = bits.take(24) >> 16;
  bits.skipCodes(1);
  if (HIGH_PROFILES.includes(profile)) {
    const is444 = bits.code() === 3;
    bits.take(is444 ? 1 : 0);
    bits.skipCodes(2);
    bits.take();
    const lists = bits.take() === 0 ? 0 : is444 ? 12 : 8;
    for (let i = 0; i < lists; i++) if (bits.take() === 1) skipScalingList(bits, i < 6 ? 16 : 64);
  }
  bits.skipCodes(1);
  const orderType = bits.code();
  if (orderType === 0) bits.skipCodes(1);
  if (orderType === 1) {
    bits.take();
    bits.skipCodes(2);
    bits.skipCodes(bits.code());
  }
  bits.skipCodes(1);
  bits.take();
  bits.skipCodes(2);
  return bits.take() === 0;
}

/** Of the codecs that browsers decode, only H.264 has fields. */
export async function isInterlaced(track: InputVideoTrack): Promise<boolean> {
  if ((await track.getCodec()) !== 'avc') return false;
  const { description } = (await track.getDecoderConfig()) ?? {};
  if (description) {
    const record = await new Blob([description as BufferSource]).arrayBuffer();
    return allowsFields(new Bits(new Uint8Array(record).subarray(9, SPS_BYTES)));
  }
  // In a transport stream, the set follows a start code in the first key frame.
  const data = (await new EncodedPacketSink(track).getFirstKeyPacket())?.data ?? new Uint8Array();
  const at = data.findIndex(
    (byte, i) => (byte & 31) === 7 && data[i - 1] === 1 && data[i - 2] === 0 && data[i - 3] === 0,
  );
  return at >= 0 && allowsFields(new Bits(data.subarray(at + 1, at + SPS_BYTES)));
}

/** Each odd row is held between its neighbors, which keeps the even field and slopes. */
function blendFields(plane: Uint8Array | Uint16Array, stride: number): void {
  for (let row = stride; row < plane.length; row += 2 * stride) {
    const down = row + stride < plane.length ? stride : -stride;
    for (let at = row; at < row + stride; at++) {
      const above = plane[at - stride] ?? 0;
      const below = plane[at + down] ?? 0;
      const held = Math.max(plane[at] ?? 0, Math.min(above, below));
      plane[at] = Math.min(held, Math.max(above, below));
    }
  }
}

/** Gives a new sample, or nothing if the browser keeps the planes to itself. */
export async function deinterlaced(sample: VideoSample): Promise<VideoSample | undefined> {
  const { format, codedWidth, codedHeight, rotation, flip } = sample;
  if (!format) return undefined;
  const bytes = new Uint8Array(sample.allocationSize());
  const layout = await sample.copyTo(bytes);
  layout.forEach(({ offset, stride }, i) => {
    const size = (layout[i + 1]?.offset ?? bytes.length) - offset;
    if (!/P1[02]$/.test(format)) blendFields(bytes.subarray(offset, offset + size), stride);
    else blendFields(new Uint16Array(bytes.buffer, offset, size / 2), stride / 2);
  });
  const frame = new VideoFrame(bytes, {
    ...{ codedWidth, codedHeight, layout, timestamp: 0, colorSpace: sample.colorSpace.toJSON() },
    format: format as VideoPixelFormat,
  });
  return new VideoSample(frame, { rotation, flip });
}
