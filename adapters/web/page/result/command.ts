// The command that would make the same GIF, or why there is none.

import { settingsOf } from '../../package/src/job.js';
import { type Items, type Order, needsOneShape } from '../messages.js';

/** What the program reads, by the page's names for it. */
const READABLE = /^(video\/|image\/(gif|png|jpeg|webp)$)/;

/** Inside cmd's quotes, a percent sign still names a variable, so it goes between two of them. */
function quoteForCmd(word: string): string {
  const quoted = (run: string) => (run ? `"${run.replace(/\\+$/, '$&$&')}"` : '');
  const escapes: Record<string, string | undefined> = { '%': '^%', '"': '\\^"' };
  return word.replace(/[%"]|[^%"]+/g, (run) => escapes[run] ?? quoted(run));
}

const QUOTINGS = {
  posix: (word: string) => `'${word.replaceAll("'", "'\\''")}'`,
  // PowerShell takes curly quotes for straight ones.
  powershell: (word: string) => `'${word.replace(/['‘’‚‛]/g, '$&$&')}'`,
  cmd: quoteForCmd,
};
export type Shell = keyof typeof QUOTINGS;

export function stemOf(name: string): string {
  return name.replace(/\.[^.]*$/, '') || 'animation';
}

/** The program would take a percent sign for the place of a frame's number. */
export function outputName(items: Items): string {
  const stem = stemOf(items[0].file.name).replaceAll('%', '_');
  const isTaken = items.some(({ file }) => file.name.toLowerCase() === `${stem}.gif`.toLowerCase());
  return isTaken ? `${stem}-small.gif` : `${stem}.gif`;
}

function wordsOf({ items, options, captions }: Order): string[] {
  const path = (name: string) => (name.startsWith('-') ? `./${name}` : name);
  const flag = (name: string, value: string) =>
    value.startsWith('-') ? [`--${name}=${value}`] : [`--${name}`, value];
  const [upper, lower] = captions.length > 1 ? captions : [undefined, captions[0]];
  return [
    ...items.map(({ file }) => path(file.name)),
    ...(items.length > 1 ? ['--keep-order'] : []),
    ...settingsOf(options).flatMap(([name, value]) =>
      value === 'true' ? [`--${name}`] : flag(name, value),
    ),
    ...(lower ? flag('caption', lower.text) : []),
    ...(lower?.at === 'top' ? flag('caption-at', 'top') : []),
    ...(upper ? flag('top-caption', upper.text) : []),
    ...['-o', path(outputName(items))],
  ];
}

function obstacleOf(order: Order, shell: Shell): string | undefined {
  const { items } = order;
  const foreign = items.find(({ mediaType }) => !READABLE.test(mediaType));
  if (foreign) return `the program does not read the format of “${foreign.file.name}”`;
  if (needsOneShape(order)) return 'the program cannot place one box on pictures of several sizes';
  const sizes = new Map(items.map(({ file }) => [file.name, file.size]));
  if (items.some(({ file }) => sizes.get(file.name) !== file.size)) {
    return 'different files have the same name';
  }
  const hasBreak = shell === 'cmd' && wordsOf(order).some((word) => word.includes('\n'));
  return hasBreak ? 'the Command Prompt takes no line break' : undefined;
}

/** The remark goes above the command, which is empty if there is none. */
export function commandOf(order: Order, shell: Shell): { remark: string; command: string } {
  const obstacle = obstacleOf(order, shell);
  if (obstacle) return { remark: `No command gives this GIF, since ${obstacle}.`, command: '' };
  const quote = (word: string) => (/^[\w+./:=-]+$/.test(word) ? word : QUOTINGS[shell](word));
  const letters = order.captions.length > 0 ? ', but in other letters' : '';
  return {
    remark: `The same GIF from a terminal${letters}:`,
    command: ['gifwright convert', ...wordsOf(order).map(quote)].join(' '),
  };
}
