// Cropping, turning and flipping: the box on the source, and the fields and buttons beside it.

import type { JobOptions, Rect } from 'gifwright';

import { chosen, find, input, onClick, setStyle } from '../dom.js';
import type { Size } from '../messages.js';
import {
  type Orientation,
  type Point,
  UPRIGHT,
  mirrored,
  placed,
  shaped,
  shownSize,
  stretched,
  toShown,
  toSource,
  turned,
} from './geometry.js';

/** A shorter drag, in CSS pixels, is a click. */
const DRAG_PX = 4;
const SIDES = ['left', 'top', 'width', 'height'] as const;
const ARROWS: Record<string, Point | undefined> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};

export class Framing {
  orientation: Orientation = UPRIGHT;
  /** In the picture as it is shown. */
  box: Rect = { left: 0, top: 0, width: 1, height: 1 };
  #source: Size = this.box;
  readonly #picture = find('picture', HTMLElement);
  readonly #outline = find('crop', HTMLElement);
  readonly #section = find('framing', HTMLDetailsElement);

  /** `onMove` follows a drag, and `onChange` is called when there is something to make. */
  constructor(
    private readonly onMove: () => void,
    private readonly onChange: () => void,
  ) {
    this.#picture.addEventListener('pointerdown', (event) => this.#drag(event));
    // Else the drag counts as a fling, and the browser takes the next tap for stopping that.
    this.#picture.addEventListener('touchmove', (event) => {
      if (this.#section.open) event.preventDefault();
    });
    this.#outline.addEventListener('keydown', (event) => this.#nudge(event));
    onClick('turn-left', () => this.#orient(turned(this.orientation, -1)));
    onClick('turn-right', () => this.#orient(turned(this.orientation, 1)));
    onClick('flip-across', () => this.#orient(mirrored(this.orientation)));
    onClick('flip-down', () => this.#orient(turned(mirrored(this.orientation), 2)));
    onClick('uncrop', () => {
      input('free').checked = true;
      this.#commit(this.#whole);
    });
    find('shapes', HTMLElement).addEventListener('input', () =>
      this.#commit(this.#inShape(this.box)),
    );
    for (const side of SIDES) {
      const field = input(`crop-${side}`);
      field.addEventListener('input', () => this.#type(side, field));
      field.addEventListener('change', () => this.#draw());
    }
  }

  get size(): Size {
    return shownSize(this.#source, this.orientation);
  }

  get isCropped(): boolean {
    return this.box.width < this.size.width || this.box.height < this.size.height;
  }

  get options(): Pick<JobOptions, 'crop' | 'rotate' | 'flip'> {
    const { left, top, width, height } = toSource(this.box, this.#source, this.orientation);
    const crop = this.isCropped ? `${width}x${height}+${left}+${top}` : undefined;
    const { turns, mirrored } = this.orientation;
    if (mirrored && turns === 2) return { crop, flip: 'vertical' };
    const rotate = ([undefined, 90, 180, 270] as const)[turns];
    return { crop, rotate, flip: mirrored ? 'horizontal' : undefined };
  }

  /** The turn stays if only the first picture has changed, and the crop if it has the same size. */
  reset({ width, height }: Size, isNew: boolean): void {
    const isSame = width === this.#source.width && height === this.#source.height;
    this.#source = { width, height };
    if (isNew) this.orientation = UPRIGHT;
    if (isNew || !isSame) this.box = placed(this.#inShape(this.#whole), this.size);
    this.#draw();
  }

  get #whole(): Rect {
    return { left: 0, top: 0, ...this.size };
  }

  /** 0 is free. */
  get #ratio(): number {
    const [across = 0, down = 1] = chosen('shape').split(':').map(Number);
    return across / down;
  }

  #inShape(box: Rect): Rect {
    return this.#ratio > 0 ? shaped(box, this.#ratio) : box;
  }

  #orient(next: Orientation): void {
    const inSource = toSource(this.box, this.#source, this.orientation);
    this.orientation = next;
    this.#commit(this.#inShape(toShown(inSource, this.#source, next)));
  }

  #type(side: keyof Rect, field: HTMLInputElement): void {
    const value = field.valueAsNumber;
    if (Number.isNaN(value)) return;
    const [box, ratio] = [{ ...this.box, [side]: value }, this.#ratio];
    if (ratio > 0 && (side === 'width' || side === 'height')) {
      const wanted = side === 'width' ? value : value * ratio;
      box.width = Math.min(wanted, shaped(this.#whole, ratio).width);
      box.height = box.width / ratio;
    }
    this.#commit(box, field);
  }

  /** An arrow moves the box by a hundredth of the picture. With Shift, it moves its far corner. */
  #nudge(event: KeyboardEvent): void {
    const arrow = ARROWS[event.key];
    if (!arrow) return;
    event.preventDefault();
    const step = Math.ceil(this.size.width / 100);
    const { left, top, width, height } = this.box;
    const [x, y] = [arrow.x * step, arrow.y * step];
    if (!event.shiftKey) return this.#commit({ left: left + x, top: top + y, width, height });
    const [wider, taller] = this.#ratio > 0 ? [x + y, (x + y) / this.#ratio] : [x, y];
    const to = { x: left + Math.max(1, width + wider), y: top + Math.max(1, height + taller) };
    this.#commit(stretched({ x: left, y: top }, to, this.#ratio, this.size));
  }

  #pointOf({ clientX, clientY }: PointerEvent): Point {
    const { left, top, width, height } = this.#picture.getBoundingClientRect();
    const { size } = this;
    return {
      x: ((clientX - left) * size.width) / width,
      y: ((clientY - top) * size.height) / height,
    };
  }

  /** A grip, named by its compass point, stretches the box. A drag on its inside moves it. */
  #gesture(down: PointerEvent): (to: Point) => Rect {
    const [{ box, size }, ratio, from] = [this, this.#ratio, this.#pointOf(down)];
    if (down.target === this.#outline && this.isCropped) {
      return (to) => ({ ...box, left: box.left + to.x - from.x, top: box.top + to.y - from.y });
    }
    const grip = down.target instanceof HTMLElement ? down.target.dataset.grip : undefined;
    if (!grip) return (to) => stretched(from, to, ratio, size);
    const [right, bottom] = [box.left + box.width, box.top + box.height];
    const [x, farX] = grip.includes('w') ? [right, box.left] : [box.left, right];
    const [y, farY] = grip.includes('n') ? [bottom, box.top] : [box.top, bottom];
    const [movesX, movesY] = [Number(/[ew]/.test(grip)), Number(/[ns]/.test(grip))];
    return (to) => {
      const far = { x: farX + movesX * (to.x - from.x), y: farY + movesY * (to.y - from.y) };
      return stretched({ x, y }, far, ratio, size);
    };
  }

  #drag(down: PointerEvent): void {
    // A finger scrolls the page, unless the user has come to crop.
    if (down.button !== 0 || (down.pointerType === 'touch' && !this.#section.open)) return;
    const gesture = this.#gesture(down);
    const over = new AbortController();
    let moved = false;
    const move = (event: PointerEvent) => {
      moved ||= Math.hypot(event.clientX - down.clientX, event.clientY - down.clientY) >= DRAG_PX;
      if (!moved) return;
      this.box = placed(gesture(this.#pointOf(event)), this.size);
      this.#draw();
    };
    const end = () => {
      over.abort();
      if (!moved) return;
      this.#section.open = true;
      this.onChange();
    };
    addEventListener('pointermove', move, { signal: over.signal });
    addEventListener('pointerup', end, { signal: over.signal });
    addEventListener('pointercancel', end, { signal: over.signal });
  }

  #commit(box: Rect, typedIn?: HTMLInputElement): void {
    this.box = placed(box, this.size);
    this.#draw(typedIn);
    this.onChange();
  }

  #draw(typedIn?: HTMLInputElement): void {
    const { box, size } = this;
    for (const side of SIDES) {
      const field = input(`crop-${side}`);
      if (field !== typedIn) field.valueAsNumber = box[side];
      const room = side === 'left' || side === 'width' ? size.width : size.height;
      setStyle(this.#picture, { [side]: `${(100 * box[side]) / room}%` });
    }
    setStyle(this.#picture, { shape: size.width / size.height });
    this.#picture.classList.toggle('cropped', this.isCropped);
    this.onMove();
  }
}
