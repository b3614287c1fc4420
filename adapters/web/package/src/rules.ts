// Checking what callers pass, and turning options into the lists of numbers that the modules take.
// These rules only see to it that a value fits its C++ type. The library judges the rest.

import { invalid } from './error.js';

export type Numbers = readonly number[];
export type Rule = (value: unknown, name: string) => Numbers;
export type Rules<Options> = Record<keyof Options, Rule>;

export function expect(condition: boolean, name: string, what: string): asserts condition {
  if (!condition) throw invalid(`${name} must be ${what}`);
}

export function isObject(value: unknown): value is Record<PropertyKey, unknown> {
  return typeof value === 'object' && value !== null;
}

export const real: Rule = (value, name) => {
  expect(typeof value === 'number' && Number.isFinite(value), name, 'a number');
  return [value];
};

export function whole(max: number): Rule {
  return (value, name) => {
    const fits = typeof value === 'number' && Number.isInteger(value) && value >= 0 && value <= max;
    expect(fits, name, `a whole number from 0 to ${max}`);
    return [value];
  };
}

export const uint32 = whole(2 ** 32 - 1);
export const uint64 = whole(Number.MAX_SAFE_INTEGER);

export const flag: Rule = (value, name) => {
  expect(typeof value === 'boolean', name, 'true or false');
  return [Number(value)];
};

/** The choices are in the order of the C++ enumeration. */
export function oneOf(...choices: unknown[]): Rule {
  return (value, name) => {
    expect(choices.includes(value), name, `one of ${choices.join(', ')}`);
    return [choices.indexOf(value)];
  };
}

export const color: Rule = (value, name) => {
  const digits = typeof value === 'string' && /^#?((?:[\da-f]{3}){1,2})$/i.exec(value)?.[1];
  expect(typeof digits === 'string', name, "a color such as '#ff8800' or '#f80'");
  return [parseInt(digits.length === 3 ? digits.replace(/./g, '$&$&') : digits, 16)];
};

export const rect: Rule = (value, name) => {
  expect(isObject(value), name, 'an object with left, top, width and height');
  return ['left', 'top', 'width', 'height'].flatMap((key) => uint32(value[key], `${name}.${key}`));
};

/** The library's FrameSpan::kLast. */
const LAST_FRAME = 2 ** 32 - 1;

export const frameSpan: Rule = (value, name) => {
  const ends: unknown[] = Array.isArray(value) ? value : [value, value];
  expect(ends.length === 2, name, 'a frame or a pair of frames');
  return ends.flatMap((end) => (end === 'last' ? LAST_FRAME : whole(LAST_FRAME - 1)(end, name)));
};

export const text: Rule = (value, name) => {
  expect(typeof value === 'string', name, 'a string');
  const bytes = new TextEncoder().encode(value);
  return [bytes.length, ...bytes];
};

export function listOf(rule: Rule): Rule {
  return (value, name) => {
    expect(Array.isArray(value), name, 'an array');
    return Array.from(value).flatMap((item, i) => rule(item, `${name}[${i}]`));
  };
}

/** For options that stay in JavaScript. */
export function kept(what: string, fits: (value: unknown) => boolean): Rule {
  return (value, name) => {
    expect(fits(value), name, what);
    return [];
  };
}

export function flatten(options: unknown, rules: Record<string, Rule>): Map<string, Numbers> {
  expect(isObject(options), 'the options', 'an object');
  const flat = new Map<string, Numbers>();
  for (const [name, value] of Object.entries(options)) {
    const rule = Object.hasOwn(rules, name) ? rules[name] : undefined;
    if (!rule) throw invalid(`there is no option ${name}`);
    if (value !== undefined) flat.set(name, rule(value, name));
  }
  return flat;
}
