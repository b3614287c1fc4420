// What a pointer does on the source: it drags, or it picks a color, and never both.

import { find, input } from '../dom.js';
import type { Size } from '../messages.js';
import type { Point } from './geometry.js';

/** In CSS pixels: how far a hand may slip in a click, and in one that is to pick a color. */
const SLIP_PX = 4;
const PICKING_SLIP_PX = 24;
/** A new box with a shorter side is a slip too. */
const LEAST_BOX_PX = 8;

/** Its points are pixels of the picture as it is shown. */
export interface Drag {
  /** It makes a new box, where others change one. */
  draws: boolean;
  move(to: Point): void;
  finish(): void;
  cancel(): void;
}

interface Tools {
  size(): Size;
  /** Nothing if a drag from there does nothing. */
  drag(down: PointerEvent, from: Point): Drag | undefined;
  /** The place is in shares of the picture. */
  pick(at: Point): void;
}

const picture = find('picture', HTMLElement);
const picking = input('picking');

function pointOf({ clientX, clientY }: PointerEvent, size: Size): Point {
  const { left, top, width, height } = picture.getBoundingClientRect();
  const [across, down] = [(clientX - left) / width, (clientY - top) / height];
  return { x: across * size.width, y: down * size.height };
}

function follow(down: PointerEvent, tools: Tools, drag: Drag | undefined): void {
  const over = new AbortController();
  let hasMoved = false;
  const sidesTo = (to: PointerEvent) =>
    [to.clientX - down.clientX, to.clientY - down.clientY].map(Math.abs);
  const move = (event: PointerEvent) => {
    if (event.pointerId !== down.pointerId) return;
    hasMoved ||= Math.hypot(...sidesTo(event)) >= (picking.checked ? PICKING_SLIP_PX : SLIP_PX);
    if (!hasMoved || !drag) return;
    picking.checked = false;
    drag.move(pointOf(event, tools.size()));
  };
  const end = (event: PointerEvent) => {
    if (event.pointerId !== down.pointerId) return;
    over.abort();
    const isLifted = event.type === 'pointerup';
    if (!hasMoved) {
      if (isLifted && picking.checked) tools.pick(pointOf(down, { width: 1, height: 1 }));
    } else if (!isLifted || (drag?.draws && Math.min(...sidesTo(event)) < LEAST_BOX_PX)) {
      drag?.cancel();
    } else {
      drag?.finish();
    }
  };
  addEventListener('pointermove', move, { signal: over.signal });
  addEventListener('pointerup', end, { signal: over.signal });
  addEventListener('pointercancel', end, { signal: over.signal });
}

export function onGestures(tools: Tools): void {
  let holdsFinger = false;
  picture.addEventListener('pointerdown', (down) => {
    if (down.button !== 0 || !down.isPrimary) return;
    const drag = tools.drag(down, pointOf(down, tools.size()));
    holdsFinger = drag !== undefined || picking.checked;
    if (holdsFinger) follow(down, tools, drag);
  });
  // Else the drag counts as a fling, and the browser takes the next tap for stopping that.
  picture.addEventListener('touchmove', (event) => holdsFinger && event.preventDefault());

  // The picker is put down as soon as the user turns to anything else.
  for (const type of ['click', 'input']) {
    addEventListener(type, ({ target }) => {
      picking.checked &&= target instanceof Element && !!target.closest('#picker, #stages, #track');
    });
  }
  addEventListener('keydown', ({ key }) => (picking.checked &&= key !== 'Escape'));
}
