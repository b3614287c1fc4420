// The form, read as the job's options. Whatever is left empty is the job's to decide.

import type { JobOptions } from 'gifwright';

import { PRESETS } from '../../package/src/tables.js';
import { chosen, find, input } from '../dom.js';
import {
  type Caption, type Fit, type Items, type Size, areStills, differInSize,
} from '../messages.js';

export type Preset = (typeof PRESETS)[number];

/** The widths of a GIF in a chat or an article. A size limit has its own say, and so gets room. */
const USUAL_WIDTH = { video: 480, limitedVideo: 800, photo: 960 };
/** A screen with a longer side has pixels to spare, and its text survives halving. */
const SCREEN_SIDE = 1920;
/** How far a size of the user's own may lower what the user has left open. */
const FREEDOM = { minWidth: 64, minFps: 5 };

export const place = find('place', HTMLSelectElement);

export function chosenPreset(): Preset | undefined {
  return PRESETS.find(({ name }) => name === place.value);
}

export function chosenFit(): Fit {
  return chosen('fit') === 'cover' ? 'cover' : 'pad';
}

function numberIn(id: string, unit = 1): number | undefined {
  const { valueAsNumber, validity, disabled } = input(id);
  if (!validity.valid || disabled || Number.isNaN(valueAsNumber)) return undefined;
  return unit === 1 ? valueAsNumber : Math.round(valueAsNumber * unit);
}

function isChecked(id: string): true | undefined {
  return (input(id).checked && !input(id).disabled) || undefined;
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

/** The width of what is kept, as far as the place allows it. */
export function fullWidth({ width, height }: Size): number {
  const preset = chosenPreset();
  return Math.min(preset?.isSquare ? Math.max(width, height) : width, preset?.width ?? Infinity);
}

/** The width that the page would shrink to of its own accord, if any. */
export function shrunkWidth(items: Items, whole: Size, cropped: Size): number | undefined {
  if (chosenPreset()?.isSquare || numberIn('width')) return undefined;
  const usual = usualWidth(items, whole);
  return usual < fullWidth(cropped) ? usual : undefined;
}

export function readOptions(items: Items, whole: Size, cropped: Size): JobOptions {
  const [preset, maxSize, fps] = [chosenPreset(), numberIn('megabytes', 1e6), numberIn('fps')];
  const [width, speed, keyed] = [numberIn('width'), numberIn('speed'), isChecked('keyed')];
  const [color, cutsOut] = [keyed && input('transparent').value, isChecked('cut-out')];
  const needsFit = differInSize(items) || (preset?.isSquare && cropped.width !== cropped.height);
  return {
    preset: preset?.name,
    maxSize,
    quality: numberIn('quality'),
    width,
    maxWidth: isChecked('full-width') ? undefined : shrunkWidth(items, whole, cropped),
    fit: needsFit ? chosenFit() : undefined,
    minWidth: maxSize && !width ? Math.min(FREEDOM.minWidth, cropped.width) : undefined,
    fps,
    minFps: maxSize && !fps && !areStills(items) ? FREEDOM.minFps : undefined,
    speed: speed === 1 ? undefined : speed,
    reverse: chosen('direction') === 'reverse' || undefined,
    bounce: chosen('direction') === 'bounce' || undefined,
    endPauseMs: numberIn('end-pause', 1000),
    maxIdleMs: numberIn('max-idle', 1000),
    plays: numberIn('plays'),
    strip: isChecked('strips'),
    transparent: cutsOut ? undefined : color,
    cutOut: cutsOut && (color ?? 'auto'),
    fuzz: keyed && numberIn('fuzz'),
    background: isChecked('filled') && input('background').value,
  };
}

/** The upper one comes first. */
export function readCaptions(): Caption[] {
  const textIn = (id: string) => find(id, HTMLTextAreaElement).value.trim();
  const both: Caption[] = [
    { text: textIn('top-caption'), at: 'top' },
    { text: textIn('caption'), at: 'bottom' },
  ];
  return both.filter(({ text }) => text !== '');
}
