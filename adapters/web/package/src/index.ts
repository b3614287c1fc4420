export { decode, probe } from './decode.js';
export { encode } from './encode.js';
export { GifError } from './error.js';
export { convert } from './job.js';
export { edit, join, optimize } from './rewrite.js';

export type { DecodeOptions, Frame, Gif, Info, Limits, Rect } from './decode.js';
export type { Clip, Pictures } from './encode.js';
export type { ErrorCode, Note } from './error.js';
export type { Input, Picture } from './input.js';
export type {
  ConvertOptions, ConvertProgress, Converted, FrameSource, Overlay, Source,
} from './job.js';
export type {
  Color, EditOptions, EncodeOptions, JoinOptions, Losses, OptimizeOptions, Progress,
} from './options.js';
export type { JobOptions } from './tables.js';
