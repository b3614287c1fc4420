// From all that the user has set to the order for a GIF, and what that GIF will show.

import type { JobOptions, Rect } from 'gifwright';

import { setShown, setText } from '../dom.js';
import type { Items, Order } from '../messages.js';
import { arrangeForm, offer } from './form.js';
import type { Framing } from './framing.js';
import { rectText } from './geometry.js';
import * as settings from './settings.js';

/** The browser shrinks a video to this many times the width, and the job, more finely, the rest. */
const OVERSAMPLING = 2;

export interface Plan {
  order: Order;
  /** What the GIF shows of the source as that is shown. Padding lies outside the source. */
  area: Rect;
  /** The GIF's, unless a size limit lowers it. */
  width: number;
}

function squareAround({ left, top, width, height }: Rect): Rect {
  const side = Math.max(width, height);
  const corner = { left: left - (side - width) / 2, top: top - (side - height) / 2 };
  return { ...corner, width: side, height: side };
}

function reductionOf([first, ...more]: Items, options: JobOptions, surplus: number): number {
  const needsPixels = options.transparent ?? options.cutOut ?? options.redact;
  if (first.reader !== 'video' || more.length > 0 || needsPixels) return 1;
  // Halving takes the mean of four pixels, whoever does it.
  return surplus === 2 && first.isScreen ? surplus : Math.max(1, surplus / OVERSAMPLING);
}

export function planOf(
  items: Items,
  framing: Framing,
  hidden: readonly Rect[],
  trim: JobOptions,
): Plan {
  arrangeForm(items);
  const isSquare = settings.chosenPreset()?.isSquare === true;
  framing.holdToSquare(isSquare && settings.chosenFit() === 'cover');
  const { box, size, crop } = framing;
  offer('full-width-field', settings.shrunkWidth(items, size, box) !== undefined);
  const own = settings.readOptions(items, size, box);
  const redact = hidden.length > 0 ? hidden.map(rectText) : undefined;
  const options = { ...trim, redact, crop: crop && rectText(crop), ...framing.options, ...own };
  const area = isSquare ? squareAround(box) : box;
  const width = own.width ?? own.maxWidth ?? settings.fullWidth(box);
  const reduction = reductionOf(items, options, area.width / width);
  const order = { items, options, crop, captions: settings.readCaptions(), reduction };
  return { order, area, width };
}

/** The page never shrinks a picture of its own accord without saying so. */
export function showShrinking({ order, area }: Plan): void {
  const { maxWidth } = order.options;
  setShown('shrunk', maxWidth !== undefined);
  if (maxWidth === undefined) return;
  setText('shrunk-text', `Shrunk from ${area.width} to ${maxWidth} wide.`);
  setText('unshrink', `Keep ${settings.fullWidth(area)}`);
}
