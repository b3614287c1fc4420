import type { Facts, Span } from '../messages.js';

export type Context = OffscreenCanvasRenderingContext2D;

/** One picture, and when it is on show. It can be drawn until the next one is asked for. */
export interface Shot extends Span {
  /** Draws it over the whole of a clear canvas. */
  draw(context: Context): void | Promise<void>;
}

export interface Source {
  facts: Facts;
  /** The shots that overlap the span, one at a time. The first and last may reach past it. */
  shots(span: Span): AsyncIterable<Shot> | Iterable<Shot>;
}

export function sourceOf(facts: Facts, all: readonly Shot[]): Source {
  return {
    facts,
    shots: (span) => all.filter((shot) => shot.toMs > span.fromMs && shot.fromMs < span.toMs),
  };
}

/** An error whose message is a sentence for the user. */
export class Refusal extends Error {}

/** Browsers hide their decoders of frames from a page that is not served securely. */
export function lackOfCodecs(sentence: string): Refusal {
  const insecure = 'Browsers read video and animations only over HTTPS or from localhost.';
  return new Refusal(isSecureContext ? sentence : insecure);
}

export function quoted(file: File): string {
  return `“${file.name}”`;
}

export function contextOf(width: number, height: number): Context {
  const canvas = new OffscreenCanvas(Math.max(1, width), Math.max(1, height));
  const context = canvas.getContext('2d', { willReadFrequently: true });
  if (!context) throw new Refusal(`This browser cannot draw ${width} × ${height} pixels.`);
  context.imageSmoothingQuality = 'high';
  return context;
}

/** A canvas of the source's shape. */
export function contextFor(facts: Facts, width: number): Context {
  return contextOf(Math.round(width), Math.round((width * facts.height) / facts.width));
}

export async function paint(shot: Shot, context: Context): Promise<void> {
  context.clearRect(0, 0, context.canvas.width, context.canvas.height);
  await shot.draw(context);
}
