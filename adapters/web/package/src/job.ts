// The library's job. Its options cross as names and texts, and the library judges them.

import type { Note } from './error.js';
import { type Input, type Picture, bytesOf, checked } from './input.js';
import { Call, type Numbers, packed } from './machine.js';
import { callback, expect, isObject, oneOf, real, text, uint32 } from './rules.js';
import { type JobOptions, REPEATED } from './tables.js';
import { type Answers, write } from './writer.js';

const KINDS = ['pictures', 'animation', 'video', 'lossless_video'] as const;

/** Frames that are asked for one by one. They have one size, unless the option `fit` is set. */
export interface FrameSource {
  /** `pictures` get their times from the options. The very pixels of a `video` are not kept. */
  readonly kind: (typeof KINDS)[number];
  /** Nothing after the last. Each is copied before the next is asked for. */
  next(): Picture | undefined | Promise<Picture | undefined>;
  /**
   * Makes the frame on show at `position` the next one, or any before it, and returns where that
   * one starts. A position counts milliseconds, or for `pictures` frames. Options that read frames
   * twice or out of order need it.
   */
  seek?(position: number): number | Promise<number>;
  /** These two give progress its share. Those of a video may be rough. */
  readonly frameCount?: number;
  readonly durationMs?: number;
  /** The steady rate of a recording. Above 30, it is divided by default. */
  readonly fps?: number;
  /** 0 is forever. */
  readonly plays?: number;
}

/** A GIF, pictures with or without a `delayMs`, or frames on demand. */
export type Source = Input | readonly Picture[] | FrameSource;

/** A picture that is laid on top after resizing, such as a logo or a line of text. */
export interface Overlay {
  /** Gives it for a canvas of this size. It may be asked for several sizes. */
  draw(width: number, height: number): Picture | Promise<Picture>;
  /** `center`, the default, a side such as `top`, a corner such as `bottom-right`, or `+X+Y`. */
  readonly place?: string;
  /** In the input's own time. */
  readonly startMs?: number;
  readonly endMs?: number;
}

const STAGES = ['surveying', 'estimating', 'writing'] as const;

export interface ConvertProgress {
  stage: (typeof STAGES)[number];
  /** From 1. A job that has to write again counts on. */
  pass: number;
  /** Of the whole job, from 0 to 1, if its length is known. */
  share?: number;
  /** Written so far. */
  sizeBytes: number;
}

export interface ConvertOptions extends JobOptions {
  overlays?: readonly Overlay[];
  /** Makes the call reject with the signal's reason, within a frame's work. */
  signal?: AbortSignal;
  onProgress?: (progress: ConvertProgress) => void;
}

export interface Converted {
  readonly gif: Uint8Array<ArrayBuffer>;
  readonly width: number;
  readonly height: number;
  readonly frameCount: number;
  readonly durationMs: number;
  /** 0 is forever. */
  readonly plays: number;
  /** As asked for, or the mean of what `maxSize` chose. */
  readonly quality?: number;
  readonly notes: readonly Note[];
}

/** The options as the command line has them: `endPauseMs: 50` is `end-pause` and `50ms`. */
export function settingsOf(options: JobOptions): [name: string, value: string][] {
  return Object.entries(options).flatMap(([key, value]: [string, unknown]) => {
    if (value === undefined) return [];
    const name = key.replace(/Ms$/, '').replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
    const texts = [value].flat().map((item: unknown) => {
      const isPlain = ['string', 'number', 'boolean'].includes(typeof item);
      expect(isPlain, key, 'a string, a number or a boolean');
      if (!key.endsWith('Ms')) return String(item);
      real(item, key);
      return `${String(item)}ms`;
    });
    const values = REPEATED.includes(key) || texts.length === 0 ? texts : [texts.join()];
    return values.map((one): [string, string] => [name, one]);
  });
}

/** Nothing for a GIF. */
function framesOf(source: Source): FrameSource | undefined {
  if (isObject(source) && 'next' in source) return source as FrameSource;
  if (!Array.isArray(source)) return undefined;
  const pictures: readonly Picture[] = source;
  let next = 0;
  const isTimed = pictures.some((picture) => picture.delayMs !== undefined);
  return {
    kind: isTimed ? 'animation' : 'pictures',
    frameCount: pictures.length,
    next: () => pictures[next++],
    seek: (position) => {
      let start = 0;
      for (next = 0; next + 1 < pictures.length; next++) {
        // Only the job knows how long a picture without a delay lasts, so the search stops there.
        const length = isTimed ? (pictures[next]?.delayMs ?? Infinity) : 1;
        if (!(length > 0 && start + length <= position)) break;
        start += length;
      }
      return start;
    },
  };
}

/** The fields of SourceFacts in native/job.cpp. */
function factsOf(frames?: FrameSource): Numbers {
  if (!frames) return [-1, 0, 0, 0, 0, 0];
  const { kind, frameCount = 0, durationMs = 0, fps = 0, plays } = frames;
  oneOf(...KINDS)(kind, "a source's kind");
  uint32(frameCount, "a source's frameCount");
  real(durationMs, "a source's durationMs");
  real(fps, "a source's fps");
  uint32(plays ?? 0, "a source's plays");
  const canSeek = Number(frames.seek !== undefined);
  return [KINDS.indexOf(kind), canSeek, frameCount, durationMs, fps, plays ?? -1];
}

/** What a job takes beside the library's options. */
export interface JobControl extends Pick<ConvertOptions, 'overlays' | 'signal'> {
  onStep?: (progress: ConvertProgress, frames: number, totalFrames: number) => void;
}

function answersOf(frames: (FrameSource | undefined)[], control: JobControl): Answers {
  return {
    async next(source) {
      const picture = await frames[source]?.next();
      return picture && checked(picture, `a frame of source ${source}`);
    },
    async seek(source, to) {
      const start = await frames[source]?.seek?.(to);
      real(start, 'what seek() returns');
      return start;
    },
    async overlay(index, width, height) {
      const picture = await control.overlays?.[index]?.draw(width, height);
      return picture && checked(picture, `overlay ${index}`);
    },
    progress(index, pass, share, sizeBytes, done, total) {
      const step = { stage: STAGES[index] ?? 'writing', pass, sizeBytes };
      control.onStep?.({ ...step, share: share < 0 ? undefined : share }, done, total);
    },
  };
}

/** Every call that writes a GIF comes through here. The `call` holds the job's report. */
export async function runJob(
  sources: readonly Source[],
  options: JobOptions,
  control: JobControl,
): Promise<{ gif: Uint8Array<ArrayBuffer>; call: Call }> {
  const frames = sources.map(framesOf);
  const { overlays = [] } = control;
  const places = overlays.map(({ place = 'center' }) => place);
  const times = overlays.flatMap(({ startMs = 0, endMs = 0 }) => [startMs, endMs]);
  for (const place of places) text(place, "an overlay's place");
  for (const ms of times) real(ms, "an overlay's time");
  const numbers = new Map([
    ['settings', packed(settingsOf(options).flat())],
    ['sources', frames.flatMap(factsOf)],
    ['places', packed(places)],
    ['overlayTimesMs', times],
  ]);
  const gifs = sources.map((source, i) => bytesOf(frames[i] ? new Uint8Array() : source as Input));
  const call = new Call(await Promise.all(gifs), numbers);
  return { gif: await write('convert', call, answersOf(frames, control), control.signal), call };
}

/** Does what `gifwright convert` does. The sources play one after another. */
export async function convert(
  sources: readonly Source[],
  options: ConvertOptions = {},
): Promise<Converted> {
  expect(Array.isArray(sources), 'the sources', 'an array');
  expect(isObject(options), 'the options', 'an object');
  const { overlays, signal, onProgress, ...own }: ConvertOptions = options;
  if (onProgress !== undefined) callback(onProgress, 'onProgress');
  const onStep = (progress: ConvertProgress) => onProgress?.(progress);
  const { gif, call } = await runJob(sources, own, { overlays, signal, onStep });
  return {
    gif,
    width: call.number('width'),
    height: call.number('height'),
    frameCount: call.number('frameCount'),
    durationMs: call.number('durationMs'),
    plays: call.number('plays'),
    quality: call.numbers.get('quality'),
    notes: call.notes,
  };
}
