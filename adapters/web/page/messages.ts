// What the page and its workers say to each other.

import type { ConvertProgress, Converted, ErrorCode, JobOptions, Rect } from 'gifwright';

export interface Size {
  width: number;
  height: number;
}

/** What opening a file has found. With it, any worker can read the file's frames. */
export interface Facts extends Size {
  reader: 'video' | 'gif' | 'animation' | 'still';
  mediaType: string;
  /** 0 for a picture, which has no time of its own. */
  durationMs: number;
  /** That of a video is rough. */
  frameCount: number;
  /** 0 is forever. */
  plays: number;
  /** Of a video: some times from all over it that are quick to seek to. */
  keysMs?: number[];
  delaysMs?: number[];
  comments?: readonly string[];
  cutShort?: boolean;
}

export interface Item extends Facts {
  file: File;
  /** What changes in it has flat colors with sharp edges, as text on a screen does. */
  isScreen: boolean;
  hasAlpha: boolean;
}

/** What plays, one after another. The first gives the size. */
export type Items = readonly [Item, ...Item[]];

export interface Span {
  fromMs: number;
  toMs: number;
}

/** How a picture meets a frame of another shape: all of it shows, or it fills the frame. */
export type Fit = 'pad' | 'cover';

export interface Caption {
  text: string;
  at: 'top' | 'bottom';
}

export interface Failure {
  type: 'failed';
  /** For the user to read. */
  sentence: string;
  /** If it was the job that failed. */
  code?: ErrorCode;
}

export interface Opened {
  type: 'opened';
  /** In the natural order of their names. */
  entries: { item: Item; thumbnail: ImageBitmap }[];
  /** Why the other files were left out. */
  refusals: string[];
}

/** How long the preview shows a picture that has no time of its own. */
export const STILL_MS = 100;
/** What the job keeps of a video unless told otherwise, for guessing its work. */
export const USUAL_MAX_FPS = 30.5;
export const THUMBNAILS = 10;

export type Wish =
  | { type: 'show'; atMs: number }
  | { type: 'play'; atMs: number; span: Span; speed: number };
export type ToPreview = { type: 'load'; items: Items; fit: Fit } | Wish;
export type FromPreview =
  | { type: 'picture'; bitmap: ImageBitmap; atMs: number }
  | { type: 'thumbnail'; bitmap: ImageBitmap; index: number };

/** All that a GIF is made from. */
export interface Order {
  items: Items;
  options: JobOptions;
  /** The option of that name, as numbers. */
  crop?: Rect;
  captions: Caption[];
  /** The browser draws a video this many times smaller, where the job has no use for more. */
  reduction: number;
}

/** Frames are missing, or the browser has kept the planes of an HDR or an interlaced video. */
export type Flaw = 'damaged' | 'dim' | 'combed';

export type Result = Omit<Converted, 'gif'> & { type: 'done'; gif: Blob; flaws: Flaw[] };
export type FromConverter = ({ type: 'progress' } & ConvertProgress) | Result;

export function lengthOf(items: readonly Facts[]): number {
  return items.reduce((ms, { durationMs }) => ms + (durationMs || STILL_MS), 0);
}

export function areStills(items: readonly Facts[]): boolean {
  return items.every(({ durationMs }) => durationMs === 0);
}

export function areSame(items: Items, others?: Items): boolean {
  return items.length === others?.length && items.every((item, i) => item === others[i]);
}

/** The job places a box on each picture as it is, but the user saw them in the first's shape. */
export function needsOneShape({ items, options }: Order): boolean {
  return (options.crop ?? options.redact) !== undefined && differInSize(items);
}

export function differInSize(items: Items): boolean {
  return items.some(({ width, height }) => width !== items[0].width || height !== items[0].height);
}
