// Telling a screen from a camera's picture, since text needs its pixels and a face does not.

/** A run of so many pixels is flat, or has an edge, if its green spans at most or at least this. */
const RUN = 8;
const FLAT_SPAN = 1;
const EDGE_SPAN = 64;
/** Shares of the runs. Screens have over 0.7 flat, and cameras rarely 0.4. A fade has no edges. */
const MIN_FLAT = 0.6;
const MIN_EDGES = 0.002;

export function isScreen({ data }: ImageData): boolean {
  let [runs, flat, edges] = [0, 0, 0];
  for (let at = 1; at + 4 * RUN <= data.length; at += 4 * RUN, runs++) {
    let [low, high] = [255, 0];
    for (let i = 0; i < RUN; i++) {
      const green = data[at + 4 * i] ?? 0;
      low = Math.min(low, green);
      high = Math.max(high, green);
    }
    if (high - low <= FLAT_SPAN) flat++;
    if (high - low >= EDGE_SPAN) edges++;
  }
  return flat >= MIN_FLAT * runs && edges >= MIN_EDGES * runs;
}
