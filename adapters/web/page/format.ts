// Figures as the page shows them.

/** In thousands, as upload limits are at their strictest, and rounded up so as to promise none. */
export function formatBytes(bytes: number): string {
  if (bytes < 1000) return `${bytes} bytes`;
  if (bytes <= 999_000) return `${Math.ceil(bytes / 1000)} kB`;
  return `${Math.ceil(bytes / 10_000) / 100} MB`;
}

/** Such as 4.2 s and 1:04.2. */
export function formatTime(ms: number): string {
  const tenths = Math.round(ms / 100);
  const [minutes, seconds] = [Math.floor(tenths / 600), ((tenths % 600) / 10).toFixed(1)];
  return minutes > 0 ? `${minutes}:${seconds.padStart(4, '0')}` : `${seconds} s`;
}

/** Such as 0:04.25, as a time field shows it. */
export function formatClock(ms: number): string {
  const hundredths = Math.round(ms / 10);
  const seconds = ((hundredths % 6000) / 100).toFixed(2).padStart(5, '0');
  return `${Math.floor(hundredths / 6000)}:${seconds}`;
}

/** Takes 4.2, 4,2 s, 1:04.2, 1:00:04 and 500 ms. NaN for anything else. */
export function parseClock(text: string): number {
  const [, time, unit] = /^((?:\d+:){0,2}(?:\d+[.,]?\d*|[.,]\d+)) *(m?s)?$/.exec(text.trim()) ?? [];
  if (!time) return NaN;
  const number = time
    .replace(',', '.')
    .split(':')
    .reduce((sum, part) => 60 * sum + Number(part), 0);
  return Math.round(unit === 'ms' ? number : 1000 * number);
}

/** Leaves out the facts that are not there. */
export function formatFacts(...facts: (string | number | false | undefined)[]): string {
  return facts.filter(Boolean).join(' · ');
}
