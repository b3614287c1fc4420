// Telling a screen from a camera's picture, since text needs its pixels and a face does not.
//
// Each tile of a picture is blank, filmed or drawn. Only the tiles that change over a clip count,
// so neither a wallpaper nor black bars have a say. Where nothing changes, all of them count.

/** A run of pixels is flat, soft or sharp. These are spans of its green. */
const RUN = 8;
const FLAT_SPAN = 1;
const SHARP_STEP = 64;
const TILE = 32;
const RUNS = (TILE * TILE) / RUN;
/** A tile has changed if so many pixels differ by this much, which a codec's noise does not. */
const CHANGE = { pixels: 8, step: 32 };
/**
 * The share of drawn tiles that makes a screen. Among the tiles that changed, four recordings of
 * screens had over 0.5, and four of cameras about 0.1 at most.
 */
const MIN_DRAWN = 0.25;

const [BLANK, FILMED, DRAWN] = [0, 1, 2];

/** Text and controls are sharp edges on flat colors, with little in between. */
function kindOf({ data, width }: ImageData, left: number, top: number): number {
  let [flat, sharp] = [0, 0];
  for (let run = 0; run < RUNS; run++) {
    const at = 4 * ((top + (run % TILE)) * width + left + RUN * Math.floor(run / TILE)) + 1;
    let [low, high, step] = [255, 0, 0];
    for (let i = 0; i < RUN; i++) {
      const green = data[at + 4 * i] ?? 0;
      low = Math.min(low, green);
      high = Math.max(high, green);
      // Smoothing spreads a letter's edge over two pixels.
      if (i >= 2) step = Math.max(step, Math.abs(green - (data[at + 4 * i - 8] ?? 0)));
    }
    if (high - low <= FLAT_SPAN) flat++;
    else if (step >= SHARP_STEP) sharp++;
  }
  if (sharp === 0 && flat >= (15 / 16) * RUNS) return BLANK;
  return flat >= RUNS / 4 && sharp >= RUNS - flat - sharp ? DRAWN : FILMED;
}

function differs(one: ImageData, other: ImageData, left: number, top: number): boolean {
  let count = 0;
  for (let y = top; y < top + TILE && count < CHANGE.pixels; y++) {
    for (let x = left; x < left + TILE; x++) {
      const at = 4 * (y * one.width + x) + 1;
      if (Math.abs((one.data[at] ?? 0) - (other.data[at] ?? 0)) >= CHANGE.step) count++;
    }
  }
  return count >= CHANGE.pixels;
}

/** Takes pictures of one size from all over a clip. */
export class ContentSurvey {
  #before: ImageData | undefined;
  readonly #all: number[] = [];
  readonly #changed: number[] = [];

  add(picture: ImageData): void {
    const before = this.#before;
    for (let top = 0; top + TILE <= picture.height; top += TILE) {
      for (let left = 0; left + TILE <= picture.width; left += TILE) {
        const kind = kindOf(picture, left, top);
        this.#all.push(kind);
        if (!before || !differs(picture, before, left, top)) continue;
        // A blank tile that turns filmed tells nothing: a window may have left a wallpaper.
        const both = [kind, kindOf(before, left, top)];
        this.#changed.push(both.includes(DRAWN) ? DRAWN : both.includes(BLANK) ? BLANK : FILMED);
      }
    }
    this.#before = picture;
  }

  get hasSeenChange(): boolean {
    return this.#changed.some((kind) => kind !== BLANK);
  }

  get isScreen(): boolean {
    const tiles = this.hasSeenChange ? this.#changed : this.#all;
    const count = (wanted: number) => tiles.filter((kind) => kind === wanted).length;
    return count(DRAWN) > MIN_DRAWN * (count(DRAWN) + count(FILMED));
  }
}

/** Whether any pixel is less than opaque. */
export function hasAlpha({ data }: ImageData): boolean {
  for (let at = 3; at < data.length; at += 4) if (data[at] !== 255) return true;
  return false;
}
