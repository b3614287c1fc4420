import { GifError } from 'gifwright';

import type { Failure } from '../messages.js';
import { Refusal } from '../sources/source.js';

export function sentenceOf(error: unknown): string {
  if (error instanceof Refusal) return error.message;
  if (error instanceof WebAssembly.CompileError) return 'This browser is too old for this page.';
  if (error instanceof GifError && error.code === 'out_of_memory') {
    return 'There is not enough memory for pictures this large. Choose a smaller width.';
  }
  return `That did not work: ${error instanceof Error ? error.message : String(error)}.`;
}

export function postFailure(error: unknown): void {
  const code = error instanceof GifError ? error.code : undefined;
  postMessage({ type: 'failed', sentence: sentenceOf(error), code } satisfies Failure);
}
