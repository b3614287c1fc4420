// What the page and its two workers say to each other.

/** What is known of the files that were dropped. */
export interface Facts {
  kind: 'video' | 'gif' | 'animation' | 'pictures';
  width: number;
  height: number;
  /** Pictures have no times of their own, and count as PICTURE_MS each. */
  durationMs: number;
  fps: number;
  /** There is only one picture. */
  still: boolean;
  /** 0 is forever. */
  plays: number;
  comments: readonly string[];
}

export const PICTURE_MS = 1000;
export const THUMBNAILS = 10;

/** How many of the source's milliseconds pass in one of the GIF's. */
export function speedOf({ kind }: Facts, fps?: number): number {
  return kind === 'pictures' && fps ? (PICTURE_MS * fps) / 1000 : 1;
}

export interface Span {
  fromMs: number;
  toMs: number;
}

export interface Settings {
  span: Span;
  width: number;
  /** Missing where the source's own timing is kept. */
  fps?: number;
  quality: number;
  /** Takes the place of `quality`. */
  maxBytes?: number;
}

export interface Failure {
  type: 'failed';
  /** For the user to read. */
  sentence: string;
}

export type Wish = { type: 'show'; atMs: number } | { type: 'play'; span: Span; speed: number };
export type ToPreview = { type: 'open'; files: File[] } | Wish;
export type FromPreview =
  | { type: 'opened'; facts: Facts }
  | { type: 'picture'; bitmap: ImageBitmap; atMs: number }
  | { type: 'thumbnail'; bitmap: ImageBitmap; index: number }
  | Failure;

export interface ToConverter {
  files: File[];
  settings: Settings;
}
export interface Result {
  type: 'done';
  gif: Blob;
  width: number;
  height: number;
  durationMs: number;
  frameCount: number;
  /** The source lacks pixels. */
  damaged: boolean;
}
/** `share` is missing while there is no telling. */
export type FromConverter = { type: 'progress'; pass: number; share?: number } | Result | Failure;
