// The worker that finds out what files are. The page's work is untouched until it has succeeded.

import { Call, packed } from '../../package/src/machine.js';
import { write } from '../../package/src/writer.js';
import type { Facts, Opened } from '../messages.js';
import { ContentSurvey, hasAlpha } from '../sources/content.js';
import { unreadable } from '../sources/kinds.js';
import { inspect, shotsOf } from '../sources/open.js';
import { type Shot, sketch } from '../sources/source.js';
import { postFailure, sentenceOf } from './failure.js';

const THUMBNAIL_SIDE = 160;
/** Text is still sharp at this size, and a photo is quick to look through. */
const SAMPLE_SIDE = 1920;
const MIN_LOOKS = 3;
/** A video with fewer key frames is read from its start, which takes time. These count frames. */
const READING = { step: 30, most: 900 };
/** What file managers leave in a folder. */
const LITTER = /^(\.|thumbs\.db$|desktop\.ini$)/i;

async function inNaturalOrder(files: File[]): Promise<File[]> {
  if (files.length < 2) return files;
  const call = new Call([], new Map([['names', packed(files.map(({ name }) => name))]]));
  await write('order', call);
  return call.records('index').flatMap(({ index }) => files[Number(index)] ?? []);
}

/** A few shots from all over a video, and the first of anything else. */
async function* looksAt(
  item: Facts & { file: File },
  survey: ContentSurvey,
): AsyncGenerator<Shot, void> {
  const { keysMs = [0], durationMs, frameCount } = item;
  if (item.reader !== 'video' || keysMs.length >= MIN_LOOKS) {
    for (const ms of keysMs) {
      try {
        for await (const shot of shotsOf([item], ms)) {
          yield shot;
          break;
        }
      } catch (error) {
        // A video may be damaged from here on, and fine before.
        if (ms === keysMs[0]) throw error;
      }
    }
    return;
  }
  const frameMs = durationMs / frameCount;
  const stepMs = Math.min(READING.step * frameMs, durationMs / MIN_LOOKS);
  let looks = 0;
  for await (const shot of shotsOf([item], 0)) {
    if (shot.toMs < looks * stepMs - 1) continue;
    yield shot;
    if ((++looks > MIN_LOOKS && survey.hasSeenChange) || shot.toMs > READING.most * frameMs) return;
  }
}

async function entryOf(file: File): Promise<Opened['entries'][number]> {
  const facts = { ...(await inspect(file)), file };
  const survey = new ContentSurvey();
  let [thumbnail, isClear]: [ImageBitmap | undefined, boolean] = [undefined, false];
  for await (const shot of looksAt(facts, survey)) {
    const sample = sketch(shot, shot, SAMPLE_SIDE);
    const pixels = sample.getImageData(0, 0, sample.canvas.width, sample.canvas.height);
    survey.add(pixels);
    isClear ||= hasAlpha(pixels);
    if (thumbnail && shot.fromMs > facts.durationMs / 2) continue;
    thumbnail?.close();
    thumbnail = sketch(shot, shot, THUMBNAIL_SIDE).canvas.transferToImageBitmap();
  }
  if (!thumbnail) throw unreadable(file, facts.mediaType);
  return { item: { ...facts, isScreen: survey.isScreen, hasAlpha: isClear }, thumbnail };
}

async function open(files: File[]): Promise<void> {
  const wanted = files.filter(({ name }) => !LITTER.test(name));
  const opened: Opened = { type: 'opened', entries: [], refusals: [] };
  for (const file of await inNaturalOrder(wanted.length > 0 ? wanted : files)) {
    try {
      opened.entries.push(await entryOf(file));
    } catch (error) {
      opened.refusals.push(sentenceOf(error));
    }
  }
  postMessage(opened, { transfer: opened.entries.map(({ thumbnail }) => thumbnail) });
}

onmessage = ({ data }: MessageEvent<File[]>) => void open(data).catch(postFailure);
