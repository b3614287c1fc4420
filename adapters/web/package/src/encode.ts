import { invalid } from './error.js';
import { type Picture, checked } from './input.js';
import { Call } from './machine.js';
import { ENCODE, type EncodeOptions } from './options.js';
import { expect, flatten, isObject, real, uint32 } from './rules.js';
import { progressTo, write } from './writer.js';

/** Each picture is copied before the next is asked for, so they may all share one buffer. */
export type Pictures = Iterable<Picture> | AsyncIterable<Picture>;

/** Frames that can be played from any time, as those of a video can. */
export interface Clip {
  /** It may be rough. Without it, `play` is asked only for all frames. */
  readonly durationMs?: number;
  /** It may be rough, and gives progress its total. */
  readonly frameCount?: number;
  /** The frames that are shown between two times. For all of them, those are 0 and Infinity. */
  play(fromMs: number, toMs: number): Pictures;
}

const DEFAULT_DELAY_MS = 100;

function isPictures(value: unknown): value is Pictures {
  return isObject(value) && (Symbol.iterator in value || Symbol.asyncIterator in value);
}

function playerOf(clip: Clip, defaultDelayMs: number) {
  let firstCount: number | undefined;
  return async function* (fromMs: number, toMs: number): AsyncGenerator<Picture, undefined> {
    const pictures = clip.play(fromMs, toMs);
    expect(isPictures(pictures), 'what play() returns', 'an iterable of pictures');
    let count = 0;
    for await (const picture of pictures) {
      yield checked(picture, `frame ${count++}`, defaultDelayMs);
    }
    if (fromMs === 0 && toMs === Infinity && count !== (firstCount ??= count)) {
      throw invalid(`the first pass got ${firstCount} frames, and a later one ${count}`);
    }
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
  const flat = flatten(options, ENCODE);
  const clip = clipOf(frames, options);
  flat.set('clipDurationMs', real(clip.durationMs ?? 0, "the clip's durationMs"));
  flat.set('clipFrames', uint32(clip.frameCount ?? 0, "the clip's frameCount"));
  const player = playerOf(clip, options.delayMs ?? DEFAULT_DELAY_MS);
  let run: ReturnType<typeof player> | undefined;
  // A run that was not played to its end may clean up. A frame may never come, so not waiting.
  const endRun = () => void run?.return(undefined).catch(() => undefined);
  const answers = {
    ...progressTo(options),
    play: (fromMs: number, toMs: number) => {
      endRun();
      run = player(fromMs, toMs);
    },
    frame: async () => (await run?.next())?.value,
  };
  return write('encode', new Call([], flat), answers, options.signal).finally(endRun);
}
