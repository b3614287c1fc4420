// The worker that finds out what files are. The page's work is untouched until it has succeeded.

import { Call, packed } from '../../package/src/machine.js';
import { write } from '../../package/src/writer.js';
import type { Opened } from '../messages.js';
import { isScreen } from '../sources/content.js';
import { unreadable } from '../sources/kinds.js';
import { inspect, shotsOf } from '../sources/open.js';
import { sketch } from '../sources/source.js';
import { postFailure, sentenceOf } from './failure.js';

const THUMBNAIL_SIDE = 160;
/** Text is still sharp at this size, and a photo is quick to look through. */
const SAMPLE_SIDE = 1920;
/** What file managers leave in a folder. */
const LITTER = /^(\.|thumbs\.db$|desktop\.ini$)/i;

async function inNaturalOrder(files: File[]): Promise<File[]> {
  if (files.length < 2) return files;
  const call = new Call([], new Map([['names', packed(files.map(({ name }) => name))]]));
  await write('order', call);
  return call.records('index').flatMap(({ index }) => files[Number(index)] ?? []);
}

async function entryOf(file: File): Promise<Opened['entries'][number]> {
  const facts = { ...(await inspect(file)), file };
  for await (const shot of shotsOf([facts], facts.posterMs)) {
    const sample = sketch(shot, shot, SAMPLE_SIDE);
    const pixels = sample.getImageData(0, 0, sample.canvas.width, sample.canvas.height);
    const thumbnail = sketch(shot, shot, THUMBNAIL_SIDE).canvas.transferToImageBitmap();
    return { item: { ...facts, isScreen: isScreen(pixels) }, thumbnail };
  }
  throw unreadable(file, facts.mediaType);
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
