// The form as a whole: which fields it shows, what its closed sections tell, and its state.

import type { JobOptions } from 'gifwright';

import { PRESETS } from '../../package/src/tables.js';
import { find, input, setShown, setText } from '../dom.js';
import { formatBytes, formatFacts } from '../format.js';
import { type Items, type Order, type Size, areStills, differInSize } from '../messages.js';
import { chosenPreset, place } from './settings.js';

/** Each field's value, or whether it is checked. */
export type FormState = (string | boolean)[];
type Field = HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement;

const form = find('settings', HTMLFormElement);
/** The others only show the crop, or are no part of the GIF. */
const fields = Array.from(
  form.querySelectorAll<Field>(':is(input, select, textarea):not([id^="crop-"], #picking, #shell)'),
);

function isSwitch(field: Field): field is HTMLInputElement {
  return field.type === 'checkbox' || field.type === 'radio';
}

export function formState(): FormState {
  return fields.map((field) => (isSwitch(field) ? field.checked : field.value));
}

export function restoreForm(state: FormState): void {
  fields.forEach((field, i) => {
    if (isSwitch(field)) field.checked = state[i] === true;
    else field.value = String(state[i]);
  });
}

/** Where the GIFs go is seldom a matter of one file, so that stays. */
export function resetForm(items: Items): void {
  const [megabytes, shell] = [input('megabytes'), find('shell', HTMLSelectElement)];
  const kept = [place, shell, ...(megabytes.validity.valid ? [megabytes] : [])];
  const values = kept.map(({ value }) => value);
  form.reset();
  kept.forEach((field, i) => (field.value = values[i] ?? ''));
  // Pictures have no rate of their own, so that is the first thing to choose.
  const first = items.length > 1 && areStills(items) ? 'sizing' : '';
  for (const section of form.querySelectorAll('details')) section.open = section.id === first;
}

/** A field that is hidden is also disabled, so that it is neither read nor found to be wrong. */
export function offer(id: string, isOffered: boolean): void {
  setShown(id, isOffered);
  for (const field of find(id, HTMLElement).querySelectorAll('input')) field.disabled = !isOffered;
}

/** Offers only the fields that have a meaning now. Call it before reading them. */
export function arrangeForm(items: Items): void {
  const moves = items.length > 1 || !areStills(items);
  const [isSquare, isMixed] = [chosenPreset()?.isSquare === true, differInSize(items)];
  offer('megabytes-field', place.value === 'own');
  offer('quality-field', place.value === '');
  offer('width-field', !isSquare);
  offer('fps-field', moves);
  offer('timing', moves);
  offer('strip-field', items.some(({ reader }) => reader === 'gif'));
  offer('fit-field', isMixed || isSquare);
  setText('pad-label', items.length > 1 ? 'Show all of each' : 'Show all of it');
  // As in the job, a picture with transparency is a shape, of which nothing should be cut.
  const pads = isMixed || items[0].hasAlpha || input('keyed').checked || input('cut-out').checked;
  if (!input('fit-is-chosen').checked) input(pads ? 'pad' : 'cover').checked = true;
  // With both, the color is only cleared where it touches the edge.
  const keyed = input('cut-out').checked ? 'It has this color' : 'Make a color transparent';
  setText('keyed-label', keyed);
  input('plays').placeholder = items[0].plays > 0 ? String(items[0].plays) : 'Forever';
}

export function wrongField(): HTMLInputElement | undefined {
  return form.querySelector<HTMLInputElement>('input:invalid') ?? undefined;
}

function timingOf({ speed, reverse, bounce, endPauseMs, maxIdleMs, plays }: JobOptions) {
  return [
    speed && `${speed}×`,
    reverse && 'reversed',
    bounce && 'bounces',
    endPauseMs && 'pause',
    maxIdleMs && 'short waits',
    plays && `plays ${plays}×`,
  ];
}

/** A section that is closed tells what is set in it. */
export function summarize({ options, captions }: Order, cropped: Size): void {
  const { width, fps, quality, crop, rotate, flip, transparent, cutOut, background } = options;
  const boxes = options.redact?.length ?? 0;
  const hasOwnQuality = quality && String(quality) !== input('quality').defaultValue;
  const summaries = {
    sizing: [
      width && `${width} wide`,
      input('full-width').matches(':checked:enabled') && 'full width',
      fps && `${fps} fps`,
      hasOwnQuality && `quality ${quality}`,
    ],
    framing: [
      crop && `${cropped.width} × ${cropped.height}`,
      rotate && `${rotate}°`,
      flip && 'flipped',
    ],
    timing: timingOf(options),
    wording: captions.map(({ text }) => text),
    hiding: [boxes > 0 && `${boxes} ${boxes === 1 ? 'box' : 'boxes'}`],
    coloring: [transparent && 'transparent', cutOut && 'cut out', background && 'filled'],
  };
  for (const [id, facts] of Object.entries(summaries)) setText(`${id}-now`, formatFacts(...facts));
  for (const id of ['quality', 'fuzz']) setText(`${id}-value`, input(id).value);
}

export function onFormChange(listen: () => void): void {
  place.lastElementChild?.before(
    ...PRESETS.map(
      ({ name, title, maxBytes }) => new Option(`${title} (${formatBytes(maxBytes)})`, name),
    ),
  );
  // Choosing a color means wanting it, and a fit that is chosen no longer follows the files.
  const implied = { transparent: 'keyed', background: 'filled', 'fit-field': 'fit-is-chosen' };
  for (const [id, box] of Object.entries(implied)) {
    find(id, HTMLElement).addEventListener('input', () => (input(box).checked = true));
  }
  form.addEventListener('input', listen);
  form.addEventListener('submit', (event) => event.preventDefault());
}
