// The boxes that hide parts of the source. While their section is open, a drag draws or moves one.

import type { Rect } from 'gifwright';

import { find, isRepeat, onClick, setStyle } from '../dom.js';
import type { Size } from '../messages.js';
import type { Framing } from './framing.js';
import {
  type Point, nudged, percentsOf, placed, refitted, stretched, toShown, toSource,
} from './geometry.js';
import type { Drag } from './gestures.js';

export class Hiding {
  /** In the source, so that they stay on what they hide however that is turned. */
  boxes: readonly Rect[] = [];
  readonly #layer = find('masks', HTMLElement);
  readonly #template = find('mask', HTMLTemplateElement);
  readonly #section = find('hiding', HTMLDetailsElement);

  /** `onMove` follows a drag, and `onChange` is called when there is something to make. */
  constructor(
    private readonly framing: Framing,
    private readonly onMove: () => void,
    private readonly onChange: () => void,
  ) {
    this.#layer.addEventListener('click', (event) => {
      const isButton = event.target instanceof Element && event.target.closest('button');
      if (isButton && !isRepeat(event)) this.#remove(this.#indexOf(event));
    });
    this.#layer.addEventListener('keydown', (event) => this.#press(event));
    onClick('add-mask', () => {
      const { left, top, width, height } = framing.box;
      const middle = { left: left + width / 3, top: top + height / 3 };
      this.#set(this.boxes.length, { ...middle, width: width / 3, height: height / 3 });
      onChange();
      (this.#layer.lastElementChild as HTMLElement).focus();
    });
  }

  /** Another file has become the first. Each box gains a pixel, so that rounding uncovers none. */
  resize(from: Size, to: Size, growth: number): void {
    if (from.width === to.width && from.height === to.height) return;
    this.boxes = this.boxes.map((box) => {
      const { left, top, width, height } = refitted(box, from, to, growth);
      return placed({ left: left - 1, top: top - 1, width: width + 2, height: height + 2 }, to);
    });
  }

  /** Nothing unless the user has come to hide something. */
  drag(down: PointerEvent, from: Point): Drag | undefined {
    if (!this.#section.open) return undefined;
    const [before, index] = [this.boxes, this.#indexOf(down)];
    const held = this.#shown(index);
    return {
      draws: !held,
      move: (to) => {
        const [x, y] = [to.x - from.x, to.y - from.y];
        if (held) this.#set(index, { ...held, left: held.left + x, top: held.top + y });
        else this.#set(before.length, stretched(from, to, 0, this.framing.size));
        this.onMove();
      },
      cancel: () => {
        this.boxes = before;
        this.onMove();
      },
      finish: () => this.onChange(),
    };
  }

  draw(): void {
    const layer = this.#layer;
    while (layer.children.length > this.boxes.length) layer.lastElementChild?.remove();
    while (layer.children.length < this.boxes.length) {
      layer.append(document.importNode(this.#template.content, true));
    }
    Array.from(layer.children).forEach((mask, index) => {
      const box = this.#shown(index);
      if (box) setStyle(mask as HTMLElement, percentsOf(box, this.framing.size));
    });
  }

  /** Of the box that the event is on, or -1. */
  #indexOf({ target }: Event): number {
    return Array.from(this.#layer.children).findIndex((mask) => mask.contains(target as Node));
  }

  #shown(index: number): Rect | undefined {
    const [box, { source, orientation }] = [this.boxes[index], this.framing.state];
    return box && toShown(box, source, orientation);
  }

  #set(index: number, shown: Rect): void {
    const { source, orientation } = this.framing.state;
    const box = toSource(placed(shown, this.framing.size), source, orientation);
    this.boxes = this.boxes.toSpliced(index, 1, box);
  }

  #remove(index: number): void {
    this.boxes = this.boxes.toSpliced(index, 1);
    find('add-mask', HTMLElement).focus({ preventScroll: true });
    this.onChange();
  }

  #press(event: KeyboardEvent): void {
    const index = this.#indexOf(event);
    if (event.key === 'Delete' || event.key === 'Backspace') return this.#remove(index);
    const box = this.#shown(index);
    const next = box && nudged(box, event, 0, this.framing.size);
    if (!next) return;
    event.preventDefault();
    this.#set(index, next);
    this.onChange();
  }
}
