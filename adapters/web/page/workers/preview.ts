// The worker that opens the files, and plays them beside the result.

import { type FromPreview, type Span, THUMBNAILS, type ToPreview, type Wish } from '../messages.js';
import { openSource } from '../sources/open.js';
import { type Shot, type Source, contextFor, paint } from '../sources/source.js';
import { failureOf } from './failure.js';

const PICTURE_WIDTH = 960;
const THUMBNAIL_WIDTH = 160;
/** A seek decodes from the key frame before it, so a shorter video is quicker read through. */
const SEEKING_PAYS_MS = 40_000;
/** The longest wait before a new wish is noticed, and before a late picture is shown anyway. */
const PATIENCE_MS = 100;

let source: Source | undefined;
let wish: Wish | undefined;
let following = false;

function post(message: FromPreview): void {
  postMessage(message, { transfer: 'bitmap' in message ? [message.bitmap] : [] });
}

function postFailure(error: unknown): void {
  post(failureOf(error));
}

async function bitmapOf({ facts }: Source, shot: Shot, width: number): Promise<ImageBitmap> {
  const context = contextFor(facts, Math.min(width, facts.width));
  await paint(shot, context);
  return context.canvas.transferToImageBitmap();
}

async function bitmapAt(from: Source, atMs: number, width: number): Promise<ImageBitmap> {
  const fromMs = Math.max(0, Math.min(atMs, from.facts.durationMs - 1));
  for await (const shot of from.shots({ fromMs, toMs: fromMs + 1 })) {
    return await bitmapOf(from, shot, width);
  }
  throw new Error(`there is no picture at ${atMs} ms`);
}

async function playOnce(from: Source, span: Span, speed: number, goOn: () => boolean) {
  let [start, shown] = [NaN, -Infinity];
  for await (const shot of from.shots(span)) {
    start ||= performance.now();
    const end = start + (Math.min(shot.toMs, span.toMs) - span.fromMs) / speed;
    if (performance.now() < end || performance.now() > shown + PATIENCE_MS) {
      const bitmap = await bitmapOf(from, shot, PICTURE_WIDTH);
      post({ type: 'picture', bitmap, atMs: Math.max(shot.fromMs, span.fromMs) });
      shown = performance.now();
    }
    // It waits even when it is late, so that messages get in.
    do {
      const waitMs = Math.min(end - performance.now(), PATIENCE_MS);
      await new Promise((resolve) => setTimeout(resolve, waitMs));
      if (!goOn()) return;
    } while (performance.now() < end);
  }
}

async function serve(from: Source, mine: Wish): Promise<void> {
  const goOn = () => wish === mine;
  if (mine.type === 'show') {
    const bitmap = await bitmapAt(from, mine.atMs, PICTURE_WIDTH);
    post({ type: 'picture', bitmap, atMs: mine.atMs });
  } else {
    while (goOn()) await playOnce(from, mine.span, mine.speed, goOn);
  }
}

/**
 * Serves only the latest wish, so that dragging a handle builds no queue. A damaged part ends only
 * the wish that met it, since the rest of the source can still be trimmed to.
 */
async function follow(from: Source): Promise<void> {
  following = true;
  for (let served: Wish | undefined; wish && wish !== served; ) {
    await serve(from, (served = wish)).catch(postFailure);
  }
  following = false;
}

async function postThumbnails(from: Source): Promise<void> {
  const { kind, durationMs } = from.facts;
  const timeOf = (index: number) => ((index + 0.5) / THUMBNAILS) * durationMs;
  const perRun = kind === 'video' && durationMs > SEEKING_PAYS_MS ? 1 : THUMBNAILS;
  for (let index = 0, end = perRun; end <= THUMBNAILS; end += perRun) {
    for await (const shot of from.shots({ fromMs: timeOf(index), toMs: timeOf(end - 1) + 1 })) {
      for (; index < end && timeOf(index) < shot.toMs; index++) {
        post({ type: 'thumbnail', bitmap: await bitmapOf(from, shot, THUMBNAIL_WIDTH), index });
      }
    }
  }
}

async function open(files: File[]): Promise<void> {
  source = await openSource(files);
  post({ type: 'opened', facts: source.facts });
  if (!source.facts.still) await postThumbnails(source);
}

async function handle(message: ToPreview): Promise<void> {
  if (message.type === 'open') return open(message.files);
  wish = message;
  if (source && !following) await follow(source);
}

onmessage = ({ data }: MessageEvent<ToPreview>) => {
  handle(data).catch(postFailure);
};
