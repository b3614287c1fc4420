// A caption: white with a dark outline, sized to the picture, and wrapped. The preview and the GIF
// are both drawn by this.

import type { Caption, Size } from './messages.js';

type Context = CanvasRenderingContext2D | OffscreenCanvasRenderingContext2D;

/** In shares of the picture: the letters' height, the longest line, and all lines together. */
const LETTER = { ofHeight: 1 / 8, ofWidth: 1 / 12 };
const LINE_WIDTH = 0.92;
const TEXT_HEIGHT = 0.5;
const LEADING = 1.2;
/** Smaller letters are chosen only where the text does not fit otherwise. */
const LEGIBLE_PX = 20;
const RIGHT_TO_LEFT = /^\P{L}*[\p{sc=Arabic}\p{sc=Hebrew}\p{sc=Syriac}\p{sc=Thaana}]/u;

/** Lines break after spaces. A word that no line holds breaks between its letters. */
function wrap(text: string, fits: (line: string) => boolean): string[] {
  const letters = new Intl.Segmenter();
  const piecesOf = (word: string) =>
    fits(word.trimEnd()) ? [word] : Array.from(letters.segment(word), ({ segment }) => segment);
  return text.split('\n').flatMap((paragraph) => {
    const lines: string[] = [];
    let line = '';
    for (const piece of paragraph.split(/(?<= )/).flatMap(piecesOf)) {
      if (line !== '' && !fits((line + piece).trimEnd())) {
        lines.push(line.trimEnd());
        line = '';
      }
      line += piece;
    }
    return [...lines, line.trimEnd()];
  });
}

export function drawCaption(
  context: Context,
  { text, at }: Caption,
  { width, height }: Size,
): void {
  const fits = (line: string) => context.measureText(line).width <= LINE_WIDTH * width;
  let px = Math.max(LEGIBLE_PX, Math.min(LETTER.ofHeight * height, LETTER.ofWidth * width));
  let lines: string[];
  for (; ; px *= 0.9) {
    context.font = `bold ${px}px system-ui, sans-serif`;
    lines = wrap(text, fits);
    if (lines.length * LEADING * px <= TEXT_HEIGHT * height || px < 4) break;
  }
  const [step, margin] = [LEADING * px, px / 3];
  const top = at === 'top' ? margin : height - margin - lines.length * step;
  context.direction = RIGHT_TO_LEFT.test(text) ? 'rtl' : 'ltr';
  context.textAlign = 'center';
  context.textBaseline = 'middle';
  context.lineJoin = 'round';
  context.lineWidth = Math.max(2, px / 5);
  [context.strokeStyle, context.fillStyle] = ['#000', '#fff'];
  for (const method of ['strokeText', 'fillText'] as const) {
    lines.forEach((line, i) =>
      context[method](line, width / 2, Math.round(top + (i + 0.5) * step)),
    );
  }
}
