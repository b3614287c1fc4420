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
