// The worker that makes one GIF. The page cancels by ending it.

import { type Clip, type Picture, type Progress, encode, optimize, probe } from 'gifwright';

import {
  type FromConverter, type Settings, type Span, type ToConverter, speedOf,
} from '../messages.js';
import { openSource } from '../sources/open.js';
import { type Source, contextFor, paint } from '../sources/source.js';
import { failureOf } from './failure.js';

/** The browser scales down to this many times the width, and the library, more finely, the rest. */
const OVERSAMPLING = 2;
/** How narrow a size to fit may make the picture. */
const MIN_WIDTH = 64;

function post(message: FromConverter): void {
  postMessage(message);
}

/** The source's pictures at the chosen rate. Those between two ticks are never drawn. */
function clipOf(source: Source, { span, width, fps }: Settings): Clip {
  const { facts } = source;
  const context = contextFor(facts, Math.min(facts.width, OVERSAMPLING * width));
  const tickMs = facts.kind !== 'pictures' && fps ? 1000 / fps : undefined;
  // Each tick takes the frame that starts nearest to it, so rounded times do not matter.
  const slackMs = Math.min(tickMs ?? 0, 1000 / facts.fps) / 2;
  const speed = speedOf(facts, fps);
  const spanMs = span.toMs - span.fromMs;
  let passes = 0;

  function nextTick(ms: number, part: Span): number {
    if (ms <= part.fromMs) return part.fromMs;
    if (ms >= part.toMs || !tickMs) return Math.min(ms, part.toMs);
    const onTick = span.fromMs + Math.ceil((ms - span.fromMs - slackMs) / tickMs) * tickMs;
    return Math.max(part.fromMs, Math.min(onTick, part.toMs));
  }

  async function* play(fromMs: number, toMs: number): AsyncGenerator<Picture> {
    const part = {
      fromMs: span.fromMs + fromMs * speed,
      toMs: Math.min(span.fromMs + toMs * speed, span.toMs),
    };
    const pass = toMs === Infinity ? ++passes : 0;
    for await (const shot of source.shots(part)) {
      const [startMs, endMs] = [nextTick(shot.fromMs, part), nextTick(shot.toMs, part)];
      if (endMs <= startMs) continue;
      post({ type: 'progress', pass, share: pass ? (startMs - span.fromMs) / spanMs : undefined });
      await paint(shot, context);
      const { width, height } = context.canvas;
      const { data } = context.getImageData(0, 0, width, height);
      yield { data, width, height, delayMs: (endMs - startMs) / speed };
    }
  }

  const frameCount = Math.ceil(spanMs / Math.max(tickMs ?? 0, 1000 / facts.fps));
  return { durationMs: spanMs / speed, frameCount, play };
}

function passCounter(): (progress: Progress) => void {
  let [pass, before] = [0, Infinity];
  return ({ done, total }) => {
    if (done < before) pass++;
    before = done;
    post({ type: 'progress', pass, share: total > 0 ? done / total : undefined });
  };
}

async function convert({ files, settings }: ToConverter): Promise<void> {
  const source = await openSource(files);
  const { facts } = source;
  const { span, width, fps, quality, maxBytes } = settings;
  const size = maxBytes ? { maxBytes, minWidth: Math.min(width, MIN_WIDTH) } : { quality };
  let damaged = false;
  let gif;
  if (facts.kind === 'gif' && files[0]) {
    // Whatever is left as it was, optimize() can keep without loss.
    gif = await optimize(files[0], {
      ...size,
      width: width === facts.width ? undefined : width,
      fps,
      startMs: span.fromMs,
      endMs: span.toMs < facts.durationMs ? span.toMs : undefined,
      onProgress: passCounter(),
      onLosses: (losses) => (damaged = losses.damaged),
    });
  } else {
    gif = await encode(clipOf(source, settings), { ...size, width, plays: facts.plays });
  }
  const blob = new Blob([gif], { type: 'image/gif' });
  post({ type: 'done', ...(await probe(gif)), gif: blob, damaged });
}

onmessage = ({ data }: MessageEvent<ToConverter>) => {
  convert(data).catch((error: unknown) => post(failureOf(error)));
};
