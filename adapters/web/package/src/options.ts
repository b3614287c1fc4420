// What the calls that write GIFs take. The meanings are those of the C++ library.

import { LIMITS, type Limits, type Rect } from './decode.js';
import {
  type Rules, color, flag, isObject, kept, listOf, oneOf, real, rect, text, uint32, uint64, whole,
} from './rules.js';

/** Red, green, blue and straight alpha. An `ImageData` is one, and so is a decoded frame. */
export interface Picture {
  readonly data: Uint8ClampedArray | Uint8Array;
  readonly width: number;
  readonly height: number;
  /** The default is the option of that name. */
  readonly delayMs?: number;
}

/** Such as `'#ff8800'` or `'#f80'`. */
export type Color = string;

/** Work that takes several passes counts from 0 in each. */
export interface Progress {
  /** In frames. */
  done: number;
  /** 0 where it is not known. */
  total: number;
}

export interface Control {
  /** Makes the call reject with the signal's reason, within a frame's work. */
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

export interface Coding extends Limits, Control {
  /**
   * From 1 to 100. Without it, a frame whose change fits a color table is stored exactly, and the
   * others get 90.
   */
  quality?: number;
  /** Find the best quality, up to `quality`, that fits this size. */
  maxBytes?: number;
  effort?: 'fast' | 'normal' | 'max';

  /** Applied before resizing. */
  crop?: Rect;
  /** The size to write. Where one is missing, it follows the aspect ratio. */
  width?: number;
  height?: number;

  /** From 2 to 256 colors for the whole animation, transparency among them. */
  maxColors?: number;
  /** Use only these colors. */
  palette?: readonly Color[];
  /** Pixels of these colors stay exact. */
  keepColors?: readonly Color[];
  dither?: 'auto' | 'none' | 'ordered' | 'diffusion';
  /** Blend partly transparent pixels onto this color. */
  matte?: Color;
  /** A lower alpha becomes transparent, the rest opaque. The default is 128. */
  alphaThreshold?: number;

  /** 2 plays twice as fast. */
  speed?: number;
  /** Resample to this rate, and keep the duration. */
  fps?: number;

  interlace?: boolean;
  /** Store whole pictures instead of differences. */
  fullFrames?: boolean;
  /** Do not merge equal frames. */
  keepDuplicates?: boolean;
}

export interface EncodeOptions extends Coding {
  /** For frames that have none of their own. The default is 100. */
  delayMs?: number;
  /** 0, the default, is forever. */
  plays?: number;
  comments?: readonly string[];
}

/** What a rewritten GIF's input lacked, or had beyond its end. */
export interface Losses {
  /** The input lacks pixels, and the output shows what it showed. */
  damaged: boolean;
  /** Bytes after the input's end that are more than padding, and that the output lacks. */
  droppedBytes: number;
}

export interface Rewriting {
  /** Drop comments, XMP, ICC and every other extension but the loop block. */
  strip?: boolean;
  /** Called before the result is given, if there were any. */
  onLosses?: (losses: Losses) => void;
}

export interface OptimizeOptions extends Coding, Rewriting {}

export interface EditOptions extends Limits, Control, Rewriting {
  /** 0 is forever. */
  plays?: number;
  /** One per frame. The last one repeats. */
  delaysMs?: readonly number[];
  /** 2 plays twice as fast. */
  speed?: number;
  /** Added after any stripping. */
  comments?: readonly string[];
}

const callback = kept('a function', (value) => typeof value === 'function');

const CONTROL: Rules<Control> = {
  signal: kept('an AbortSignal', (value) => isObject(value) && 'throwIfAborted' in value),
  onProgress: callback,
};

const CODING: Rules<Coding> = {
  ...LIMITS,
  ...CONTROL,
  quality: real,
  maxBytes: uint64,
  effort: oneOf('fast', 'normal', 'max'),
  crop: rect,
  width: uint32,
  height: uint32,
  maxColors: uint32,
  palette: listOf(color),
  keepColors: listOf(color),
  dither: oneOf('auto', 'none', 'ordered', 'diffusion'),
  matte: color,
  alphaThreshold: whole(255),
  speed: real,
  fps: real,
  interlace: flag,
  fullFrames: flag,
  keepDuplicates: flag,
};

const REWRITING: Rules<Rewriting> = { strip: flag, onLosses: callback };

export const ENCODE: Rules<EncodeOptions> = {
  ...CODING,
  delayMs: real,
  plays: uint32,
  comments: listOf(text),
};

export const OPTIMIZE: Rules<OptimizeOptions> = { ...CODING, ...REWRITING };

export const EDIT: Rules<EditOptions> = {
  ...LIMITS,
  ...CONTROL,
  ...REWRITING,
  plays: uint32,
  delaysMs: listOf(real),
  speed: real,
  comments: listOf(text),
};
