// The worker that makes one GIF: it hands the browser's frames and caption to the library's job.
// The page cancels by ending it.

import { type FrameSource, type Overlay, type Source, convert } from 'gifwright';

import { drawCaption } from '../caption.js';
import {
  type Caption,
  type Flaw,
  type FromConverter,
  type Item,
  type Items,
  type Order,
  areStills,
  differInSize,
} from '../messages.js';
import { headOf } from '../sources/kinds.js';
import { shotsOf } from '../sources/open.js';
import { type Context, type Shot, contextOf, paint } from '../sources/source.js';
import { strideOf, thinned } from '../sources/thinning.js';
import { postFailure } from './failure.js';

const flaws = new Set<Flaw>();

function post(message: FromConverter): void {
  postMessage(message);
}

function pixelsOf(context: Context): ImageData {
  return context.getImageData(0, 0, context.canvas.width, context.canvas.height);
}

/** `canvasFor` gives what a shot is drawn on. */
function framesOf(items: Items, canvasFor: (shot: Shot) => Context, stride = 1): FrameSource {
  const [{ reader, durationMs, frameCount, plays }] = items;
  const untimed = areStills(items);
  // A picture lasts 1, so that its time is its number.
  const play = (from: number) => thinned((ms) => shotsOf(items, ms, 1), items[0], stride, from);
  let shots = play(0);
  let ahead: Shot | undefined;
  const pull = async () => (await shots.next()).value ?? undefined;
  const isVideo = reader === 'video';
  return {
    kind: untimed ? 'pictures' : isVideo ? 'video' : 'animation',
    frameCount: untimed ? items.length : Math.round(frameCount),
    durationMs,
    fps: isVideo ? (1000 * frameCount) / durationMs : 0,
    plays: untimed || isVideo ? undefined : plays,
    async seek(position) {
      await shots.return();
      shots = play(position);
      ahead = await pull();
      return ahead?.fromMs ?? Math.min(position, untimed ? items.length : durationMs);
    },
    async next() {
      const shot = ahead ?? (await pull());
      ahead = undefined;
      if (!shot) return undefined;
      for (const flaw of shot.flaws ?? []) flaws.add(flaw);
      const { data, width, height } = pixelsOf(paint(shot, canvasFor(shot)));
      return { data, width, height, delayMs: untimed ? undefined : shot.toMs - shot.fromMs };
    },
  };
}

function sourcesOf({ items, options, reduction }: Order): Source[] {
  // The crop was drawn on a preview that shows every item within the first one's shape.
  const shape = options.crop && differInSize(items) ? items[0] : undefined;
  const canvas = { size: '', context: contextOf(1, 1) };
  const canvasFor = (shot: Shot) => {
    const { width, height } = shape ?? shot;
    const size = `${width}x${height}`;
    if (size !== canvas.size) canvas.context = contextOf(width / reduction, height / reduction);
    canvas.size = size;
    return canvas.context;
  };
  if (items.length > 1 && areStills(items)) return [framesOf(items, canvasFor)];
  const sourceOf = (item: Item) =>
    item.reader === 'gif' && !shape
      ? item.file
      : framesOf([item], canvasFor, strideOf(item, options));
  return items.map(sourceOf);
}

function overlayOf(caption: Caption): Overlay {
  return {
    draw(width, height) {
      const context = contextOf(width, height);
      drawCaption(context, caption, { width, height });
      return pixelsOf(context);
    },
  };
}

async function make(order: Order): Promise<void> {
  const { gif, ...report } = await convert(sourcesOf(order), {
    ...order.options,
    overlays: order.caption ? [overlayOf(order.caption)] : [],
    onProgress: (progress) => post({ type: 'progress', ...progress }),
  }).finally(() => Promise.all(order.items.map(({ file }) => headOf(file))));
  const file = new Blob([gif], { type: 'image/gif' });
  post({ type: 'done', ...report, gif: file, flaws: [...flaws] });
}

onmessage = ({ data }: MessageEvent<Order>) => void make(data).catch(postFailure);
