// Ties the page together: files come in, and every change of a setting makes a GIF.

import type { JobOptions } from 'gifwright';

import { find, input, onClick, save, setShown, setText } from './dom.js';
import { Framing } from './editor/framing.js';
import { shaped } from './editor/geometry.js';
import { listedItems, onListChange, showEntries } from './editor/list.js';
import { Playback } from './editor/playback.js';
import * as settings from './editor/settings.js';
import { onColorPick, showCaption, showSource } from './editor/viewer.js';
import { formatBytes, formatFacts, formatTime } from './format.js';
import { onDrop, onPick } from './intake.js';
import { type Items, type Opened, STILL_MS, areStills, lengthOf } from './messages.js';
import { commandOf } from './result/command.js';
import { weightOf } from './result/estimate.js';
import { saveFrames, showAtActualSize } from './result/extras.js';
import { Maker } from './result/maker.js';
import { arrangeViews, showProblem } from './result/outcome.js';
import { WorkerSlot } from './worker.js';

/** Laying out megabytes of comments would freeze the page. */
const MAX_COMMENTS_LENGTH = 2000;
/** The browser shrinks a video to this many times the width, and the job, more finely, the rest. */
const OVERSAMPLING = 2;

let items: Items | undefined;
/** Whether the files that are being opened replace the others. */
let replacing = true;
let shownGif: Blob | undefined;

const framing: Framing = new Framing(redraw, change);
const playback = new Playback((bitmap) => showSource(framing.orientation, bitmap), change);
const maker = new Maker((result) => {
  if (!shownGif && !document.querySelector('details[open][data-view]')) showSide('view-gif');
  arrangeViews(result, settings.chosenPreset());
  void playback.showGif((shownGif = result.gif));
});
const opener = new WorkerSlot<File[], Opened>('open', (message) => {
  opener.stop();
  setText('opening', '');
  if (message.type === 'failed') return showProblem(message.sentence);
  const {
    entries,
    refusals: [refusal = '', ...more],
  } = message;
  if (entries.length > 0) {
    showEntries(entries, replacing);
    begin(replacing);
  }
  const others = more.length > 0 ? ` ${more.length} more cannot be read.` : '';
  if (refusal) showProblem(`${entries.length > 0 ? 'Left out: ' : ''}${refusal}${others}`);
});

/** Where only one picture is on show, it is the one that the user has come to work on. */
function showSide(id: string): void {
  if (!input('view-both').checked) input(id).checked = true;
}

function open(files: File[], replaces = true): void {
  if (files.length === 0) return showProblem('That folder holds no files.');
  replacing = replaces;
  showProblem('');
  setText(
    'opening',
    `Opening ${files.length > 1 ? `${files.length} files` : (files[0]?.name ?? '')}…`,
  );
  opener.start(files);
}

function describe(all: Items): void {
  const [{ file, width, height, reader, comments = [] }] = all;
  const many = `${all.length} ${areStills(all) ? 'pictures' : 'files'}`;
  const length = !areStills(all) && formatTime(lengthOf(all));
  setText('source-name', all.length > 1 ? many : file.name);
  setText('source-facts', formatFacts(`${width} × ${height}`, length));
  setText('source-size', formatBytes(all.reduce((bytes, item) => bytes + item.file.size, 0)));
  setText('comments', comments.join('\n').slice(0, MAX_COMMENTS_LENGTH));
  setShown('save-source-frames', all.length === 1 && reader === 'gif');
}

/** New files get a clean start. Otherwise only the list has changed. */
function begin(isNew: boolean): void {
  if (!(items = listedItems())) return;
  if (isNew) {
    settings.resetSettings(items);
    maker.forget();
    arrangeViews();
    void playback.showGif((shownGif = undefined));
    input(matchMedia('(max-width: 52rem)').matches ? 'view-source' : 'view-both').checked = true;
  }
  describe(items);
  framing.reset(items[0], isNew);
  playback.load(items);
  setShown('editor', true);
  change(isNew);
}

function readOptions(all: Items): JobOptions {
  settings.arrangeSettings(all);
  const own = settings.readOptions(all, framing.size, framing.box);
  return { ...playback.timeline.options, ...framing.options, ...own };
}

/** The part of the source, as it is shown, that the GIF has. */
function keptArea() {
  return settings.chosenPreset()?.isSquare ? shaped(framing.box, 1) : framing.box;
}

function redraw(): void {
  if (!items) return;
  const width = settings.widestOf(readOptions(items), framing.box);
  showSource(framing.orientation);
  showCaption(settings.readCaption(), keptArea(), framing.size, width);
}

function reductionOf([first, ...more]: Items, options: JobOptions, width: number): number {
  if (first.reader !== 'video' || more.length > 0 || options.crop || options.transparent) return 1;
  const surplus = keptArea().width / width;
  // Halving takes the mean of four pixels, whoever does it.
  return surplus === 2 && first.isScreen ? surplus : Math.max(1, surplus / OVERSAMPLING);
}

/** Returns the field that stands in the way of a GIF, if any. */
function change(isAtOnce = false): HTMLInputElement | undefined {
  if (!items) return undefined;
  const options = readOptions(items);
  const wrong = playback.timeline.wrongField ?? settings.wrongField();
  redraw();
  settings.summarize(options, framing.box);
  const pace = areStills(items) && options.fps ? (options.fps * STILL_MS) / 1000 : 1;
  playback.follow(items.length > 1 || !areStills(items) ? pace * (options.speed ?? 1) : 0);
  const label = wrong?.labels?.[0]?.firstElementChild?.firstChild?.textContent?.trim() ?? '';
  showProblem(wrong ? `${label}: ${wrong.validationMessage}` : '');
  if (wrong) {
    maker.stop('No GIF was made.');
    return wrong;
  }
  const [area, width] = [keptArea(), settings.widestOf(options, framing.box)];
  const reduction = reductionOf(items, options, width);
  const order = { items, options, caption: settings.readCaption(), reduction };
  const weight = weightOf(order, { width, height: (width * area.height) / area.width });
  setText('command', commandOf(order));
  setText('extras-now', '');
  maker.make({ order, weight, limit: settings.limitInBytes() }, isAtOnce);
  return undefined;
}

function withGif(use: (gif: Blob, name: string) => void): void {
  const wrong = change();
  if (!wrong) return maker.withGif(use);
  wrong.closest('details')?.setAttribute('open', '');
  wrong.focus();
}

onDrop(open);
onPick('files', open);
onPick('more-files', (files) => open(files, false));
onListChange(() => begin(false));
onColorPick(change);
settings.onSettingsChange(() => change());
onClick('download', () => withGif(save));
onClick('stop', () => maker.stop('Stopped.'));
onClick('dismiss', () => showProblem(''));
onClick('enlarge', () => shownGif && showAtActualSize(shownGif));
onClick('save-frames', () => withGif(saveFrames));
onClick('save-source-frames', () => items && saveFrames(items[0].file, items[0].file.name));

for (const section of document.querySelectorAll('details')) {
  section.addEventListener(
    'toggle',
    () => section.open && showSide(section.dataset.view ?? 'view-gif'),
  );
}
input('picking').addEventListener('input', () => showSide('view-source'));
find('track', HTMLElement).addEventListener('input', () => showSide('view-source'));

// A page that is not served securely has none.
if ('serviceWorker' in navigator)
  navigator.serviceWorker.register('offline.js').catch(() => undefined);
