import { find, setShown, setText, showBitmap } from './dom.js';
import { formatTime } from './format.js';
import { type Facts, PICTURE_MS, type Span, THUMBNAILS } from './messages.js';

/** What an arrow key moves a handle by, about. */
const STEP_MS = 100;
const MIN_STEPS = 10;

/** A strip of thumbnails with two handles, which are range inputs for the keyboard's sake. */
export class Timeline {
  readonly #track = find('track', HTMLElement);
  readonly #strip = find('strip', HTMLElement);
  readonly #start = find('start', HTMLInputElement);
  readonly #end = find('end', HTMLInputElement);
  #durationMs = 1;
  #stepMs = 1;
  #counted = false;

  /** `onScrub` follows a handle as it moves, and `onTrim` is called once it is let go. */
  constructor(onScrub: (atMs: number) => void, onTrim: () => void) {
    const [start, end] = [this.#start, this.#end];
    start.addEventListener('input', () => {
      start.valueAsNumber = Math.min(start.valueAsNumber, end.valueAsNumber - 1);
      this.#draw();
      onScrub(this.span.fromMs);
    });
    end.addEventListener('input', () => {
      end.valueAsNumber = Math.max(end.valueAsNumber, start.valueAsNumber + 1);
      this.#draw();
      onScrub(this.span.toMs - 1);
    });
    this.#track.addEventListener('change', onTrim);
  }

  get span(): Span {
    const timeOf = ({ value, max, valueAsNumber }: HTMLInputElement) =>
      value === max ? this.#durationMs : valueAsNumber * this.#stepMs;
    return { fromMs: timeOf(this.#start), toMs: timeOf(this.#end) };
  }

  reset({ kind, durationMs, still }: Facts): void {
    this.#durationMs = durationMs;
    this.#counted = kind === 'pictures';
    this.#stepMs = this.#counted ? PICTURE_MS : Math.min(STEP_MS, durationMs / MIN_STEPS);
    const steps = String(Math.round(durationMs / this.#stepMs));
    Object.assign(this.#start, { max: steps, value: '0' });
    Object.assign(this.#end, { max: steps, value: steps });
    const blanks = Array.from({ length: THUMBNAILS }, () => document.createElement('canvas'));
    this.#strip.replaceChildren(...blanks);
    setShown('timeline', !still);
    this.#draw();
  }

  setThumbnail(index: number, bitmap: ImageBitmap): void {
    const canvas = this.#strip.children[index];
    if (canvas instanceof HTMLCanvasElement) showBitmap(canvas, bitmap);
  }

  setPlayhead(atMs: number): void {
    this.#place('--at', atMs);
  }

  #place(property: string, ms: number): void {
    this.#track.style.setProperty(property, `${(100 * ms) / this.#durationMs}%`);
  }

  #draw(): void {
    const { fromMs, toMs } = this.span;
    const [from, to] = this.#counted
      ? [`Picture ${fromMs / PICTURE_MS + 1}`, String(toMs / PICTURE_MS)]
      : [formatTime(fromMs), formatTime(toMs)];
    this.#place('--from', fromMs);
    this.#place('--to', toMs);
    this.#start.ariaValueText = from;
    this.#end.ariaValueText = to;
    setText('span', `${from} to ${to}`);
  }
}
