// The part that is kept stays on the same frames when files are added, moved or removed.

import { type Item, type Items, type Span, areStills, lengthOf } from '../messages.js';

function spanOf(item: Item, items: Items): Span {
  const fromMs = lengthOf(items.slice(0, items.indexOf(item)));
  return { fromMs, toMs: fromMs + lengthOf([item]) };
}

export function itemAt(ms: number, items: Items): Item | undefined {
  return items.find((item) => ms < spanOf(item, items).toMs);
}

export function wholeSpan(items: Items): Span {
  return { fromMs: 0, toMs: lengthOf(items) };
}

/** An end that was not trimmed stays at the end, whichever file comes there. */
export function carriedSpan(span: Span, before: Items, after: Items): Span {
  const parts = before.flatMap((item) => {
    const own = spanOf(item, before);
    const [fromMs, toMs] = [Math.max(span.fromMs, own.fromMs), Math.min(span.toMs, own.toMs)];
    if (toMs <= fromMs || !after.includes(item)) return [];
    const movedMs = spanOf(item, after).fromMs - own.fromMs;
    return { fromMs: fromMs + movedMs, toMs: toMs + movedMs };
  });
  const [first, last, whole] = [parts[0], parts.at(-1), wholeSpan(after)];
  if (!first || !last || areStills(after)) return whole;
  const fromMs = span.fromMs === 0 ? 0 : first.fromMs;
  const toMs = span.toMs >= lengthOf(before) ? whole.toMs : last.toMs;
  if (fromMs < toMs) return { fromMs, toMs };
  // The files of its two ends have changed places, so only the times can stay.
  return span.toMs <= whole.toMs ? span : whole;
}
