// Ties the page together: files come in, and every change of a setting makes a GIF.

import type { Rect } from 'gifwright';

import { find, input, onClick, onSingleClick, save, setShown, setText } from './dom.js';
import * as form from './editor/form.js';
import { type Framed, Framing } from './editor/framing.js';
import { type Point, growthOf } from './editor/geometry.js';
import { onGestures } from './editor/gestures.js';
import { Hiding } from './editor/hiding.js';
import { History } from './editor/history.js';
import { admit, onListChange, showItems } from './editor/list.js';
import { type Plan, planOf, showShrinking } from './editor/order.js';
import { Playback } from './editor/playback.js';
import { chosenFit, chosenPreset, limitInBytes } from './editor/settings.js';
import { carriedSpan, itemAt, wholeSpan } from './editor/trim.js';
import { colorAt, showCaptions, showSource } from './editor/viewer.js';
import { formatBytes, formatFacts, formatTime } from './format.js';
import { onFiles } from './intake.js';
import {
  type Item, type Items, STILL_MS, type Span, areSame, areStills, differInSize, lengthOf,
} from './messages.js';
import { weightOf } from './result/estimate.js';
import { saveFrames, showAtActualSize, showCommand } from './result/extras.js';
import { Maker } from './result/maker.js';
import { arrangeViews, showProblem } from './result/outcome.js';

/** Laying out megabytes of comments would freeze the page. */
const MAX_COMMENTS_LENGTH = 2000;
/** Where stages.css has room for only one picture. */
const SMALL_SCREEN = '(max-width: 52rem), (max-height: 30rem)';

/** All that an undo brings back. A wrong time is only there to make typing it a step. */
interface Work {
  items: Items;
  edits: {
    fields: form.FormState;
    framed: Framed;
    hidden: readonly Rect[];
    span: Span;
    wrongTime?: string;
  };
}

let items: Items | undefined;
/** The file that was on show when a box was last dragged. The boxes stay on its picture. */
let subject: Item | undefined;
let shownGif: Blob | undefined;

const framing: Framing = new Framing(() => items && redraw(items), change);
const hiding: Hiding = new Hiding(framing, () => hiding.draw(), change);
const playback = new Playback((bitmap) => showSource(framing.state.orientation, bitmap), change);
const { timeline } = playback;
const history = new History<Work>(restore);
const maker = new Maker((result) => {
  if (!shownGif && !document.querySelector(`details[open][data-view], #picking:checked`)) {
    showSide(showsSquare() ? 'view-source' : 'view-gif');
  }
  arrangeViews(result, chosenPreset());
  void playback.showGif((shownGif = result.gif));
});

/** Where only one picture is on show, it is the one that the user has come to work on. */
function showSide(id: string): void {
  if (!input('view-both').checked) input(id).checked = true;
}

function showsSquare(): boolean {
  return chosenPreset()?.isSquare === true && chosenFit() === 'cover' && framing.crop !== undefined;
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

function setItems(next: Items, span: Span): void {
  // The GIF on show, and a download that waits, are of no use for other files altogether.
  if (!next.some((item) => items?.includes(item))) {
    maker.forget();
    arrangeViews();
    void playback.showGif((shownGif = undefined));
    input(matchMedia(SMALL_SCREEN).matches ? 'view-source' : 'view-both').checked = true;
  }
  showItems((items = next));
  describe(next);
  timeline.reset(next, span);
  setShown('editor', true);
}

function begin(next: Items): void {
  form.resetForm(next);
  framing.reset(next[0]);
  hiding.boxes = [];
  setItems(next, wholeSpan(next));
  change(true);
}

/** Files were added, moved or removed, and the edits stay. */
function rearrange(next: Items): void {
  if (!items || areSame(next, items)) return;
  const staying = items.filter((item) => next.includes(item));
  subject = staying.find((item) => item === subject) ?? staying[0] ?? next[0];
  const growth = growthOf(subject, items[0], next[0], chosenFit());
  hiding.resize(items[0], next[0], growth);
  framing.resize(next[0], growth);
  setItems(next, carriedSpan(timeline.span, items, next));
  change();
}

function restore({ items: theirs, edits }: Work): void {
  form.restoreForm(edits.fields);
  [framing.state, hiding.boxes] = [edits.framed, edits.hidden];
  if (theirs === items) timeline.setSpan(edits.span);
  else setItems(theirs, edits.span);
  make(theirs);
  framing.fillFields();
}

function redraw(all: Items): Plan {
  const plan = planOf(all, framing, hiding.boxes, timeline.options);
  framing.draw();
  hiding.draw();
  showSource(framing.state.orientation);
  showCaptions(plan.order.captions, plan.area, framing.size, plan.width);
  return plan;
}

/** Returns the field that stands in the way of a GIF, if any. */
function make(all: Items, isAtOnce = false): HTMLInputElement | undefined {
  const plan = redraw(all);
  const { order, area, width } = plan;
  const { fps, speed = 1 } = order.options;
  form.summarize(order, framing.box);
  showShrinking(plan);
  const pace = areStills(all) && fps ? (fps * STILL_MS) / 1000 : 1;
  const moves = all.length > 1 || !areStills(all);
  playback.follow(all, differInSize(all) ? chosenFit() : 'pad', moves ? pace * speed : 0);
  const wrong = timeline.wrongField ?? form.wrongField();
  const label = wrong?.labels?.[0]?.firstElementChild?.firstChild?.textContent?.trim() ?? '';
  showProblem(wrong ? `${label}: ${wrong.validationMessage}` : '');
  if (wrong) {
    maker.pause('No GIF was made.');
    return wrong;
  }
  const weight = weightOf(order, { width, height: (width * area.height) / area.width });
  showCommand(order);
  maker.make({ order, weight, limit: limitInBytes() }, isAtOnce);
  return undefined;
}

function change(isAtOnce = false): void {
  if (!items) return;
  make(items, isAtOnce);
  const { span, wrongField } = timeline;
  const [fields, framed, hidden] = [form.formState(), framing.state, hiding.boxes];
  history.record({ items, edits: { fields, framed, hidden, span, wrongTime: wrongField?.value } });
}

function withGif(use: (gif: Blob, name: string) => void): void {
  const wrong = items && make(items);
  if (!wrong) return maker.withGif(use);
  wrong.closest('details')?.setAttribute('open', '');
  wrong.focus();
}

function pick(at: Point): void {
  const color = colorAt(at);
  if (!color) return showProblem('That spot is transparent already. Pick one that has a color.');
  input('transparent').value = color;
  [input('keyed').checked, input('picking').checked] = [true, false];
  showSide('view-gif');
  change();
}

onFiles((entries, adds) => {
  const [first, ...more]: Item[] = [...(adds ? (items ?? []) : []), ...entries.map(admit)];
  if (first) (adds && items ? rearrange : begin)([first, ...more]);
});
onListChange(rearrange);
onGestures({
  size: () => framing.size,
  drag(down, from) {
    subject = items && itemAt(timeline.atMs, items);
    return hiding.drag(down, from) ?? framing.drag(down, from);
  },
  pick,
});
form.onFormChange(() => change());
onSingleClick('download', () => withGif(save));
onSingleClick('save-frames', () => withGif(saveFrames));
onSingleClick('save-source-frames', () => items && saveFrames(items[0].file, items[0].file.name));
onClick('stop', () => maker.stop('Stopped.'));
onClick('dismiss', () => showProblem(''));
onClick('enlarge', () => shownGif && showAtActualSize(shownGif));
onClick('unshrink', () => {
  input('full-width').checked = true;
  change(true);
});

for (const section of document.querySelectorAll('details')) {
  section.addEventListener(
    'toggle',
    () => section.open && showSide(section.dataset.view ?? 'view-gif'),
  );
}
input('picking').addEventListener('input', () => showSide('view-source'));
find('track', HTMLElement).addEventListener('input', () => showSide('view-source'));
for (const id of ['place', 'fit-field']) {
  find(id, HTMLElement).addEventListener('change', () =>
    showSide(showsSquare() ? 'view-source' : 'view-gif'),
  );
}

// A page that is not served securely has none.
if ('serviceWorker' in navigator)
  navigator.serviceWorker.register('offline.js').catch(() => undefined);
