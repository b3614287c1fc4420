import { invalid } from './error.js';
import { type Picture, checked } from './input.js';
import { type FrameSource, type JobControl, runJob } from './job.js';
import { ENCODE, type EncodeOptions } from './options.js';
import { checkOptions, expect, isObject, real, uint32 } from './rules.js';
import { translate } from './translate.js';

/** Each picture is copied before the next is asked for, so they may all share one buffer. */
export type Pictures = Iterable<Picture> | AsyncIterable<Picture>;

/** Frames that can be played from any time, as those of a video can. */
export interface Clip {
  /** It may be rough. */
  readonly durationMs?: number;
  /** It may be rough, and gives progress its total. */
  readonly frameCount?: number;
  /** The frames that are shown between two times. It is asked for all: from 0 to Infinity. */
  play(fromMs: number, toMs: number): Pictures;
}

const DEFAULT_DELAY_MS = 100;

function isPictures(value: unknown): value is Pictures {
  return isObject(value) && (Symbol.iterator in value || Symbol.asyncIterator in value);
}

function playerOf(clip: Clip, defaultDelayMs: number) {
  let firstCount: number | undefined;
  return async function* (): AsyncGenerator<Picture, undefined> {
    const pictures = clip.play(0, Infinity);
    expect(isPictures(pictures), 'what play() returns', 'an iterable of pictures');
    let count = 0;
    for await (const picture of pictures) {
      yield checked(picture, `frame ${count++}`, defaultDelayMs);
    }
    if (count !== (firstCount ??= count)) {
      throw invalid(`the first pass got ${firstCount} frames, and a later one ${count}`);
    }
    if (count === 0) throw invalid('a GIF needs at least one frame');
  };
}

function clipOf(frames: Pictures | Clip, options: EncodeOptions): Clip {
  if (!isPictures(frames)) {
    const isClip = isObject(frames) && typeof frames.play === 'function';
    expect(isClip, 'the frames', 'an iterable of pictures, or a clip');
    return frames;
  }
  const takesPasses = options.maxBytes || (options.maxColors && !options.palette?.length);
  if (takesPasses && 'next' in frames) {
    throw invalid('maxBytes and maxColors take several passes, and an iterator gives only one');
  }
  return { frameCount: Array.isArray(frames) ? frames.length : undefined, play: () => frames };
}

/**
 * Makes a GIF. It holds only a few pictures at a time, however many there are. With `maxBytes`, it
 * also keeps up to 256 MiB of their changes, and plays them again if there are more.
 */
export async function encode(
  frames: Pictures | Clip,
  options: EncodeOptions = {},
): Promise<Uint8Array<ArrayBuffer>> {
  checkOptions(options, ENCODE);
  const clip = clipOf(frames, options);
  const { durationMs = 0, frameCount = 0 } = clip;
  real(durationMs, "the clip's durationMs");
  uint32(frameCount, "the clip's frameCount");
  const player = playerOf(clip, options.delayMs ?? DEFAULT_DELAY_MS);
  let run = player();
  // A run that was not played to its end may clean up. A frame may never come, so not waiting.
  const endRun = () => void run.return(undefined).catch(() => undefined);
  const source: FrameSource = {
    // This is the kind whose pixels are exact, and whose length may be rough.
    ...{ kind: 'lossless_video', durationMs, frameCount },
    next: async () => (await run.next()).value,
    seek() {
      endRun();
      run = player();
      return 0;
    },
  };
  const control: JobControl = {
    signal: options.signal,
    onStep: (_, done, total) => options.onProgress?.({ done, total }),
  };
  return (await runJob([source], translate(options), control).finally(endRun)).gif;
}
