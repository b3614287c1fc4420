// join() chooses the same frames of each GIF, where the job chooses among those of the whole.

import { decode } from './decode.js';
import { GifError, invalid } from './error.js';
import type { FrameNumber, JoinOptions } from './options.js';
import type { JobOptions } from './tables.js';

/** On GIF's clock of 10 ms, as the job cuts. A time that is too short still shows a picture. */
function partOf({ startMs = 0, endMs = 0 }: JoinOptions): [fromMs: number, toMs: number] {
  if (startMs < 0 || (endMs !== 0 && endMs <= startMs)) throw invalid('the selection is empty');
  const [from, to] = [Math.ceil(startMs / 10 - 0.5), Math.round(endMs / 10)];
  if (endMs === 0 || to > from) return [10 * from, 10 * to || Infinity];
  return [10 * Math.floor(startMs / 10), 10 * Math.floor(startMs / 10) + 10];
}

/** One GIF's chosen frames, in their order. The last of `starts` is when the GIF ends. */
function chosen(starts: number[], options: JoinOptions, playsOnce: boolean): number[] {
  const last = starts.length - 2;
  const [fromMs, toMs] = partOf(options);
  const existing = (frame: FrameNumber) => {
    if (frame === 'last' || frame <= last) return frame === 'last' ? last : frame;
    throw invalid(`there is no frame ${frame}: the input has frames 0 to ${last}`);
  };
  const spans = options.frames?.length ? options.frames : [[0, last] as const];
  const named = spans.flatMap((span) => {
    const [from = 0, to = from] = [span].flat().map(existing);
    const step = Math.sign(to - from);
    return Array.from({ length: Math.abs(to - from) + 1 }, (_, i) => from + i * step);
  });
  const frames = named.filter((i) => (starts[i] ?? 0) < toMs && (starts[i + 1] ?? 0) > fromMs);
  if (frames.length === 0) throw invalid('no chosen frame lies between the start and the end');
  if (options.reverse) frames.reverse();
  return options.bounce ? [...frames, ...frames.slice(playsOnce ? 0 : 1, -1).reverse()] : frames;
}

/** Neighbors become one span, which the job plays without a seek. */
function spansOf(frames: number[]): string[] {
  const spans: [number, number][] = [];
  for (const frame of frames) {
    const span = spans.at(-1);
    const isNext = span && Math.abs(frame - span[1]) === 1;
    if (isNext && Math.abs(frame - span[0]) > Math.abs(span[1] - span[0])) span[1] = frame;
    else spans.push([frame, frame]);
  }
  return spans.map((span) => span.join('-'));
}

/** The options that replace the job's own choice of frames. For one GIF, that is right as it is. */
export async function selectionOfEach(
  gifs: readonly Uint8Array[],
  options: JoinOptions,
): Promise<JobOptions> {
  const { startMs, endMs, reverse, bounce, maxPixels, maxFrames, maxTotalPixels } = options;
  const chooses = [options.frames?.length, startMs, endMs, reverse, bounce].some(Boolean);
  if (gifs.length < 2 || !chooses) return {};
  const [fromMs, toMs] = partOf(options);
  const [frames, parts]: [string[], string[]] = [[], []];
  let [framesBefore, beforeMs, plays] = [0, 0, options.plays];
  for (const [index, gif] of gifs.entries()) {
    try {
      const own = await decode(gif, { maxPixels, maxFrames, maxTotalPixels, borrow: true });
      const starts = [0, ...Array.from(own, (frame) => frame.startMs + frame.delayMs)];
      const lengthMs = starts.at(-1) ?? 0;
      plays ??= own.plays;
      frames.push(...spansOf(chosen(starts, options, plays === 1).map((i) => framesBefore + i)));
      parts.push(`${beforeMs + fromMs}ms-${beforeMs + Math.min(toMs, lengthMs)}ms`);
      [framesBefore, beforeMs] = [framesBefore + starts.length - 1, beforeMs + lengthMs];
    } catch (error) {
      if (!(error instanceof GifError)) throw error;
      const message = `GIF ${index + 1}: ${error.message}`;
      throw new GifError(error.code, message, error.offset, error.frame);
    }
  }
  return { frames, parts, startMs: undefined, endMs: undefined, reverse: false, bounce: false };
}
