// The source as the settings show it: turned, with its caption, and with a color to pick from it.

import type { Rect } from 'gifwright';

import { drawCaption } from '../caption.js';
import { find, input } from '../dom.js';
import type { Caption, Size } from '../messages.js';
import { type Orientation, shownSize } from './geometry.js';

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
export function showCaption(
  caption: Caption | undefined,
  area: Rect,
  of: Size,
  width: number,
): void {
  const scale = LETTERING_WIDTH / Math.max(of.width, of.height);
  [lettering.width, lettering.height] = [of.width * scale, of.height * scale];
  const context = lettering.getContext('2d');
  if (!caption || !context) return;
  const zoom = (scale * area.width) / width;
  context.setTransform(zoom, 0, 0, zoom, area.left * scale, area.top * scale);
  drawCaption(context, caption, { width, height: (width * area.height) / area.width });
}

/** While the button Pick is down, a click on the source sets the color to make transparent. */
export function onColorPick(listen: () => void): void {
  const picking = input('picking');
  find('picture', HTMLElement).addEventListener('click', ({ clientX, clientY }) => {
    if (!picking.checked) return;
    const { left, top, width, height } = canvas.getBoundingClientRect();
    const [x, y] = [(clientX - left) / width, (clientY - top) / height];
    const pixel = canvas.getContext('2d')?.getImageData(x * canvas.width, y * canvas.height, 1, 1);
    const digits = Array.from(pixel?.data.subarray(0, 3) ?? [], (n) =>
      n.toString(16).padStart(2, '0'),
    );
    input('transparent').value = `#${digits.join('')}`;
    [input('keyed').checked, picking.checked] = [true, false];
    listen();
  });
}
