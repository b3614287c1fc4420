// What encode(), optimize(), edit() and join() take. translate.ts makes the job's options of these.

import { LIMITS, type Limits, type Rect } from './decode.js';
import {
  type Rules, callback, color, flag, frameSpan, isObject, listOf, oneOf, real, rect, rule, text,
  uint32, uint64, whole,
} from './rules.js';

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

/** What every call that writes a GIF takes. */
export interface Writing extends Limits, Control {
  effort?: 'fast' | 'normal' | 'max';
  /** Applied before `rotate`, `flip` and resizing, in that order. */
  crop?: Rect;
  /** Clockwise. */
  rotate?: 0 | 90 | 180 | 270;
  flip?: 'none' | 'horizontal' | 'vertical';
  /** Put the pictures on this color, so that nothing is transparent. */
  background?: Color;
  /** 2 plays twice as fast. */
  speed?: number;
  /** Show the last frame this much longer. */
  endPauseMs?: number;
}

/** `cover` cuts off what is over, and `pad` is `contain` in the middle of the full size. */
export type Fit = 'stretch' | 'contain' | 'cover' | 'pad';

export interface Coding extends Writing {
  /**
   * From 1 to 100. Without it, a frame whose change fits a color table is stored exactly, and the
   * others get 90.
   */
  quality?: number;
  /** Find the best quality, up to `quality`, that fits this size. */
  maxBytes?: number;
  /** With `maxBytes`, the picture may shrink down to this width where that looks better. */
  minWidth?: number;

  /** The size to write. Where one is missing, it follows the aspect ratio. */
  width?: number;
  height?: number;
  /** How a picture meets both `width` and `height`. With it, pictures may differ in size. */
  fit?: Fit;
  /** `auto` is `nearest` for at most 256 colors that are enlarged by a whole factor. */
  filter?: 'auto' | 'nearest' | 'smooth';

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

/** What was lost in rewriting a GIF, without being asked for. */
export interface Losses {
  /** The input lacks pixels, and the output shows what it showed. */
  damaged: boolean;
  /** Bytes after the input's end that are more than padding, and that the output lacks. */
  droppedBytes: number;
  /** Edited frames that needed more colors than a table holds, and got quality 100. */
  inexactFrames: number;
}

/** Counted from 0. */
export type FrameNumber = number | 'last';

/** The options that choose frames apply in this order, and each picture keeps its time. */
export interface Rewriting {
  /** Such as `[0, [9, 3], 'last']`. A pair is all frames from one to the other, both included. */
  frames?: readonly (FrameNumber | readonly [FrameNumber, FrameNumber])[];
  /** Only what the input shows between these times. */
  startMs?: number;
  endMs?: number;
  reverse?: boolean;
  /** Forwards and then back. */
  bounce?: boolean;

  /** Drop comments, XMP, ICC and every other extension but the loop block. */
  strip?: boolean;
  /** Called before the result is given, if there were any. */
  onLosses?: (losses: Losses) => void;
}

export interface OptimizeOptions extends Coding, Rewriting {}

export interface EditOptions extends Writing, Rewriting {
  /** 0 is forever. */
  plays?: number;
  /** One per frame. The last one repeats. */
  delaysMs?: readonly number[];
  /** Added after any stripping. */
  comments?: readonly string[];
}

export interface JoinOptions extends EditOptions {
  /** How a GIF of another size meets the first one's. Without it, that is an error. */
  fit?: Fit;
}

const fit = oneOf('stretch', 'contain', 'cover', 'pad');

const WRITING: Rules<Writing> = {
  ...LIMITS,
  signal: rule('an AbortSignal', (value) => isObject(value) && 'throwIfAborted' in value),
  onProgress: callback,
  effort: oneOf('fast', 'normal', 'max'),
  crop: rect,
  rotate: oneOf(0, 90, 180, 270),
  flip: oneOf('none', 'horizontal', 'vertical'),
  background: color,
  speed: real,
  endPauseMs: uint32,
};

const CODING: Rules<Coding> = {
  ...WRITING,
  quality: real,
  maxBytes: uint64,
  minWidth: uint32,
  width: uint32,
  height: uint32,
  fit,
  filter: oneOf('auto', 'nearest', 'smooth'),
  maxColors: uint32,
  palette: listOf(color),
  keepColors: listOf(color),
  dither: oneOf('auto', 'none', 'ordered', 'diffusion'),
  matte: color,
  alphaThreshold: whole(255),
  fps: real,
  interlace: flag,
  fullFrames: flag,
  keepDuplicates: flag,
};

const REWRITING: Rules<Rewriting> = {
  frames: listOf(frameSpan),
  startMs: real,
  endMs: real,
  reverse: flag,
  bounce: flag,
  strip: flag,
  onLosses: callback,
};

export const ENCODE: Rules<EncodeOptions> = {
  ...CODING,
  delayMs: real,
  plays: uint32,
  comments: listOf(text),
};

export const OPTIMIZE: Rules<OptimizeOptions> = { ...CODING, ...REWRITING };

export const EDIT: Rules<EditOptions> = {
  ...WRITING,
  ...REWRITING,
  plays: uint32,
  delaysMs: listOf(real),
  comments: listOf(text),
};

export const JOIN: Rules<JoinOptions> = { ...EDIT, fit };
