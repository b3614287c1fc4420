import { GifError } from './error.js';
import { type Input, bytesOf } from './input.js';
import { Call, Machine, flat, lazyPool } from './machine.js';
import { type Rules, checkOptions, flag, uint32, uint64 } from './rules.js';

/** Bounds on the memory and time that an input can ask for. */
export interface Limits {
  /** The area of the canvas, and of any one frame. The default is 2^27. */
  maxPixels?: number;
  /** The default is a million. */
  maxFrames?: number;
  /** The area of all frames together. The default is 2^36. */
  maxTotalPixels?: number;
}

export interface DecodeOptions extends Limits {
  /** Fail on the first departure from the specification, where browsers carry on. */
  strict?: boolean;
  /** Save a copy per frame: `data` is then only for reading, and only until the next step. */
  borrow?: boolean;
}

export interface Info {
  readonly width: number;
  readonly height: number;
  readonly frameCount: number;
  /** 0 is forever. */
  readonly plays: number;
  /** Of one play, as browsers show it. */
  readonly durationMs: number;
  readonly comments: readonly string[];
}

export interface Rect {
  left: number;
  top: number;
  width: number;
  height: number;
}

/** The whole picture, as a browser shows it. Where there is an `ImageData` class, it is one. */
export interface Frame {
  readonly data: Uint8ClampedArray<ArrayBuffer>;
  readonly width: number;
  readonly height: number;
  readonly colorSpace: 'srgb';
  /** Counted from 0. */
  readonly index: number;
  readonly startMs: number;
  /** How long browsers show it. */
  readonly delayMs: number;
  /** What the file says. */
  readonly storedDelayMs: number;
  /** Holds every pixel that differs from the frame before. */
  readonly changed: Rect;
  /** Some of its pixels are missing from the file. */
  readonly damaged: boolean;
}

/** Each iteration decodes the frames anew, one at a time. */
export interface Gif extends Info {
  [Symbol.iterator](): IterableIterator<Frame>;
}

export const LIMITS: Rules<Limits> = {
  maxPixels: uint64,
  maxFrames: uint32,
  maxTotalPixels: uint64,
};
const DECODE: Rules<DecodeOptions> = { ...LIMITS, strict: flag, borrow: flag };

interface Decoder {
  probe(): void;
  open(size: number): void;
  next(): number;
  close(): void;
}

const loadPool = lazyPool(
  {
    url: () => new URL('./decoder.wasm', import.meta.url),
    inScript: () => import('./base64/decoder.js'),
  },
  (module) => new Machine<Decoder>(module),
);
type Decoders = Awaited<ReturnType<typeof loadPool>>;

function infoOf(pool: Decoders, call: Call): Info {
  const machine = pool.lend(call);
  machine.exports.probe();
  call.check();
  pool.takeBack(machine);
  return {
    width: call.number('width'),
    height: call.number('height'),
    frameCount: call.number('frameCount'),
    plays: call.number('plays'),
    durationMs: call.number('durationMs'),
    comments: call.texts.get('comment') ?? [],
  };
}

function imageOf(data: Frame['data'], width: number, height: number) {
  // ImageData cannot be empty, and a GIF can.
  if (typeof ImageData === 'undefined' || data.length === 0) {
    return { data, width, height, colorSpace: 'srgb' as const };
  }
  return new ImageData(data, width, height) as ImageData & { colorSpace: 'srgb' };
}

function* play(pool: Decoders, call: Call, info: Info, borrow: boolean): Generator<Frame> {
  const machine = pool.lend(call);
  const size = call.inputs[0]?.length ?? 0;
  if (size >= 2 ** 31) throw new GifError('out_of_memory', 'out of memory');
  machine.exports.open(size);
  call.check();
  for (let index = 0, startMs = 0, fields; (fields = machine.exports.next()) !== 0; index++) {
    const record = new Uint32Array(machine.memory, fields, 8);
    const [pixels, delayMs = 0, storedDelayMs = 0, damaged] = record;
    const [left = 0, top = 0, width = 0, height = 0] = record.subarray(4);
    const canvas = new Uint8ClampedArray(machine.memory, pixels, info.width * info.height * 4);
    yield Object.assign(imageOf(borrow ? canvas : canvas.slice(), info.width, info.height), {
      index,
      startMs,
      delayMs,
      storedDelayMs,
      changed: { left, top, width, height },
      damaged: damaged === 1,
    });
    startMs += delayMs;
  }
  call.check();
  machine.exports.close();
  pool.takeBack(machine);
}

/** Learns about a GIF without decoding its pixels. */
export async function probe(gif: Input, options: Limits = {}): Promise<Info> {
  checkOptions(options, LIMITS);
  const call = new Call([await bytesOf(gif)], flat(options));
  return infoOf(await loadPool(), call);
}

/** Opens a GIF, whose frames are decoded as they are iterated over. Its bytes must not change. */
export async function decode(gif: Input, options: DecodeOptions = {}): Promise<Gif> {
  checkOptions(options, DECODE);
  const [inputs, numbers] = [[await bytesOf(gif)], flat(options)];
  const newCall = () => new Call(inputs, numbers);
  const borrow = options.borrow ?? false;
  const pool = await loadPool();
  const info = infoOf(pool, newCall());
  return { ...info, [Symbol.iterator]: () => play(pool, newCall(), info, borrow) };
}
