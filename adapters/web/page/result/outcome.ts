// What the page says of the GIF: the bar at its foot, the caption, and the views in place.

import type { ConvertProgress } from 'gifwright';

import { find, setShown, setStyle, setText } from '../dom.js';
import type { Preset } from '../editor/settings.js';
import { formatBytes, formatFacts, formatTime } from '../format.js';
import type { Order, Result } from '../messages.js';
import { notesOf } from './words.js';

/** Only a GIF that is `done` matches the settings. Otherwise, the one on show is dimmed. */
export type State = 'working' | 'done' | 'stopped';

/** About how wide each place shows a GIF, in CSS pixels. */
const SHOWN_WIDTH: Record<string, number | undefined> = {
  'slack-emoji': 32,
  'discord-emoji': 48,
  'discord-sticker': 160,
  discord: 550,
  github: 830,
  x: 516,
};
/** A GIF that is tiny is enlarged by a whole factor, up to this size. */
const LEAST_SIDE = 200;

const bar = find('progress', HTMLProgressElement);

export function showState(state: State, status: string): void {
  document.body.dataset.state = state;
  setText('status', status);
  if (state === 'done') return;
  bar.removeAttribute('value');
  setText('size', '');
  setText('notes', '');
}

/** An empty sentence takes it away. */
export function showProblem(sentence: string): void {
  setText('problem', sentence);
  setShown('trouble', sentence !== '');
}

export function showEstimate(bytes: number | undefined, limit?: number): void {
  const rough = bytes && `about ${formatBytes(Number(bytes.toPrecision(2)))}`;
  setText('size', limit ? `up to ${formatBytes(limit)}` : rough || '');
}

export function showProgress({ stage, pass, share }: ConvertProgress, saves: boolean): void {
  if (share === undefined) bar.removeAttribute('value');
  else bar.value = share;
  const writing = pass > 1 ? 'Refining the GIF' : 'Making the GIF';
  const doing = { surveying: 'Looking through it', estimating: 'Finding what fits', writing }[
    stage
  ];
  setText('status', saves ? `${doing}, to download it…` : `${doing}…`);
}

export function showResult(result: Result, order: Order): void {
  const { gif, width, height, durationMs, frameCount, plays } = result;
  const timing = frameCount > 1 ? [formatTime(durationMs), `${frameCount} frames`] : [];
  const repeats = frameCount > 1 && plays > 0 && (plays === 1 ? 'plays once' : `plays ${plays}×`);
  showState('done', 'Done.');
  setText('size', formatBytes(gif.size));
  setText('notes', notesOf(result, order).join(' '));
  setText('result-facts', formatFacts(`${width} × ${height}`, ...timing, repeats));
  setText('result-size', formatBytes(gif.size));
}

/** Sizes the views for a GIF, or empties them. */
export function arrangeViews(result?: Result, preset?: Preset): void {
  setShown('result', result !== undefined);
  setShown('enlarge', result !== undefined);
  setShown('in-place', preset !== undefined);
  if (!result) return ['result-facts', 'result-size'].forEach((id) => setText(id, ''));
  const { width, height } = result;
  const zoom = Math.max(1, Math.floor(LEAST_SIDE / Math.max(width, height)));
  const canvas = find('result', HTMLElement);
  setStyle(canvas, { shape: width / height, most: `${zoom * width}px` });
  canvas.classList.toggle('enlarged', zoom > 1);
  if (!preset) return;
  const usual = SHOWN_WIDTH[preset.name] ?? preset.width;
  const shown = preset.isSquare ? usual : Math.min(usual, width);
  setStyle(find('in-place', HTMLElement), { shown: `${shown}px` });
  setText('place-name', `${preset.title}, about as people will see it`);
}
