// Cropping, turning and flipping: the box on the source, and the fields and buttons beside it.

import type { JobOptions, Rect } from 'gifwright';

import { chosen, clamp, find, input, onClick, setShown, setStyle } from '../dom.js';
import type { Size } from '../messages.js';
import {
  type Orientation, type Point, UPRIGHT, inShape, mirrored, nudged, percentsOf, placed, refitted,
  shownSize, stretched, toShown, toSource, turned,
} from './geometry.js';
import type { Drag } from './gestures.js';

const SIDES = ['left', 'top', 'width', 'height'] as const;

export interface Framed {
  source: Size;
  orientation: Orientation;
  /**
   * What the user has drawn, in the picture as it is shown. A shape is cut from this anew each
   * time, so trying shapes never shrinks it.
   */
  drawn: Rect;
}

const wholeOf = ({ width, height }: Size): Rect => ({ left: 0, top: 0, width, height });
const NOTHING = { width: 1, height: 1 };

export class Framing {
  state: Framed = { source: NOTHING, orientation: UPRIGHT, drawn: wholeOf(NOTHING) };
  /** The place that the GIF goes to takes only a square. */
  #isSquare = false;
  /** What the fields have asked for, of which the picture may have room for only a part yet. */
  #typed: { wanted: Rect; sides: (keyof Rect)[]; gave: Rect } | undefined;
  readonly #picture = find('picture', HTMLElement);
  readonly #outline = find('crop', HTMLElement);
  readonly #section = find('framing', HTMLDetailsElement);

  /** `onMove` follows a drag, and `onChange` is called when there is something to make. */
  constructor(
    private readonly onMove: () => void,
    private readonly onChange: () => void,
  ) {
    this.#outline.addEventListener('keydown', (event) => {
      const box = nudged(this.box, event, this.#ratio, this.size);
      if (!box) return;
      event.preventDefault();
      this.#commit(box);
    });
    onClick('turn-left', () => this.#turn(-1));
    onClick('turn-right', () => this.#turn(1));
    onClick('flip-across', () => this.#orient(mirrored(this.state.orientation)));
    onClick('flip-down', () => this.#orient(turned(mirrored(this.state.orientation), 2)));
    onClick('uncrop', () => {
      input('free').checked = true;
      // A square has room for all of it only with padding.
      if (this.#isSquare) input('pad').checked = input('fit-is-chosen').checked = true;
      this.#commit(wholeOf(this.size));
    });
    for (const side of SIDES) {
      const field = input(`crop-${side}`);
      field.addEventListener('input', () => this.#type(side, field.valueAsNumber));
      field.addEventListener('blur', () => this.fillFields());
    }
  }

  get size(): Size {
    return shownSize(this.state.source, this.state.orientation);
  }

  /** What is kept, in the picture as it is shown. */
  get box(): Rect {
    return inShape(this.state.drawn, this.#ratio, this.size);
  }

  /** In the source. Nothing if all is kept. */
  get crop(): Rect | undefined {
    const [{ box, size }, { source, orientation }] = [this, this.state];
    const isWhole = box.width === size.width && box.height === size.height;
    return isWhole ? undefined : toSource(box, source, orientation);
  }

  get options(): Pick<JobOptions, 'rotate' | 'flip'> {
    const { turns, mirrored } = this.state.orientation;
    if (mirrored && turns === 2) return { flip: 'vertical' };
    const rotate = ([undefined, 90, 180, 270] as const)[turns];
    return { rotate, flip: mirrored ? 'horizontal' : undefined };
  }

  reset({ width, height }: Size): void {
    const source = { width, height };
    this.state = { source, orientation: UPRIGHT, drawn: wholeOf(source) };
  }

  /** Another file has become the first. The crop stays on what it was drawn on. */
  resize({ width, height }: Size, growth: number): void {
    const [before, { orientation, drawn }] = [this.size, this.state];
    const size = shownSize({ width, height }, orientation);
    const wasWhole = drawn.width === before.width && drawn.height === before.height;
    const next = wasWhole ? wholeOf(size) : refitted(drawn, before, size, growth);
    this.state = { source: { width, height }, orientation, drawn: next };
  }

  holdToSquare(isSquare: boolean): void {
    this.#isSquare = isSquare;
    setShown('shapes', !isSquare);
  }

  /** A grip, named by its compass point, stretches the box. A drag on its inside moves it. */
  drag({ target, pointerType }: PointerEvent, from: Point): Drag | undefined {
    const [{ box, size, state }, ratio] = [this, this.#ratio];
    const held = this.crop && target instanceof Node && this.#outline.contains(target);
    // A finger scrolls the page, unless the user has come to crop.
    if (pointerType === 'touch' && !this.#section.open && !held) return undefined;
    const grip = target instanceof HTMLElement ? (target.dataset.grip ?? '') : '';
    const [right, bottom] = [box.left + box.width, box.top + box.height];
    const [x, farX] = grip.includes('w') ? [right, box.left] : [box.left, right];
    const [y, farY] = grip.includes('n') ? [bottom, box.top] : [box.top, bottom];
    const [movesX, movesY] = [Number(/[ew]/.test(grip)), Number(/[ns]/.test(grip))];
    const boxAt = (to: Point): Rect => {
      const [across, down] = [to.x - from.x, to.y - from.y];
      if (!held) return stretched(from, to, ratio, size);
      if (!grip) return { ...box, left: box.left + across, top: box.top + down };
      const far = { x: farX + movesX * across, y: farY + movesY * down };
      return stretched({ x, y }, far, ratio, size);
    };
    const show = (next: Framed) => {
      this.state = next;
      this.onMove();
    };
    return {
      draws: !held,
      move: (to) => show({ ...state, drawn: placed(boxAt(to), size) }),
      cancel: () => show(state),
      finish: () => {
        this.#section.open ||= !held;
        this.onChange();
      },
    };
  }

  draw(): void {
    const { box, size } = this;
    setStyle(this.#picture, { ...percentsOf(box, size), shape: size.width / size.height });
    this.#picture.classList.toggle('cropped', this.crop !== undefined);
    this.fillFields(this.#typed?.gave === this.state.drawn ? document.activeElement : null);
  }

  fillFields(except: Element | null = null): void {
    for (const side of SIDES) {
      const field = input(`crop-${side}`);
      if (field !== except) field.valueAsNumber = this.box[side];
    }
  }

  /** 0 is free. */
  get #ratio(): number {
    const [across = 0, down = 1] = chosen('shape').split(':').map(Number);
    return this.#isSquare ? 1 : across / down;
  }

  /** The box turns with the picture, and so does its shape. */
  #turn(quarters: number): void {
    const shape = chosen('shape').split(':').reverse().join(':');
    for (const radio of find('shapes', HTMLElement).querySelectorAll('input')) {
      radio.checked = radio.value === shape;
    }
    this.#orient(turned(this.state.orientation, quarters));
  }

  #orient(next: Orientation): void {
    const { source, orientation, drawn } = this.state;
    const turnedAlong = toShown(toSource(drawn, source, orientation), source, next);
    this.state = { source, orientation: next, drawn: turnedAlong };
    this.onChange();
  }

  /** In any order: a side that was typed stays where it is, and one that was not makes room. */
  #type(side: keyof Rect, value: number): void {
    if (Number.isNaN(value)) return;
    const [{ size }, ratio] = [this, this.#ratio];
    const before = this.#typed?.gave === this.state.drawn ? this.#typed : undefined;
    const wanted = { ...(before?.wanted ?? this.box), [side]: value };
    const sides = [...new Set([...(before?.sides ?? []), side])];
    if (ratio > 0 && side === 'width') wanted.height = value / ratio;
    if (ratio > 0 && side === 'height') wanted.width = value * ratio;
    const { left, top } = placed(wanted, size);
    const x = sides.includes('left') ? clamp(Math.round(wanted.left), 0, size.width - 1) : left;
    const y = sides.includes('top') ? clamp(Math.round(wanted.top), 0, size.height - 1) : top;
    const far = { x: x + Math.max(1, wanted.width), y: y + Math.max(1, wanted.height) };
    const gave = stretched({ x, y }, far, ratio, size);
    [this.#typed, this.state] = [{ wanted, sides, gave }, { ...this.state, drawn: gave }];
    this.onChange();
  }

  #commit(box: Rect): void {
    this.state = { ...this.state, drawn: placed(box, this.size) };
    this.onChange();
  }
}
