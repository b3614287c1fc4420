import { invalid } from './error.js';
import { Call } from './machine.js';
import { ENCODE, type EncodeOptions, type Picture } from './options.js';
import { expect, flatten, isObject, real, uint32 } from './rules.js';
import { type Player, write } from './writer.js';

/** Each picture is copied before the next is asked for, so they may all share one buffer. */
export type Pictures = Iterable<Picture> | AsyncIterable<Picture>;

const DEFAULT_DELAY_MS = 100;

function isPictures(value: unknown): value is Pictures {
  return isObject(value) && (Symbol.iterator in value || Symbol.asyncIterator in value);
}

function isBytes(value: unknown): value is Picture['data'] {
  return ArrayBuffer.isView(value) && (value as Uint8Array).BYTES_PER_ELEMENT === 1;
}

function checked(picture: Picture, name: string, defaultDelayMs: number): Required<Picture> {
  expect(isObject(picture), name, 'an object with data, width and height');
  const { data, width, height, delayMs = defaultDelayMs } = picture;
  uint32(width, `the width of ${name}`);
  uint32(height, `the height of ${name}`);
  real(delayMs, `the delayMs of ${name}`);
  const size = width * height * 4;
  expect(isBytes(data) && data.length === size, `the data of ${name}`, `${size} bytes of RGBA`);
  return { data, width, height, delayMs };
}

function playerOf(pictures: Pictures, defaultDelayMs: number): Player {
  let firstCount: number | undefined;
  return async function* () {
    let count = 0;
    for await (const picture of pictures) {
      yield checked(picture, `frame ${count++}`, defaultDelayMs);
    }
    if (count !== (firstCount ??= count)) {
      throw invalid(`the first pass got ${firstCount} frames, and a later one ${count}`);
    }
  };
}

/** Makes a GIF. It holds only a few pictures at a time, however many there are. */
export async function encode(
  frames: Pictures,
  options: EncodeOptions = {},
): Promise<Uint8Array<ArrayBuffer>> {
  const call = new Call([], flatten(options, ENCODE));
  expect(isPictures(frames), 'the frames', 'an iterable of pictures');
  const takesPasses = options.maxBytes || (options.maxColors && !options.palette?.length);
  if (takesPasses && 'next' in frames) {
    throw invalid('maxBytes and maxColors take several passes, and an iterator gives only one');
  }
  return write('encode', call, options, playerOf(frames, options.delayMs ?? DEFAULT_DELAY_MS));
}
