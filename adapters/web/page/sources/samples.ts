// A video's decoded frames. A browser's decoder gives up at the first error, so after a damaged
// spot a new one starts at the next key frame.

import {
  type EncodedPacket, EncodedPacketSink, type InputVideoTrack, VideoSample, VideoSampleSink,
} from 'mediabunny';

const VERIFIED = { verifyKeyPackets: true };

/**
 * The frames from one key frame up to the next, or up to the damage. Mediabunny decodes ahead, and
 * after an error drops the good frames that it holds, so these are decoded one at a time.
 */
async function* salvaged(
  track: InputVideoTrack,
  key: EncodedPacket,
  nextKey?: EncodedPacket,
): AsyncGenerator<VideoSample, void> {
  const [config, rotation] = [await track.getDecoderConfig(), await track.getRotation()];
  if (!config) return;
  const ready: VideoSample[] = [];
  let wake = (): void => undefined;
  const decoder = new VideoDecoder({
    output: (frame) => ready.push(new VideoSample(frame, { rotation })),
    error: () => wake(),
  });
  decoder.ondequeue = () => wake();
  try {
    decoder.configure({ ...config, optimizeForLatency: true });
    for await (const packet of new EncodedPacketSink(track).packets(key, nextKey, VERIFIED)) {
      decoder.decode(packet.toEncodedVideoChunk());
      await new Promise<void>((resolve) => (wake = resolve));
      for (let sample; (sample = ready.shift()); ) yield sample;
    }
    await decoder.flush();
  } catch {
    // This is the damage, and what came before it follows.
  } finally {
    if (decoder.state !== 'closed') decoder.close();
  }
  yield* ready;
}

/**
 * From the frame on show at this stamp, or one before it. Stamps rise. `onDamage` is called when
 * frames after the last one that was given are missing. The caller closes each sample.
 */
export async function* samplesOf(
  track: InputVideoTrack,
  from: number,
  onDamage: () => void,
): AsyncGenerator<VideoSample, void> {
  const packets = new EncodedPacketSink(track);
  let last = -Infinity;
  async function* newOnes(samples: AsyncIterable<VideoSample>) {
    for await (const sample of samples) {
      if (sample.timestamp <= last) sample.close();
      else yield ((last = sample.timestamp), sample);
    }
  }
  for (let at: number | undefined = from; at !== undefined; ) {
    try {
      return yield* newOnes(new VideoSampleSink(track).samples(at));
    } catch {
      const key: EncodedPacket | null =
        (await packets.getKeyPacket(Math.max(at, last), VERIFIED).catch(() => null)) ??
        (await packets.getFirstKeyPacket(VERIFIED).catch(() => null));
      const next: EncodedPacket | null =
        key && (await packets.getNextKeyPacket(key, VERIFIED).catch(() => null));
      if (key) yield* newOnes(salvaged(track, key, next ?? undefined));
      onDamage();
      at = next && next.timestamp > at ? next.timestamp : undefined;
    }
  }
}
