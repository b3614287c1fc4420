// The source as the settings show it: turned, with its caption, and with a color to pick from it.

import type { Rect } from 'gifwright';

import { drawCaptions } from '../caption.js';
import { find } from '../dom.js';
import type { Caption, Size } from '../messages.js';
import { type Orientation, type Point, shownSize } from './geometry.js';

/** The caption is drawn this many pixels wide, and scaled to its place. */
const LETTERING_WIDTH = 960;

const canvas = find('source', HTMLCanvasElement);
const lettering = find('lettering', HTMLCanvasElement);
let picture: ImageBitmap | undefined;

/** Without a bitmap, it draws the last one again. */
export function showSource(how: Orientation, bitmap = picture): void {
  if (bitmap !== picture) picture?.close();
  const context = canvas.getContext('2d');
  if (!(picture = bitmap) || !context) return;
  const { width, height } = shownSize(picture, how);
  [canvas.width, canvas.height] = [width, height];
  context.translate(width / 2, height / 2);
  if (how.mirrored) context.scale(-1, 1);
  context.rotate((how.turns * Math.PI) / 2);
  context.drawImage(picture, -picture.width / 2, -picture.height / 2);
}

/** `area` is the part of the shown picture that the GIF has, and `width` about the GIF's own. */
export function showCaptions(captions: Caption[], area: Rect, of: Size, width: number): void {
  const scale = LETTERING_WIDTH / Math.max(of.width, of.height);
  [lettering.width, lettering.height] = [of.width * scale, of.height * scale];
  const context = lettering.getContext('2d');
  if (!context) return;
  const zoom = (scale * area.width) / width;
  context.setTransform(zoom, 0, 0, zoom, area.left * scale, area.top * scale);
  drawCaptions(context, captions, { width, height: (width * area.height) / area.width });
}

/** As `#rrggbb`, at a place in shares of the picture. Nothing where that is transparent. */
export function colorAt({ x, y }: Point): string | undefined {
  const pixel = canvas.getContext('2d')?.getImageData(x * canvas.width, y * canvas.height, 1, 1);
  const [red = 0, green = 0, blue = 0, alpha = 0] = pixel?.data ?? [];
  const digits = [red, green, blue].map((level) => level.toString(16).padStart(2, '0'));
  return alpha < 128 ? undefined : `#${digits.join('')}`;
}
