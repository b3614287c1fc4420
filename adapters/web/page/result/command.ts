// The command that would make the same GIF.

import { settingsOf } from '../../package/src/job.js';
import type { Items, Order } from '../messages.js';

/** For a POSIX shell. */
function quote(word: string): string {
  return /^[\w%+,./:=@-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

function path(name: string): string {
  return quote(name.startsWith('-') ? `./${name}` : name);
}

function flag([name, value]: [string, string]): string {
  if (value === 'true' && name !== 'caption') return `--${name}`;
  return `--${name}${value.startsWith('-') ? '=' : ' '}${quote(value)}`;
}

export function stemOf(name: string): string {
  return name.replace(/\.[^.]*$/, '') || 'animation';
}

export function outputName(items: Items): string {
  const stem = stemOf(items[0].file.name);
  const isTaken = items.some(({ file }) => file.name.toLowerCase() === `${stem}.gif`.toLowerCase());
  return isTaken ? `${stem}-small.gif` : `${stem}.gif`;
}

export function commandOf({ items, options, caption }: Order): string {
  const settings = settingsOf(options);
  if (caption) settings.push(['caption', caption.text], ['caption-at', caption.at]);
  const inputs = items.map(({ file }) => path(file.name));
  return [
    'gifwright convert',
    ...inputs,
    ...settings.map(flag),
    '-o',
    path(outputName(items)),
  ].join(' ');
}
