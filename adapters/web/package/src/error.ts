/** In the order of the library's ErrorCode, after `ok`. */
const CODES = [
  'not_gif',
  'no_image',
  'nonconforming',
  'too_many_pixels',
  'too_many_frames',
  'too_many_total_pixels',
  'out_of_memory',
  'invalid_argument',
  'callback_failed',
  'canceled',
  'over_budget',
  'internal_error',
] as const;

export type ErrorCode = (typeof CODES)[number];

/** Something to tell the user. */
export interface Note {
  /** Such as `'damage'` or `'gave_up'`. Later versions may add more. */
  readonly code: string;
  /** In English. It names options as flags, such as `--max-size`. */
  readonly text: string;
  /** The one that it is about, counted from 0. */
  readonly source?: number;
}

/** A failure of the library. The next call works as usual. */
export class GifError extends Error {
  override readonly name = 'GifError';

  /**
   * @param offset The byte in the input, where the failure has one.
   * @param frame Counted from 0, where the failure has one.
   * @param notes They may name a cure.
   */
  constructor(
    readonly code: ErrorCode,
    message: string,
    readonly offset?: number,
    readonly frame?: number,
    readonly notes: readonly Note[] = [],
  ) {
    super(message);
  }
}

export function codeOf(number: number): ErrorCode {
  return CODES[number - 1] ?? 'internal_error';
}

export function invalid(message: string): GifError {
  return new GifError('invalid_argument', message);
}
