// Ties the page together: files come in, the preview opens them, and every change makes a GIF.

import { chosenFps, onControlsChange, readControls, resetControls } from './controls.js';
import { find, setShown, setText, showBitmap } from './dom.js';
import { formatBytes, formatTime } from './format.js';
import { onFiles } from './intake.js';
import {
  type Facts, type FromConverter, type FromPreview, type ToConverter, type ToPreview, speedOf,
} from './messages.js';
import { showProgress, showResult, showStopped, showWork } from './outcome.js';
import { Timeline } from './timeline.js';
import { WorkerSlot } from './worker.js';

/** Arrow keys change a setting many times over, and only the last is worth a GIF. */
const SETTLE_MS = 300;
/** Laying out megabytes of comments would freeze the page. */
const MAX_COMMENTS_LENGTH = 2000;

let files: File[] = [];
let facts: Facts | undefined;
let playing = !matchMedia('(prefers-reduced-motion: reduce)').matches;
let settling: number | undefined;

const preview = new WorkerSlot<ToPreview, FromPreview>('workers/preview.js', (message) => {
  if (message.type === 'opened') {
    begin(message.facts);
  } else if (message.type === 'picture') {
    showBitmap(find('source', HTMLCanvasElement), message.bitmap);
    timeline.setPlayhead(message.atMs);
  } else if (message.type === 'thumbnail') {
    timeline.setThumbnail(message.index, message.bitmap);
  } else {
    setText('problem', message.sentence);
  }
});

const converter = new WorkerSlot<ToConverter, FromConverter>('workers/convert.js', (message) => {
  if (message.type === 'progress') return showProgress(message.pass, message.share);
  stop();
  if (message.type === 'done') {
    showResult(message, files[0]?.name ?? '');
    // The source starts over, to run in step with the GIF.
    play();
  } else {
    showStopped('');
    setText('problem', message.sentence);
  }
});

const timeline = new Timeline((atMs) => preview.send({ type: 'show', atMs }), change);

function play(): void {
  if (!facts) return;
  const { span } = timeline;
  const speed = speedOf(facts, chosenFps());
  const moving = playing && !facts.still && !document.hidden;
  preview.send(moving ? { type: 'play', span, speed } : { type: 'show', atMs: span.fromMs });
  setText('play', playing ? 'Pause' : 'Play');
}

function stop(): void {
  clearTimeout(settling);
  converter.stop();
}

function make(afterMs: number): void {
  const controls = readControls();
  stop();
  if (!controls) return showStopped('A setting is out of range.');
  setText('problem', '');
  showWork();
  const settings = { ...controls, span: timeline.span };
  settling = window.setTimeout(() => converter.start({ files, settings }), afterMs);
}

function change(): void {
  play();
  make(SETTLE_MS);
}

function begin(opened: Facts): void {
  const { kind, width, height, durationMs, still, comments } = (facts = opened);
  const timing = kind === 'pictures' || still ? '' : ` · ${formatTime(durationMs)}`;
  setText('source-name', files.length > 1 ? `${files.length} pictures` : (files[0]?.name ?? ''));
  setText('source-facts', `${width} × ${height}${timing}`);
  setText('source-size', formatBytes(files.reduce((bytes, file) => bytes + file.size, 0)));
  setText('comments', comments.join('\n').slice(0, MAX_COMMENTS_LENGTH));
  find('editor', HTMLElement).style.setProperty('--shape', String(width / height));
  timeline.reset(opened);
  resetControls(opened);
  setShown('editor', true);
  play();
  make(0);
}

onFiles((chosen) => {
  stop();
  [files, facts] = [chosen, undefined];
  setShown('editor', false);
  setText('problem', '');
  preview.start({ type: 'open', files });
});
onControlsChange(change);
document.addEventListener('visibilitychange', play);
find('make', HTMLElement).addEventListener('click', () => make(0));
find('cancel', HTMLElement).addEventListener('click', () => {
  stop();
  showStopped('Canceled.');
});
find('play', HTMLElement).addEventListener('click', () => {
  playing = !playing;
  play();
});
