import { clamp, find, input, setShown, setStyle, setText, showBitmap } from '../dom.js';
import { formatClock, formatTime, parseClock } from '../format.js';
import { type Items, type Span, THUMBNAILS, areStills, lengthOf } from '../messages.js';

/** What an arrow key moves a handle by, about. */
const STEP_MS = 100;
const MIN_STEPS = 20;
const ENDS = [
  ['start', 'fromMs'],
  ['end', 'toMs'],
] as const;

/** A strip of thumbnails. Its handles and playhead are range inputs, for the keyboard's sake. */
export class Timeline {
  span: Span = { fromMs: 0, toMs: 1 };
  /** Where the playhead is. */
  atMs = 0;
  #lengthMs = 1;
  #stepMs = 1;
  #scrubbing = false;
  readonly #track = find('track', HTMLElement);
  readonly #strip = find('strip', HTMLElement);
  readonly #playhead = input('playhead');

  /** `onScrub` follows what is dragged, `onLetGo` ends that, and `onTrim` has a new span. */
  constructor(onScrub: () => void, onLetGo: () => void, onTrim: () => void) {
    const scrub = (atMs: number) => {
      this.#scrubbing = false;
      this.setPlayhead(atMs);
      this.#scrubbing = true;
      onScrub();
    };
    this.#playhead.addEventListener('input', () => scrub(this.#timeOf(this.#playhead)));
    for (const [id, key] of ENDS) {
      const [handle, field] = [input(id), input(`${id}-time`)];
      handle.addEventListener('input', () => {
        const [{ fromMs, toMs }, ms] = [this.span, this.#timeOf(handle)];
        const [low, high] =
          id === 'start' ? [0, toMs - this.#stepMs] : [fromMs + this.#stepMs, Infinity];
        this.setSpan({ ...this.span, [key]: Math.min(clamp(ms, low, high), this.#lengthMs) });
        scrub(id === 'start' ? this.span.fromMs : this.span.toMs - 1);
      });
      field.addEventListener('input', () => {
        this.#readFields();
        onTrim();
      });
      field.addEventListener('change', () => this.wrongField ?? this.#draw());
    }
    this.#track.addEventListener('change', ({ target }) => {
      if (target !== this.#playhead) onTrim();
    });
    // A range input tells of no change if it is let go where it began.
    for (const type of ['change', 'pointerup', 'pointercancel']) {
      this.#track.addEventListener(type, () => {
        if (!this.#scrubbing) return;
        this.#scrubbing = false;
        onLetGo();
      });
    }
  }

  get isHeld(): boolean {
    return this.#scrubbing;
  }

  get wrongField(): HTMLInputElement | undefined {
    return ENDS.map(([id]) => input(`${id}-time`)).find((field) => !field.validity.valid);
  }

  get options(): { startMs?: number; endMs?: number } {
    const { fromMs, toMs } = this.span;
    const endMs = toMs < this.#lengthMs ? Math.round(toMs) : undefined;
    return { startMs: Math.round(fromMs) || undefined, endMs };
  }

  reset(items: Items, span: Span): void {
    this.#lengthMs = lengthOf(items);
    this.#stepMs = Math.min(STEP_MS, this.#lengthMs / MIN_STEPS);
    for (const range of this.#track.querySelectorAll('input')) {
      range.max = String(Math.round(this.#lengthMs / this.#stepMs));
    }
    const blanks = Array.from({ length: THUMBNAILS }, () => document.createElement('canvas'));
    this.#strip.replaceChildren(...blanks);
    setShown('trim', !areStills(items));
    setShown('track', !areStills(items));
    setShown('play', items.length > 1 || !areStills(items));
    this.#scrubbing = false;
    this.setSpan(span);
    this.setPlayhead(span.fromMs);
  }

  setSpan(span: Span): void {
    this.span = span;
    this.#draw();
  }

  setThumbnail(index: number, bitmap: ImageBitmap): void {
    const canvas = this.#strip.children[index];
    if (canvas instanceof HTMLCanvasElement) showBitmap(canvas, bitmap);
  }

  /** It has no effect while the user holds the playhead. */
  setPlayhead(atMs: number): void {
    if (this.#scrubbing) return;
    this.atMs = atMs;
    this.#playhead.valueAsNumber = Math.round(atMs / this.#stepMs);
    this.#playhead.ariaValueText = formatTime(atMs);
    setStyle(this.#track, { at: atMs / this.#lengthMs });
    setText('clock', formatClock(atMs));
  }

  #timeOf({ value, max, valueAsNumber }: HTMLInputElement): number {
    return value === max ? this.#lengthMs : valueAsNumber * this.#stepMs;
  }

  /** An empty field stands for the source's own start or end. */
  #readFields(): void {
    const [start, end] = [input('start-time'), input('end-time')];
    const fromMs = start.value.trim() ? parseClock(start.value) : 0;
    const typedMs = end.value.trim() ? parseClock(end.value) : Infinity;
    // The field shows the end rounded.
    const toMs = typedMs > this.#lengthMs - 10 ? this.#lengthMs : typedMs;
    const malformed = 'Type a time such as 4.5 or 1:04.5.';
    const late = fromMs >= toMs ? `It must be before the end, at ${formatClock(toMs)}.` : '';
    start.setCustomValidity(Number.isNaN(fromMs) ? malformed : late);
    end.setCustomValidity(Number.isNaN(toMs) ? malformed : '');
    if (this.wrongField) return;
    this.span = { fromMs, toMs };
    this.#drawTrack();
  }

  #drawTrack(): void {
    const { fromMs, toMs } = this.span;
    for (const [id, key] of ENDS) {
      input(id).valueAsNumber = Math.round(this.span[key] / this.#stepMs);
      input(id).ariaValueText = formatTime(this.span[key]);
    }
    setStyle(this.#track, { from: fromMs / this.#lengthMs, to: toMs / this.#lengthMs });
    setText('length', formatTime(toMs - fromMs));
  }

  #draw(): void {
    this.#drawTrack();
    for (const [id, key] of ENDS) {
      input(`${id}-time`).value = formatClock(this.span[key]);
      input(`${id}-time`).setCustomValidity('');
    }
  }
}
