// Prints package/src/tables.ts: the library's tables of options and presets, as TypeScript.

import { Call } from './package/src/machine.js';
import { write } from './package/src/writer.js';

const call = new Call([], new Map());
await write('tables', call);
const options = call
  .records('name', 'type', 'value', 'usual', 'help', 'count', 'output')
  .filter(({ output }) => output !== 'pictures');
type Option = (typeof options)[number];

const isTime = ({ type }: Option) => type === 'seconds' || type === 'milliseconds';

function keyOf(option: Option): string {
  const camel = option.name.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
  return isTime(option) ? `${camel}Ms` : camel;
}

function itemOf(option: Option): string {
  const { type, value } = option;
  if (type === 'flag') return 'boolean';
  if (type === 'bytes') return 'number | string';
  if (type === 'integer' || type === 'number' || isTime(option)) return 'number';
  if (type !== 'choice') return 'string';
  return value.split('|').map((word) => (/^\d+$/.test(word) ? word : `'${word}'`)).join(' | ');
}

function memberOf(option: Option): string {
  const { name, value, usual, help, count } = option;
  const item = itemOf(option);
  const flag = `--${name} ${value}`.trim();
  const words = `\`${flag}\`: ${help.replace(/\.?$/, '.')}${usual && ` Default: ${usual}.`}`;
  const type = count === 'one' ? item : `${item} | readonly (${item})[]`;
  return `  /** ${words} */\n  ${keyOf(option)}?: ${type};`;
}

const repeated = options.filter(({ count }) => count === 'repeated').map(keyOf);
const rows = call.records('preset', 'title', 'maxBytes', 'width', 'maxDurationMs', 'isSquare');
const presets = rows.map((row) => ({
  name: row.preset,
  title: row.title,
  maxBytes: Number(row.maxBytes),
  width: Number(row.width),
  maxDurationMs: Number(row.maxDurationMs),
  isSquare: row.isSquare === 'true',
}));

console.log(`// The build writes this file, from the library's tables.

/** The options of \`gifwright convert\`, in camelCase. Times are in milliseconds, and say so. */
export interface JobOptions {
${options.map(memberOf).join('\n')}
}

/** Each item of these is an option of its own, where other lists have commas. */
export const REPEATED: readonly string[] = ${JSON.stringify(repeated)};

export const PRESETS = ${JSON.stringify(presets)} as const;`);
