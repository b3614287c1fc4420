// A caption: white with a dark outline, sized to the picture, and wrapped. The preview and the GIF
// are both drawn by this.

import type { Caption, Size } from './messages.js';

type Context = CanvasRenderingContext2D | OffscreenCanvasRenderingContext2D;

/** In shares of the picture: the letters' height, the longest line, and all lines together. */
const LETTER = { ofHeight: 1 / 8, ofWidth: 1 / 12 };
const LINE_WIDTH = 0.92;
const TEXT_HEIGHT = { alone: 0.5, ofTwo: 0.4 };
const LEADING = 1.2;
/** Smaller letters are chosen only where the text does not fit otherwise. */
const LEGIBLE_PX = 20;
/** To keep a word whole, the letters shrink down to this, and to this share of their usual size. */
const UNBROKEN = { px: 6, share: 1 / 3 };
const WITHOUT_SPACES = /[\p{sc=Han}\p{sc=Hira}\p{sc=Kana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}]/u;
const RIGHT_TO_LEFT = /^\P{L}*[\p{sc=Arabic}\p{sc=Hebrew}\p{sc=Syriac}\p{sc=Thaana}]/u;

/** The pieces between which a line may break. */
function wordsOf(paragraph: string): string[] {
  const words = new Intl.Segmenter(undefined, { granularity: 'word' });
  const split = (run: string) => Array.from(words.segment(run), ({ segment }) => segment);
  return paragraph.split(/(?<= )/).flatMap((run) => (WITHOUT_SPACES.test(run) ? split(run) : run));
}

/** A word that no line holds breaks between its letters. */
function wrap(words: string[], fits: (line: string) => boolean): string[] {
  const letters = new Intl.Segmenter();
  const piecesOf = (word: string) =>
    fits(word) ? [word] : Array.from(letters.segment(word), ({ segment }) => segment);
  const lines: string[] = [];
  let line = '';
  for (const piece of words.flatMap(piecesOf)) {
    if (line !== '' && !fits(line + piece)) {
      lines.push(line.trimEnd());
      line = '';
    }
    line += piece;
  }
  return [...lines, line.trimEnd()];
}

/** Sets the largest font in which the text fits this room. It shrinks before it breaks a word. */
function layOut(context: Context, text: string, room: Size, usualPx: number) {
  const fits = (line: string) => context.measureText(line.trimEnd()).width <= room.width;
  const paragraphs = text.split('\n').map(wordsOf);
  const leastPx = Math.max(UNBROKEN.px, UNBROKEN.share * usualPx);
  for (let px = usualPx; ; px *= 0.9) {
    context.font = `bold ${px}px system-ui, sans-serif`;
    if (px > leastPx && !paragraphs.flat().every(fits)) continue;
    const lines = paragraphs.flatMap((words) => wrap(words, fits));
    if (lines.length * LEADING * px <= room.height || px < 4) return { px, lines };
  }
}

function drawCaption(context: Context, { text, at }: Caption, size: Size, share: number): void {
  const { width, height } = size;
  const usualPx = Math.max(LEGIBLE_PX, Math.min(LETTER.ofHeight * height, LETTER.ofWidth * width));
  const room = { width: LINE_WIDTH * width, height: share * height };
  const { px, lines } = layOut(context, text, room, usualPx);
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

export function drawCaptions(context: Context, captions: readonly Caption[], size: Size): void {
  const share = captions.length > 1 ? TEXT_HEIGHT.ofTwo : TEXT_HEIGHT.alone;
  for (const caption of captions) drawCaption(context, caption, size, share);
}
