// The right half of the page: the progress, and then the GIF.

import { find, setShown, setText } from './dom.js';
import { formatBytes, formatTime } from './format.js';
import type { Result } from './messages.js';

const picture = find('result', HTMLImageElement);
const download = find('download', HTMLAnchorElement);
const bar = find('progress', HTMLProgressElement);
const actions = find('actions', HTMLElement);

/** One of the three actions is on offer at a time. If it had the focus, the next one gets it. */
function offer(action: 'cancel' | 'make' | 'download', status: string): void {
  const focused = actions.contains(document.activeElement);
  for (const id of ['cancel', 'make', 'download']) setShown(id, id === action);
  if (focused) find(action, HTMLElement).focus();
  picture.hidden = action !== 'download';
  bar.hidden = action !== 'cancel';
  setText('status', status);
  if (action === 'download') return;
  URL.revokeObjectURL(download.href);
  picture.removeAttribute('src');
  download.removeAttribute('href');
  setText('result-facts', '');
  setText('result-size', '');
}

export function showWork(): void {
  offer('cancel', 'Making the GIF…');
  showProgress(1);
}

/** Pass 0 is the search for a quality that fits. */
export function showProgress(pass: number, share?: number): void {
  if (share === undefined) bar.removeAttribute('value');
  else bar.value = share;
  const status = ['Finding what fits…', 'Making the GIF…'][pass] ?? `Refining, pass ${pass}…`;
  // A screen reader would repeat it at every frame.
  if (find('status', HTMLElement).textContent !== status) setText('status', status);
}

export function showStopped(status: string): void {
  offer('make', status);
}

export function showResult(result: Result, sourceName: string): void {
  const { gif, width, height, durationMs, frameCount, damaged } = result;
  picture.src = download.href = URL.createObjectURL(gif);
  const stem = sourceName.replace(/\.[^.]*$/, '') || 'animation';
  download.download = /\.gif$/i.test(sourceName) ? `${stem}-small.gif` : `${stem}.gif`;
  const timing = frameCount > 1 ? ` · ${formatTime(durationMs)} · ${frameCount} frames` : '';
  setText('result-facts', `${width} × ${height}${timing}`);
  setText('result-size', formatBytes(gif.size));
  offer('download', damaged ? 'Done. The source is damaged, and lacks some pixels.' : 'Done.');
}
