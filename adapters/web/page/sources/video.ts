// Mediabunny takes the container apart, and the browser's own decoder makes pictures of it. Both
// read the file piece by piece, and hold only a few frames.

import {
  BlobSource, Input, MATROSKA, MP4, QTFF, type VideoSample, VideoSampleSink, WEBM,
} from 'mediabunny';

import type { Span } from '../messages.js';
import { Refusal, type Shot, type Source, lackOfCodecs, quoted } from './source.js';

/** Enough frames to tell the rate by. */
const RATE_SAMPLE = 120;

async function trackOf(file: File) {
  if (typeof VideoDecoder === 'undefined') {
    throw lackOfCodecs('This browser is too old to read video frame by frame.');
  }
  const input = new Input({ source: new BlobSource(file), formats: [MP4, QTFF, WEBM, MATROSKA] });
  const track = await input.getPrimaryVideoTrack();
  if (!track) throw new Refusal(`${quoted(file)} has no video in it, or is cut short.`);
  if (!(await track.canDecode())) {
    const codec = (await track.getCodec()) ?? String(await track.getInternalCodecId());
    throw new Refusal(`${quoted(file)} is in a video format that this browser lacks: ${codec}.`);
  }
  return track;
}

export async function openVideo(file: File): Promise<Source> {
  const blame = (error: unknown): never => {
    if (error instanceof Refusal) throw error;
    throw new Refusal(`${quoted(file)} is damaged or cut short.`, { cause: error });
  };
  return read(file, blame).catch(blame);
}

async function read(file: File, blame: (error: unknown) => never): Promise<Source> {
  const track = await trackOf(file);
  // Frames before time 0 are those that an editor has cut away.
  const firstMs = 1000 * Math.max(0, await track.getFirstTimestamp());
  const durationMs = 1000 * (await track.computeDuration()) - firstMs;
  const { packetCount, averagePacketRate } = await track.computePacketStats(RATE_SAMPLE);
  if (!(durationMs > 0)) throw new Refusal(`${quoted(file)} has no frames, or is cut short.`);

  const shotOf = (sample: VideoSample, fromMs: number, toMs: number): Shot => ({
    fromMs,
    toMs,
    draw: (context) => sample.draw(context, 0, 0, context.canvas.width, context.canvas.height),
  });

  /** A frame lasts until the next, whatever the file says: screen recordings have gaps. */
  async function* shots({ fromMs, toMs }: Span): AsyncGenerator<Shot> {
    const sink = new VideoSampleSink(track);
    const held: VideoSample[] = [];
    let startMs = fromMs;
    try {
      for await (const next of sink.samples((firstMs + fromMs) / 1000, (firstMs + toMs) / 1000)) {
        const [before] = held;
        held.push(next);
        if (!before) continue;
        const endMs = 1000 * next.timestamp - firstMs;
        if (endMs > startMs) yield shotOf(before, startMs, endMs);
        startMs = Math.max(startMs, endMs);
        held.shift()?.close();
      }
      if (!held[0]) throw new Error('no frame was decoded');
      yield shotOf(held[0], startMs, toMs);
    } catch (error) {
      blame(error);
    } finally {
      for (const sample of held) sample.close();
    }
  }

  const [width, height] = [await track.getDisplayWidth(), await track.getDisplayHeight()];
  const timing = { durationMs, fps: averagePacketRate, still: packetCount === 1, plays: 0 };
  return { facts: { kind: 'video', width, height, ...timing, comments: [] }, shots };
}
