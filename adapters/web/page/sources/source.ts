import type { Facts, Fit, Flaw, Size, Span } from '../messages.js';

export type Context = OffscreenCanvasRenderingContext2D;
export type Box = [left: number, top: number, width: number, height: number];

/** One picture, and when it is on show. It can be drawn until the next one is asked for. */
export interface Shot extends Span, Size {
  draw(context: Context, ...box: Box): void;
  flaws?: readonly Flaw[];
}

/** For one kind of file. */
export interface Reader {
  inspect(file: File, mediaType: string): Promise<Facts>;
  /** From the shot that is on show at this time to the end. */
  shots(file: File, facts: Facts, fromMs: number): AsyncGenerator<Shot, void>;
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
  const whole = (side: number) => Math.max(1, Math.round(side));
  const canvas = new OffscreenCanvas(whole(width), whole(height));
  const context = canvas.getContext('2d', { willReadFrequently: true });
  if (!context) throw new Refusal(`This browser cannot draw ${width} × ${height} pixels.`);
  context.imageSmoothingQuality = 'high';
  return context;
}

/** As large as it fits, in the middle. */
export function within({ width, height }: Size, ...[left, top, roomX, roomY]: Box): Box {
  const scale = Math.min(roomX / width, roomY / height);
  // The sides of a canvas are rounded, which must not leave a margin.
  const slack = Math.max(roomX / width, roomY / height) - scale;
  if (slack <= 0.5 / width + 0.5 / height) return [left, top, roomX, roomY];
  const [x, y] = [Math.round(width * scale), Math.round(height * scale)];
  return [left + ((roomX - x) >> 1), top + ((roomY - y) >> 1), x, y];
}

/** As small as it covers the canvas, in the middle. */
function around(shot: Size, { width, height }: Size): Box {
  const scale = Math.max(width / shot.width, height / shot.height);
  const [x, y] = [Math.round(shot.width * scale), Math.round(shot.height * scale)];
  return [(width - x) >> 1, (height - y) >> 1, x, y];
}

export function paint(shot: Shot, context: Context, fit: Fit = 'pad'): Context {
  const { width, height } = context.canvas;
  context.clearRect(0, 0, width, height);
  const box = fit === 'pad' ? within(shot, 0, 0, width, height) : around(shot, context.canvas);
  shot.draw(context, ...box);
  return context;
}

/** Paints it on a new canvas of this shape, whose longer side is at most `side`. */
export function sketch(shot: Shot, shape: Size, side: number, fit?: Fit): Context {
  const scale = Math.min(1, side / Math.max(shape.width, shape.height));
  return paint(shot, contextOf(shape.width * scale, shape.height * scale), fit);
}
