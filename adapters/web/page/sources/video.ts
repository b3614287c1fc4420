// Mediabunny takes the container apart, and the browser's own decoder makes pictures of it. Both
// read the file piece by piece, and hold only a few frames.

import {
  BlobSource,
  EncodedPacketSink,
  Input,
  type InputVideoTrack,
  MATROSKA,
  MP4,
  MPEG_TS,
  QTFF,
  type VideoSample,
  VideoSampleSink,
  WEBM,
} from 'mediabunny';

import type { Facts, Span } from '../messages.js';
import { settleColors, toBt601 } from './colors.js';
import { undecodable } from './kinds.js';
import { type Reader, Refusal, type Shot, lackOfCodecs, quoted, within } from './source.js';

/** Enough frames to tell the rate by. */
const RATE_SAMPLE = 120;
/** A whole file may fall short of the length that it states by this much. */
const SLACK_S = 0.25;

const tracks = new WeakMap<File, InputVideoTrack>();
const miscolored = new WeakSet<File>();

async function trackOf(file: File): Promise<InputVideoTrack> {
  const known = tracks.get(file);
  if (known) return known;
  if (typeof VideoDecoder === 'undefined') {
    throw lackOfCodecs('This browser is too old to read video frame by frame.');
  }
  const formats = [MP4, QTFF, WEBM, MATROSKA, MPEG_TS];
  const input = new Input({ source: new BlobSource(file), formats });
  const track = await input.getPrimaryVideoTrack();
  if (!track) {
    if ((await input.getFormat()) === MPEG_TS) throw undecodable(file);
    if ((await input.getTracks()).length === 0) throw new Error('no tracks');
    throw new Refusal(`${quoted(file)} has only sound. Choose a video, a GIF or pictures.`);
  }
  if (await settleColors(track)) miscolored.add(file);
  if (!(await track.canDecode())) throw undecodable(file, (await track.getCodec()) ?? undefined);
  tracks.set(file, track);
  return track;
}

/** Frames before time 0 are those that an editor has cut away. */
async function startOf(track: InputVideoTrack): Promise<number> {
  return Math.max(0, await track.getFirstTimestamp());
}

/** Where the last frame that the file really holds ends, in seconds. */
async function endOf(track: InputVideoTrack): Promise<{ end: number; cutShort: boolean }> {
  const end = await track.computeDuration();
  if (end > 0) {
    const stated = (await track.input.getDurationFromMetadata()) ?? 0;
    return { end, cutShort: stated > SLACK_S + (await track.input.computeDuration()) };
  }
  // The index names a last frame that is not there.
  let reached = 0;
  const packets = new EncodedPacketSink(track).packets(undefined, undefined, {
    metadataOnly: true,
  });
  for await (const { timestamp, duration } of packets) {
    reached = Math.max(reached, timestamp + duration);
  }
  return { end: reached, cutShort: true };
}

async function factsOf(file: File, mediaType: string): Promise<Facts> {
  const track = await trackOf(file);
  const [start, { end, cutShort }] = [await startOf(track), await endOf(track)];
  if (!(end > start)) throw new Error('no frames');
  const { averagePacketRate } = await track.computePacketStats(RATE_SAMPLE);
  const middle = await new EncodedPacketSink(track).getKeyPacket((start + end) / 2);
  return {
    ...{ reader: 'video', mediaType, plays: 0, cutShort },
    width: await track.getDisplayWidth(),
    height: await track.getDisplayHeight(),
    durationMs: 1000 * (end - start),
    frameCount: Number.isFinite(averagePacketRate) ? averagePacketRate * (end - start) : 1,
    posterMs: 1000 * Math.max(0, (middle?.timestamp ?? 0) - start),
  };
}

/** A frame of another shape than the video's stands between black bars. */
function shotOf(file: File, sample: VideoSample, { width, height }: Facts, span: Span): Shot {
  return {
    ...span,
    width,
    height,
    draw(context, ...box) {
      const place = within({ width: sample.displayWidth, height: sample.displayHeight }, ...box);
      if (place.join() !== box.join()) context.fillRect(...box);
      sample.draw(context, ...place);
      if (miscolored.has(file)) toBt601(context, ...place);
    },
  };
}

function blame(file: File, error: unknown): Refusal {
  if (error instanceof Refusal) return error;
  const sentence = 'is damaged or cut short, and no frame of it can be read. Copy it anew.';
  return new Refusal(`${quoted(file)} ${sentence}`, { cause: error });
}

export const video: Reader = {
  inspect: (file, mediaType) =>
    factsOf(file, mediaType).catch((error: unknown) => Promise.reject(blame(file, error))),

  /** A frame lasts until the next, whatever the file says: screen recordings have gaps. */
  async *shots(file, facts, fromMs) {
    const track = await trackOf(file);
    const start = await startOf(track);
    const timeOf = (sample: VideoSample) => Math.max(0, 1000 * (sample.timestamp - start));
    const held: VideoSample[] = [];
    try {
      let damaged = false;
      try {
        for await (const next of new VideoSampleSink(track).samples(start + fromMs / 1000)) {
          const [before] = held;
          held.push(next);
          if (!before) continue;
          const span = { fromMs: timeOf(before), toMs: timeOf(next) };
          if (span.toMs > span.fromMs) yield shotOf(file, before, facts, span);
          held.shift()?.close();
        }
      } catch {
        damaged = true;
      }
      const [last] = held;
      if (!last) throw blame(file, undefined);
      const toMs = Math.max(timeOf(last) + 1000 * last.duration, damaged ? 0 : facts.durationMs);
      yield { ...shotOf(file, last, facts, { fromMs: timeOf(last), toMs }), damaged };
    } finally {
      for (const sample of held) sample.close();
    }
  },
};
