// The form with the width, the rate, and the quality or size.

import { find, setShown, setText } from './dom.js';
import type { Facts, Settings } from './messages.js';

/** What a GIF in a chat or an article usually is. More costs bytes that few would notice. */
const USUAL_WIDTH = 480;
const USUAL_FPS = 16;
const USUAL_QUALITY = 80;
/** A wider source can still keep its own width. */
const MAX_WIDTH = 8192;
/** Up to this many pictures are taken for a slide show, and more for the frames of a film. */
const SLIDES = { count: 8, fps: 2 };
const FILM_FPS = 10;

const form = find('settings', HTMLFormElement);
const width = find('width', HTMLInputElement);
const fps = find('fps', HTMLInputElement);
const quality = find('quality', HTMLInputElement);
const limit = find('limit', HTMLSelectElement);
const megabytes = find('megabytes', HTMLInputElement);

function usualFps({ kind, fps, durationMs }: Facts): number | undefined {
  if (kind === 'pictures') return (durationMs / 1000) * fps <= SLIDES.count ? SLIDES.fps : FILM_FPS;
  if (kind !== 'video' || !(fps > USUAL_FPS && fps < Infinity)) return undefined;
  // Every second or third frame, since anything else judders.
  return Math.round((10 * fps) / Math.ceil(fps / USUAL_FPS)) / 10;
}

function refresh(): void {
  megabytes.disabled = limit.value !== 'other';
  setShown('megabytes-field', !megabytes.disabled);
  setShown('quality-field', limit.value === '');
  setText('width-label', limit.value === '' ? 'Width' : 'Width, at most');
  setText('quality-value', quality.value);
}

/** The size to fit stays from file to file, since it comes from where the GIFs go. */
export function resetControls(facts: Facts): void {
  const small = facts.kind === 'gif' || facts.kind === 'animation';
  const room = facts.kind === 'pictures' ? 2 * USUAL_WIDTH : USUAL_WIDTH;
  width.max = String(Math.max(MAX_WIDTH, facts.width));
  width.valueAsNumber = small ? facts.width : Math.min(facts.width, room);
  fps.value = facts.still ? '' : String(usualFps(facts) ?? '');
  fps.required = facts.kind === 'pictures' && !facts.still;
  fps.placeholder = fps.required ? '' : 'As it is';
  setShown('fps-field', !facts.still);
  quality.valueAsNumber = USUAL_QUALITY;
  refresh();
}

/** Nothing if a field is wrong, which the browser then points out. */
export function readControls(): Omit<Settings, 'span'> | undefined {
  if (!form.reportValidity()) return undefined;
  const bytes = limit.value === 'other' ? megabytes.valueAsNumber * 1e6 : Number(limit.value);
  return {
    width: width.valueAsNumber,
    fps: chosenFps(),
    quality: quality.valueAsNumber,
    maxBytes: Math.round(bytes) || undefined,
  };
}

export function chosenFps(): number | undefined {
  return (fps.validity.valid && fps.valueAsNumber) || undefined;
}

export function onControlsChange(listen: () => void): void {
  form.addEventListener('input', refresh);
  form.addEventListener('change', listen);
  form.addEventListener('submit', (event) => event.preventDefault());
}
