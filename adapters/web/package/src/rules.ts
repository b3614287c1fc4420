// Checking the types of what callers pass. The library judges the values.

import { invalid } from './error.js';

/** It throws if the value does not fit, and names it so in the message. */
export type Rule = (value: unknown, name: string) => void;
export type Rules<Options> = Record<keyof Options, Rule>;

export function expect(condition: boolean, name: string, what: string): asserts condition {
  if (!condition) throw invalid(`${name} must be ${what}`);
}

export function isObject(value: unknown): value is Record<PropertyKey, unknown> {
  return typeof value === 'object' && value !== null;
}

export function rule(what: string, fits: (value: unknown) => boolean): Rule {
  return (value, name) => expect(fits(value), name, what);
}

export function whole(max: number): Rule {
  const fits = (value: number) => Number.isInteger(value) && value >= 0 && value <= max;
  return rule(`a whole number from 0 to ${max}`, (value) => fits(value as number));
}

export function oneOf(...choices: unknown[]): Rule {
  return rule(`one of ${choices.join(', ')}`, (value) => choices.includes(value));
}

export const real = rule('a number', Number.isFinite);
export const uint32 = whole(2 ** 32 - 1);
export const uint64 = whole(Number.MAX_SAFE_INTEGER);
export const flag = rule('true or false', (value) => typeof value === 'boolean');
export const text = rule('a string', (value) => typeof value === 'string');
export const callback = rule('a function', (value) => typeof value === 'function');
export const color = rule(
  "a color such as '#ff8800' or '#f80'",
  (value) => typeof value === 'string' && /^#?([\da-f]{3}){1,2}$/i.test(value),
);

export const rect: Rule = (value, name) => {
  expect(isObject(value), name, 'an object with left, top, width and height');
  for (const key of ['left', 'top', 'width', 'height']) uint32(value[key], `${name}.${key}`);
};

export const frameSpan: Rule = (value, name) => {
  const ends: unknown[] = Array.isArray(value) ? value : [value, value];
  expect(ends.length === 2, name, 'a frame or a pair of frames');
  for (const end of ends) if (end !== 'last') whole(2 ** 32 - 2)(end, name);
};

export function listOf(check: Rule): Rule {
  return (value, name) => {
    expect(Array.isArray(value), name, 'an array');
    for (const [i, item] of value.entries()) check(item, `${name}[${i}]`);
  };
}

export function checkOptions(options: unknown, rules: Record<string, Rule>): void {
  expect(isObject(options), 'the options', 'an object');
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(rules, name)) throw invalid(`there is no option ${name}`);
    if (value !== undefined) rules[name]?.(value, name);
  }
}
