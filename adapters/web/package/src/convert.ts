// The library's job. Its options cross as names and texts, and the library judges them.

import type { Note } from './error.js';
import { type Input, type Picture, bytesOf, checked } from './input.js';
import { Call } from './machine.js';
import { type Numbers, expect, isObject, listOf, oneOf, real, text, uint32 } from './rules.js';
import { type JobOptions, REPEATED } from './tables.js';
import { type Answers, write } from './writer.js';

/** Frames that are asked for one by one. They have one size, unless the option `fit` is set. */
export interface FrameSource {
  /** `pictures` get their times from the options. The very pixels of a `video` are not kept. */
  readonly kind: 'pictures' | 'animation' | 'video' | 'lossless_video';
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
      return key.endsWith('Ms') ? `${real(item, key).join()}ms` : String(item);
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
  return {
    kind: pictures.some((picture) => picture.delayMs !== undefined) ? 'animation' : 'pictures',
    frameCount: pictures.length,
    next: () => pictures[next++],
    seek: () => (next = 0),
  };
}

/** The fields of SourceFacts in native/job.cpp. */
function factsOf(frames?: FrameSource): Numbers {
  if (!frames) return [-1, 0, 0, 0, 0, 0];
  return [
    ...oneOf('pictures', 'animation', 'video', 'lossless_video')(frames.kind, "a source's kind"),
    Number(frames.seek !== undefined),
    ...uint32(frames.frameCount ?? 0, "a source's frameCount"),
    ...real(frames.durationMs ?? 0, "a source's durationMs"),
    ...real(frames.fps ?? 0, "a source's fps"),
    ...(frames.plays === undefined ? [-1] : uint32(frames.plays, "a source's plays")),
  ];
}

function answersOf(frames: (FrameSource | undefined)[], options: ConvertOptions): Answers {
  return {
    async next(source) {
      const picture = await frames[source]?.next();
      return picture && checked(picture, `a frame of source ${source}`);
    },
    seek: async (source, to) => real(await frames[source]?.seek?.(to), 'what seek() returns')[0],
    async overlay(index, width, height) {
      const picture = await options.overlays?.[index]?.draw(width, height);
      return picture && checked(picture, `overlay ${index}`);
    },
    progress(index, pass, share, sizeBytes) {
      const stage = STAGES[index] ?? 'writing';
      options.onProgress?.({ stage, pass, share: share < 0 ? undefined : share, sizeBytes });
    },
  };
}

/** Does what `gifwright convert` does. The sources play one after another. */
export async function convert(
  sources: readonly Source[],
  options: ConvertOptions = {},
): Promise<Converted> {
  expect(Array.isArray(sources), 'the sources', 'an array');
  expect(isObject(options), 'the options', 'an object');
  const { overlays = [], signal, onProgress, ...own }: ConvertOptions = options;
  expect(['undefined', 'function'].includes(typeof onProgress), 'onProgress', 'a function');
  const frames = sources.map(framesOf);
  const times = overlays.flatMap(({ startMs = 0, endMs = 0 }) => [startMs, endMs]);
  const flat = new Map([
    ['settings', listOf(text)(settingsOf(own).flat(), 'the options')],
    ['sources', frames.flatMap(factsOf)],
    ['places', overlays.flatMap(({ place = 'center' }) => text(place, "an overlay's place"))],
    ['overlayTimesMs', times.flatMap((ms) => real(ms, "an overlay's time"))],
  ]);
  const gifs = sources.map((source, i) => bytesOf(frames[i] ? new Uint8Array() : source as Input));
  const call = new Call(await Promise.all(gifs), flat);
  return {
    gif: await write('convert', call, answersOf(frames, options), signal),
    width: call.number('width'),
    height: call.number('height'),
    frameCount: call.number('frameCount'),
    durationMs: call.number('durationMs'),
    plays: call.number('plays'),
    quality: call.numbers.get('quality'),
    notes: call.notes,
  };
}
