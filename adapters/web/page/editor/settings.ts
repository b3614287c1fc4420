// The form, read as the job's options. Whatever is left empty is the job's to decide.

import type { JobOptions } from 'gifwright';

import { PRESETS } from '../../package/src/tables.js';
import { chosen, find, input, setShown, setText } from '../dom.js';
import { formatBytes, formatFacts } from '../format.js';
import { type Caption, type Items, type Size, areStills, differInSize } from '../messages.js';

export type Preset = (typeof PRESETS)[number];

/** The widths of a GIF in a chat or an article. A size limit has its own say, and so gets room. */
const USUAL_WIDTH = { video: 480, limitedVideo: 800, photo: 960 };
/** A screen with a longer side has pixels to spare, and its text survives halving. */
const SCREEN_SIDE = 1920;
/** How far a size of the user's own may lower what the user has left open. */
const FREEDOM = { minWidth: 64, minFps: 5 };

const form = find('settings', HTMLFormElement);
const place = find('place', HTMLSelectElement);

export function chosenPreset(): Preset | undefined {
  return PRESETS.find(({ name }) => name === place.value);
}

function numberIn(id: string, unit = 1): number | undefined {
  const { valueAsNumber, validity, disabled } = input(id);
  if (!validity.valid || disabled || Number.isNaN(valueAsNumber)) return undefined;
  return unit === 1 ? valueAsNumber : Math.round(valueAsNumber * unit);
}

export function limitInBytes(): number | undefined {
  return chosenPreset()?.maxBytes ?? numberIn('megabytes', 1e6);
}

/** The widest that the content is worth. `whole` is the first item's size once it is turned. */
function usualWidth([first]: Items, whole: Size): number {
  if (first.reader === 'gif' || first.reader === 'animation') return whole.width;
  if (first.isScreen) {
    return Math.round(whole.width / Math.ceil(Math.max(whole.width, whole.height) / SCREEN_SIDE));
  }
  if (first.reader === 'still') return USUAL_WIDTH.photo;
  return place.value === '' ? USUAL_WIDTH.video : USUAL_WIDTH.limitedVideo;
}

function sizeOptions(items: Items, whole: Size, cropped: Size): JobOptions {
  const [preset, width] = [chosenPreset(), numberIn('width')];
  if (preset?.isSquare) return {};
  if (width) return { width };
  const usual = Math.min(usualWidth(items, whole), preset?.width ?? Infinity);
  return { maxWidth: usual < cropped.width ? usual : undefined };
}

/** The GIF's width, unless a size limit lowers it. */
export function widestOf({ width, maxWidth }: JobOptions, cropped: Size): number {
  const preset = chosenPreset();
  return width ?? maxWidth ?? (preset?.isSquare ? preset.width : cropped.width);
}

export function readOptions(items: Items, whole: Size, cropped: Size): JobOptions {
  const [preset, maxSize, fps] = [chosenPreset(), numberIn('megabytes', 1e6), numberIn('fps')];
  const size = sizeOptions(items, whole, cropped);
  const [keyed, speed] = [input('keyed').checked, numberIn('speed')];
  const needsFit = differInSize(items) && !preset?.isSquare;
  return {
    preset: preset?.name,
    maxSize,
    quality: numberIn('quality'),
    ...size,
    fit: needsFit ? (chosen('fit') as 'pad' | 'cover') : undefined,
    minWidth: maxSize && !size.width ? Math.min(FREEDOM.minWidth, cropped.width) : undefined,
    fps,
    minFps: maxSize && !fps && !areStills(items) ? FREEDOM.minFps : undefined,
    speed: speed === 1 ? undefined : speed,
    reverse: chosen('direction') === 'reverse' || undefined,
    bounce: chosen('direction') === 'bounce' || undefined,
    endPauseMs: numberIn('end-pause', 1000),
    maxIdleMs: numberIn('max-idle', 1000),
    plays: numberIn('plays'),
    strip: input('strips').checked || undefined,
    transparent: keyed ? input('transparent').value : undefined,
    fuzz: keyed ? numberIn('fuzz') : undefined,
    background: input('filled').checked ? input('background').value : undefined,
  };
}

export function readCaption(): Caption | undefined {
  const text = find('caption', HTMLTextAreaElement).value.trim();
  return text ? { text, at: chosen('caption-at') as Caption['at'] } : undefined;
}

export function wrongField(): HTMLInputElement | undefined {
  return form.querySelector<HTMLInputElement>('input:invalid') ?? undefined;
}

/** Shows only the fields that have a meaning now. Call it before reading them. */
export function arrangeSettings(items: Items): void {
  const moves = items.length > 1 || !areStills(items);
  const meaningful = {
    megabytes: place.value === 'own',
    quality: place.value === '',
    width: !chosenPreset()?.isSquare,
    fps: moves,
  };
  for (const [id, has] of Object.entries(meaningful)) {
    input(id).disabled = !has;
    setShown(`${id}-field`, has);
  }
  setShown('timing', moves);
  setShown(
    'strip-field',
    items.some(({ reader }) => reader === 'gif'),
  );
  setShown('fit-field', differInSize(items));
  input('plays').placeholder = items[0].plays > 0 ? String(items[0].plays) : 'Forever';
}

/** A section that is closed tells what is set in it. */
export function summarize(options: JobOptions, cropped: Size): void {
  const { width, fps, quality, crop, rotate, flip, speed, endPauseMs, maxIdleMs, plays } = options;
  const hasOwnQuality = quality && String(quality) !== input('quality').defaultValue;
  const summaries = {
    sizing: [width && `${width} wide`, fps && `${fps} fps`, hasOwnQuality && `quality ${quality}`],
    framing: [
      crop && `${cropped.width} × ${cropped.height}`,
      rotate && `${rotate}°`,
      flip && 'flipped',
    ],
    timing: [
      speed && `${speed}×`,
      options.reverse && 'reversed',
      options.bounce && 'bounces',
      endPauseMs && 'pause',
      maxIdleMs && 'short waits',
      plays && `plays ${plays}×`,
    ],
    wording: [readCaption()?.text],
    coloring: [options.transparent && 'transparent', options.background && 'filled'],
  };
  for (const [id, facts] of Object.entries(summaries)) setText(`${id}-now`, formatFacts(...facts));
  for (const id of ['quality', 'fuzz']) setText(`${id}-value`, input(id).value);
}

export function resetSettings(items: Items): void {
  form.reset();
  // Pictures have no rate of their own, so that is the first thing to choose.
  const first = items.length > 1 && areStills(items) ? 'sizing' : '';
  for (const section of form.querySelectorAll('details')) section.open = section.id === first;
}

export function onSettingsChange(listen: () => void): void {
  place.lastElementChild?.before(
    ...PRESETS.map(
      ({ name, title, maxBytes }) => new Option(`${title} (${formatBytes(maxBytes)})`, name),
    ),
  );
  // Choosing a color means wanting it.
  for (const [color, box] of [
    ['transparent', 'keyed'],
    ['background', 'filled'],
  ] as const) {
    input(color).addEventListener('input', () => (input(box).checked = true));
  }
  form.addEventListener('input', listen);
  form.addEventListener('submit', (event) => event.preventDefault());
}
