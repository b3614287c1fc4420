// What the page says of the job's notes and failures. The job's advice names flags, where the page
// has fields, so the page gives its own. It goes by the codes and by what it has ordered.

import type { Note } from 'gifwright';

import { PRESETS } from '../../package/src/tables.js';
import { formatTime } from '../format.js';
import {
  type Failure, type Flaw, type Order, type Result, areStills, lengthOf,
} from '../messages.js';

/** What would leave more bytes for each pixel. */
function curesFor({ items, options }: Order): string {
  const moves = !areStills(items);
  const cures = [
    moves && 'set “Start” and “End” for a shorter part',
    !moves && items.length > 1 && 'remove some pictures',
    options.width && 'clear “Width”',
    moves && options.fps && 'clear “Frames a second”',
    items.some(({ reader }) => reader === 'gif') && !options.strip && 'check “Drop metadata”',
    options.maxSize ? 'raise “Size limit”' : 'crop it',
  ];
  const list = new Intl.ListFormat('en', { type: 'disjunction' });
  return `You could ${list.format(cures.filter((cure) => typeof cure === 'string'))}.`;
}

function wordsFor({ code, text }: Note, order: Order): string {
  const own: Record<string, string | undefined> = {
    oddity: '',
    damage: `The source is damaged: ${text}.`,
    large: 'That is more than most sites take. Choose where it is going, and it will fit.',
    soft_alpha: 'A GIF cannot show soft shadows. To keep them, fill the background with a color.',
    slowed_frames: 'Some frames were slowed to 20 ms, the shortest time that browsers play.',
    dropped_frames: 'Frames were dropped, since browsers show each for at least 20 ms.',
    lowered_rate: 'Frames were left out to lower the rate, which “Frames a second” sets.',
    cut_to_square: 'The picture was cut to a square.',
    chose_key: 'The background was judged by the edge of the picture.',
    speckles: 'Speckles of the background are left. Pick its color, and allow more colors near it.',
    poor_quality: `To fit, the quality became poor. ${curesFor(order)}`,
  };
  return own[code] ?? `${text.charAt(0).toUpperCase()}${text.slice(1)}.`;
}

const FLAWS: Record<Flaw, string> = {
  damaged: 'The source is damaged. The GIF has what could be read.',
  dim: 'This browser does not hand over HDR video as it is, so the colors may look dim.',
  combed: 'This browser does not hand over the fields of interlaced video, so motion looks combed.',
};

export function notesOf({ notes, flaws }: Result, order: Order): string[] {
  const cut = order.items.filter(({ cutShort }) => cutShort).map(({ file }) => `“${file.name}”`);
  return [
    cut.length > 0 ? `${cut.join(', ')} is cut short. The GIF has the part that is there.` : '',
    ...flaws.filter((flaw) => flaw !== 'damaged' || cut.length === 0).map((flaw) => FLAWS[flaw]),
    flaws.some((flaw) => flaw !== 'damaged') ? 'The program png2gif converts it properly.' : '',
    ...notes.map((note) => wordsFor(note, order)),
  ].filter(Boolean);
}

/** About how long the GIF plays, unless waits are cut. */
function playedMs({ items, options }: Order): number {
  const { startMs = 0, endMs = lengthOf(items), speed = 1, endPauseMs = 0, fps, bounce } = options;
  const onceMs = areStills(items) && fps ? (1000 * items.length) / fps : endMs - startMs;
  return (onceMs * (bounce ? 2 : 1)) / speed + endPauseMs;
}

export function problemOf({ code, sentence }: Failure, order: Order): string {
  if (code === 'over_budget') return `It does not fit. ${curesFor(order)}`;
  const { title, maxDurationMs } = PRESETS.find(({ name }) => name === order.options.preset) ?? {};
  if (code !== 'invalid_argument') return sentence;
  if (!maxDurationMs || playedMs(order) <= maxDurationMs) {
    const noBackground = 'No plain background was found along the edge. Pick its color instead.';
    return order.options.cutOut === 'auto' ? noBackground : sentence;
  }
  const cut = areStills(order.items) ? 'Remove some pictures' : 'Shorten it with “Start” and “End”';
  const limit = formatTime(maxDurationMs);
  return `${title ?? ''} allows ${limit}, and this is longer. ${cut}, or raise “Speed”.`;
}
