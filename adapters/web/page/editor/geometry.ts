// The job crops first and turns afterwards, while people crop the picture as they see it.

import type { Rect } from 'gifwright';

import { clamp } from '../dom.js';
import type { Fit, Size } from '../messages.js';

export interface Point {
  x: number;
  y: number;
}

/** Quarter turns clockwise, and then a flip from left to right. */
export interface Orientation {
  turns: 0 | 1 | 2 | 3;
  mirrored: boolean;
}

const ARROWS: Record<string, Point | undefined> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};

export const UPRIGHT: Orientation = { turns: 0, mirrored: false };

/** The orientation whose picture is that of `now`, turned by so many quarters. */
export function turned(now: Orientation, quarters: number): Orientation {
  const turns = ((now.turns + (now.mirrored ? -quarters : quarters)) & 3) as Orientation['turns'];
  return { ...now, turns };
}

export function mirrored(now: Orientation): Orientation {
  return { ...now, mirrored: !now.mirrored };
}

export function shownSize({ width, height }: Size, { turns }: Orientation): Size {
  return turns % 2 === 0 ? { width, height } : { width: height, height: width };
}

function turnRect(rect: Rect, size: Size, turns: number): Rect {
  if (turns === 0) return rect;
  const { left, top, width, height } = rect;
  const once = { left: size.height - top - height, top: left, width: height, height: width };
  return turnRect(once, { width: size.height, height: size.width }, turns - 1);
}

function mirrorRect(rect: Rect, shown: Size, how: Orientation): Rect {
  return how.mirrored ? { ...rect, left: shown.width - rect.left - rect.width } : rect;
}

export function toShown(rect: Rect, source: Size, how: Orientation): Rect {
  return mirrorRect(turnRect(rect, source, how.turns), shownSize(source, how), how);
}

export function toSource(rect: Rect, source: Size, how: Orientation): Rect {
  const shown = shownSize(source, how);
  return turnRect(mirrorRect(rect, shown, how), shown, -how.turns & 3);
}

/** Whole pixels, and pushed into the room. */
export function placed(rect: Rect, room: Size): Rect {
  const width = clamp(Math.round(rect.width), 1, room.width);
  const height = clamp(Math.round(rect.height), 1, room.height);
  const left = clamp(Math.round(rect.left), 0, room.width - width);
  return { left, top: clamp(Math.round(rect.top), 0, room.height - height), width, height };
}

/** The largest rectangle of this ratio in the middle of another. */
export function shaped(rect: Rect, ratio: number): Rect {
  const width = Math.min(rect.width, rect.height * ratio);
  const height = width / ratio;
  const left = rect.left + (rect.width - width) / 2;
  return { left, top: rect.top + (rect.height - height) / 2, width, height };
}

/** The rectangle in whole pixels. It stays as it is if it has the ratio, as far as they allow. */
export function inShape(rect: Rect, ratio: number, room: Size): Rect {
  const { width, height } = rect;
  const fits = Math.round(width / ratio) === height || Math.round(height * ratio) === width;
  return placed(ratio === 0 || fits ? rect : shaped(rect, ratio), room);
}

/** How many times as large a picture shows, once its frame has another size. */
export function growthOf(picture: Size, from: Size, to: Size, fit: Fit): number {
  const scaleIn = ({ width, height }: Size) =>
    Math[fit === 'cover' ? 'max' : 'min'](width / picture.width, height / picture.height);
  return scaleIn(to) / scaleIn(from);
}

/** The same part of a picture that lies in the middle of both frames, and has grown by `scale`. */
export function refitted(rect: Rect, from: Size, to: Size, scale: number): Rect {
  const left = (to.width - scale * from.width) / 2 + scale * rect.left;
  const top = (to.height - scale * from.height) / 2 + scale * rect.top;
  return placed({ left, top, width: scale * rect.width, height: scale * rect.height }, to);
}

/** As the job takes it. */
export function rectText({ left, top, width, height }: Rect): string {
  return `${width}x${height}+${left}+${top}`;
}

/** From a corner that stays toward a point, within the room. A ratio of 0 is free. */
export function stretched(corner: Point, to: Point, ratio: number, room: Size): Rect {
  const [leftward, upward] = [to.x < corner.x, to.y < corner.y];
  const roomX = leftward ? corner.x : room.width - corner.x;
  const roomY = upward ? corner.y : room.height - corner.y;
  let width = Math.min(Math.abs(to.x - corner.x), roomX);
  let height = Math.min(Math.abs(to.y - corner.y), roomY);
  if (ratio > 0) {
    width = Math.min(Math.max(width, height * ratio), roomX, roomY * ratio);
    height = width / ratio;
  }
  const left = leftward ? corner.x - width : corner.x;
  return placed({ left, top: upward ? corner.y - height : corner.y, width, height }, room);
}

/** An arrow moves a box by a hundredth of the room, or with Shift its far corner. */
export function nudged(box: Rect, key: KeyboardEvent, ratio: number, room: Size): Rect | undefined {
  const arrow = ARROWS[key.key];
  if (!arrow) return undefined;
  const step = Math.ceil(room.width / 100);
  const { left, top, width, height } = box;
  const [x, y] = [arrow.x * step, arrow.y * step];
  if (!key.shiftKey) return placed({ left: left + x, top: top + y, width, height }, room);
  const [wider, taller] = ratio > 0 ? [x + y, (x + y) / ratio] : [x, y];
  const to = { x: left + Math.max(1, width + wider), y: top + Math.max(1, height + taller) };
  return stretched({ x: left, y: top }, to, ratio, room);
}

/** For a style sheet to place a box by. */
export function percentsOf(box: Rect, room: Size): Record<keyof Rect, string> {
  const across = (px: number) => `${(100 * px) / room.width}%`;
  const down = (px: number) => `${(100 * px) / room.height}%`;
  const { left, top, width, height } = box;
  return { left: across(left), top: down(top), width: across(width), height: down(height) };
}
