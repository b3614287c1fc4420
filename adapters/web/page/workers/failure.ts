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

/** The job's own words go as notes, in which the page replaces the flags. */
function failureOf(error: unknown): Failure {
  if (!(error instanceof GifError) || error.code === 'out_of_memory') {
    return { type: 'failed', sentence: sentenceOf(error) };
  }
  const sentence = error.code === 'over_budget' ? 'It does not fit.' : 'That did not work.';
  const notes = [{ code: error.code, text: error.message }, ...error.notes];
  return { type: 'failed', sentence, notes };
}

export function postFailure(error: unknown): void {
  postMessage(failureOf(error));
}
