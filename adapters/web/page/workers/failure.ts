import { GifError } from 'gifwright';

import type { Failure } from '../messages.js';
import { Refusal } from '../sources/source.js';

function sentenceOf(error: unknown): string {
  if (error instanceof Refusal) return error.message;
  if (error instanceof WebAssembly.CompileError) return 'This browser is too old for this page.';
  if (error instanceof GifError && error.code === 'over_budget') {
    return 'It does not fit that size. Choose a shorter part, fewer frames a second, or more room.';
  }
  if (error instanceof GifError && error.code === 'out_of_memory') {
    return 'There is not enough memory for pictures this large. Choose a smaller width.';
  }
  return `The GIF could not be made: ${error instanceof Error ? error.message : String(error)}.`;
}

export function failureOf(error: unknown): Failure {
  return { type: 'failed', sentence: sentenceOf(error) };
}
