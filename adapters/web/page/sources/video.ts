// Mediabunny takes the container apart, and the browser's own decoder makes pictures of it. Both
// read the file piece by piece, and hold only a few frames.

import { EncodedPacketSink, type VideoSample } from 'mediabunny';

import type { Facts, Flaw } from '../messages.js';
import { toBt601 } from './colors.js';
import { deinterlaced } from './fields.js';
import { PlaneConverter, isHdr } from './planes.js';
import { samplesOf } from './samples.js';
import { type Box, type Context, type Reader, Refusal, quoted, within } from './source.js';
import { type Video, endOf, videoOf } from './track.js';

/** Enough frames to tell the rate by. */
const RATE_SAMPLE = 120;
/** As in ffmpeg, for a video with too few frames to tell. */
const ASSUMED_FPS = 25;
/** At so many places, the page looks at what a video shows. */
const LOOKS = 5;

async function rateOf({ track }: Video): Promise<number> {
  const { averagePacketRate, packetCount } = await track.computePacketStats(RATE_SAMPLE);
  const last = await new EncodedPacketSink(track).getPacket(Infinity, { metadataOnly: true });
  // A browser's recording gives its last frame no duration, so that one takes none of the time.
  const timed = packetCount - (packetCount < RATE_SAMPLE && last?.duration === 0 ? 1 : 0);
  const fps = (averagePacketRate * timed) / packetCount;
  return Number.isFinite(fps) && fps > 0 ? fps : ASSUMED_FPS;
}

async function factsOf(file: File, mediaType: string): Promise<Facts> {
  const video = await videoOf(file);
  const { track, start } = video;
  const fps = await rateOf(video);
  const { end, cutShort } = await endOf(file, track, 1 / fps);
  if (!(end > start)) throw new Error('no frames');
  const keysMs = new Set<number>();
  for (let look = 0; look < LOOKS; look++) {
    const stamp = start + ((look + 0.5) / LOOKS) * (end - start);
    const key = await new EncodedPacketSink(track).getKeyPacket(stamp);
    keysMs.add(1000 * Math.max(0, (key?.timestamp ?? 0) - start));
  }
  return {
    ...{ reader: 'video', mediaType, plays: 0, cutShort, keysMs: [...keysMs] },
    width: await track.getDisplayWidth(),
    height: await track.getDisplayHeight(),
    durationMs: 1000 * (end - start),
    frameCount: fps * (end - start),
  };
}

/** Makes of a sample what png2gif would, as far as the browser hands over its planes. */
class Developer {
  readonly #planes = new PlaneConverter();
  #progressive: VideoSample | undefined;

  constructor(private readonly video: Video) {}

  /** The result lasts until the next call. */
  async develop(sample: VideoSample) {
    this.close();
    const { isInterlaced, isMiscolored } = this.video;
    const flaws: Flaw[] = [];
    if (isInterlaced && !(this.#progressive = await deinterlaced(sample))) flaws.push('combed');
    const whole = this.#progressive ?? sample;
    const convert = await this.#planes.take(whole);
    if (isHdr(whole) && !convert) flaws.push('dim');

    const shape = { width: sample.displayWidth, height: sample.displayHeight };
    const draw = (context: Context, ...box: Box) => {
      // A frame of another shape than the video's stands between black bars.
      const place = within(shape, ...box);
      if (place.join() !== box.join()) context.fillRect(...box);
      const converted = convert?.(Math.max(1, Math.floor(shape.width / place[2])));
      (converted ?? whole).draw(context, ...place);
      converted?.close();
      if (isMiscolored && !converted) toBt601(context, ...place);
    };
    return { draw, flaws };
  }

  close(): void {
    this.#progressive?.close();
    this.#progressive = undefined;
  }
}

function blame(file: File, error: unknown): Refusal {
  if (error instanceof Refusal) return error;
  const sentence = 'is damaged or cut short, and no frame of it can be read. Copy it anew.';
  return new Refusal(`${quoted(file)} ${sentence}`, { cause: error });
}

export const video: Reader = {
  inspect: (file, mediaType) =>
    factsOf(file, mediaType).catch((error: unknown) => Promise.reject(blame(file, error))),

  /** A frame lasts until the next, whatever the file says: recordings have gaps, as has damage. */
  async *shots(file, { width, height, durationMs }, startMs) {
    const video = await videoOf(file);
    const developer = new Developer(video);
    const timeOf = (sample: VideoSample) => Math.max(0, 1000 * (sample.timestamp - video.start));
    const held: VideoSample[] = [];
    const damage: Flaw[] = [];
    // Where the frame that is due is missing, the next one stands in for it.
    let fromMs = startMs;
    const shotOf = async (sample: VideoSample, toMs: number) => {
      const { draw, flaws } = await developer.develop(sample);
      const span = { fromMs: Math.min(fromMs, timeOf(sample)), toMs };
      fromMs = toMs;
      return { ...span, width, height, draw, flaws: [...flaws, ...damage.splice(0)] };
    };
    try {
      const from = video.start + startMs / 1000;
      for await (const next of samplesOf(video.track, from, () => damage.push('damaged'))) {
        const [before] = held;
        held.push(next);
        if (before && timeOf(next) > fromMs) yield await shotOf(before, timeOf(next));
        if (before) held.shift()?.close();
      }
      const [last] = held;
      if (!last) throw blame(file, undefined);
      const ownEndMs = Math.max(timeOf(last) + 1000 * last.duration, fromMs);
      yield await shotOf(last, damage.length > 0 ? ownEndMs : Math.max(fromMs, durationMs));
    } finally {
      developer.close();
      for (const sample of held) sample.close();
    }
  },
};
