// The worker that plays the source beside the result. A file that it cannot read, it passes over
// in silence: the job meets the same, and tells.

import {
  type Fit,
  type FromPreview,
  type Items,
  type Span,
  THUMBNAILS,
  type ToPreview,
  type Wish,
  lengthOf,
} from '../messages.js';
import { shotsOf } from '../sources/open.js';
import { Refusal, type Shot, sketch } from '../sources/source.js';
import { postFailure } from './failure.js';

const PICTURE_SIDE = 1024;
const THUMBNAIL_SIDE = 160;
/** A seek decodes from the key frame before it, so a shorter video is quicker read through. */
const SEEKING_PAYS_FRAMES = 1200;
/** The longest wait before a new wish is noticed, and before a late picture is shown anyway. */
const PATIENCE_MS = 100;
/** The shortest time between two pictures. */
const REFRESH_MS = 25;

let loaded: Items | undefined;
let fit: Fit = 'pad';
let wish: Wish | undefined;
let following = false;

function post(message: FromPreview): void {
  postMessage(message, { transfer: [message.bitmap] });
}

function bitmapOf(items: Items, shot: Shot, side: number): ImageBitmap {
  return sketch(shot, items[0], side, fit).canvas.transferToImageBitmap();
}

async function playOnce(items: Items, span: Span, speed: number, goOn: () => boolean) {
  let [start, shown] = [NaN, -Infinity];
  for await (const shot of shotsOf(items, span.fromMs)) {
    start ||= performance.now();
    const end = start + (Math.min(shot.toMs, span.toMs) - span.fromMs) / speed;
    const isLate = performance.now() > end;
    if (goOn() && (isLate ? performance.now() - PATIENCE_MS : end - REFRESH_MS) > shown) {
      const bitmap = bitmapOf(items, shot, PICTURE_SIDE);
      post({ type: 'picture', bitmap, atMs: Math.max(shot.fromMs, span.fromMs) });
      shown = performance.now();
    }
    // It waits even when it is late, so that messages get in.
    do {
      const waitMs = Math.min(end - performance.now(), PATIENCE_MS);
      await new Promise((resolve) => setTimeout(resolve, waitMs));
      if (!goOn()) return;
    } while (performance.now() < end);
    if (shot.toMs >= span.toMs) return;
  }
  if (!start) throw new Refusal('There is nothing to play.');
}

async function serve(items: Items, mine: Wish): Promise<void> {
  const goOn = () => wish === mine;
  if (mine.type === 'play') {
    const { span, speed } = mine;
    for (let fromMs = mine.atMs; goOn(); fromMs = span.fromMs) {
      await playOnce(items, { fromMs, toMs: span.toMs }, speed, goOn);
    }
    return;
  }
  for await (const shot of shotsOf(items, Math.max(0, Math.min(mine.atMs, lengthOf(items) - 1)))) {
    post({ type: 'picture', bitmap: bitmapOf(items, shot, PICTURE_SIDE), atMs: mine.atMs });
    return;
  }
}

/** Serves only the latest wish, so that dragging a handle builds no queue. */
async function follow(items: Items): Promise<void> {
  following = true;
  for (let served: Wish | undefined; wish && wish !== served;) {
    await serve(items, (served = wish)).catch((error: unknown) => {
      if (!(error instanceof Refusal)) postFailure(error);
    });
  }
  following = false;
}

async function postThumbnails(items: Items): Promise<void> {
  const timeOf = (index: number) => ((index + 0.5) / THUMBNAILS) * lengthOf(items);
  const seeks = items.some(
    (item) => item.reader === 'video' && item.frameCount > SEEKING_PAYS_FRAMES,
  );
  const perRun = seeks ? 1 : THUMBNAILS;
  for (let index = 0, end = perRun; end <= THUMBNAILS; end += perRun) {
    for await (const shot of shotsOf(items, timeOf(index))) {
      for (; index < end && timeOf(index) < shot.toMs; index++) {
        post({ type: 'thumbnail', bitmap: bitmapOf(items, shot, THUMBNAIL_SIDE), index });
      }
      if (index === end) break;
    }
  }
}

onmessage = ({ data }: MessageEvent<ToPreview>) => {
  if (data.type === 'load') {
    [loaded, fit] = [data.items, data.fit];
    if (loaded.some(({ durationMs }) => durationMs > 0))
      postThumbnails(loaded).catch(() => undefined);
    return;
  }
  wish = data;
  if (loaded && !following) void follow(loaded);
};
