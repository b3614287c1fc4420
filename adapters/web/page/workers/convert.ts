// The worker that makes one GIF: it hands the browser's frames and caption to the library's job.
// The page cancels by ending it.

import { type FrameSource, type Overlay, type Source, convert } from 'gifwright';

import { drawCaptions } from '../caption.js';
import {
  type Caption,
  type Flaw,
  type FromConverter,
  type Item,
  type Items,
  type Order,
  areStills,
  needsOneShape,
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

function framesOf(items: Items, painted: (shot: Shot) => Context, stride = 1): FrameSource {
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
      const { data, width, height } = pixelsOf(painted(shot));
      return { data, width, height, delayMs: untimed ? undefined : shot.toMs - shot.fromMs };
    },
  };
}

/** A video that is reduced is cropped along with that, since the crop counts its own pixels. */
function painterOf(order: Order): (shot: Shot) => Context {
  const { items, options, crop, reduction } = order;
  const shape = needsOneShape(order) ? items[0] : undefined;
  const part = reduction > 1 ? crop : undefined;
  let [size, context] = ['', contextOf(1, 1)];
  return (shot) => {
    const { width, height } = part ?? shape ?? shot;
    if (size !== `${width}x${height}`) context = contextOf(width / reduction, height / reduction);
    size = `${width}x${height}`;
    if (!part) return paint(shot, context, shape && options.fit === 'cover' ? 'cover' : 'pad');
    const [x, y] = [context.canvas.width / width, context.canvas.height / height];
    context.clearRect(0, 0, context.canvas.width, context.canvas.height);
    shot.draw(context, -x * part.left, -y * part.top, x * shot.width, y * shot.height);
    return context;
  };
}

function sourcesOf(order: Order): Source[] {
  const [{ items, options }, painted] = [order, painterOf(order)];
  if (items.length > 1 && areStills(items)) return [framesOf(items, painted)];
  const sourceOf = (item: Item) =>
    item.reader === 'gif' && !needsOneShape(order)
      ? item.file
      : framesOf([item], painted, strideOf(item, options));
  return items.map(sourceOf);
}

function overlayOf(captions: Caption[]): Overlay {
  return {
    draw(width, height) {
      const context = contextOf(width, height);
      drawCaptions(context, captions, { width, height });
      return pixelsOf(context);
    },
  };
}

async function make(order: Order): Promise<void> {
  const { options, captions, reduction } = order;
  const { gif, ...report } = await convert(sourcesOf(order), {
    ...options,
    crop: reduction > 1 ? undefined : options.crop,
    overlays: captions.length > 0 ? [overlayOf(captions)] : [],
    onProgress: (progress) => post({ type: 'progress', ...progress }),
  }).finally(() => Promise.all(order.items.map(({ file }) => headOf(file))));
  const file = new Blob([gif], { type: 'image/gif' });
  post({ type: 'done', ...report, gif: file, flaws: [...flaws] });
}

onmessage = ({ data }: MessageEvent<Order>) => void make(data).catch(postFailure);
