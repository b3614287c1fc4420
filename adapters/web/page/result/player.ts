// Plays the GIF on canvases, since an <img> can be neither paused nor scrubbed.

import { type Frame, type Gif, decode } from 'gifwright';

export class Player {
  #gif: Gif | undefined;
  #frames: Iterator<Frame, undefined> | undefined;
  #frame: Frame | undefined;
  #request = 0;
  #loads = 0;

  constructor(private readonly canvases: readonly HTMLCanvasElement[]) {}

  /** The last GIF plays on until this one is ready. Returns false if yet another has come. */
  async load(file?: Blob): Promise<boolean> {
    const mine = ++this.#loads;
    const gif = file && (await decode(file, { borrow: true }));
    if (mine !== this.#loads) return false;
    [this.#gif, this.#frames, this.#frame] = [gif, undefined, undefined];
    for (const canvas of this.canvases) {
      [canvas.width, canvas.height] = [gif?.width ?? 0, gif?.height ?? 0];
    }
    return true;
  }

  /** `share` is of one play. */
  show(share: number): void {
    cancelAnimationFrame(this.#request);
    this.#draw(share * (this.#gif?.durationMs ?? 0));
  }

  play(share: number): void {
    this.show(share);
    const { durationMs = 0, frameCount = 0 } = this.#gif ?? {};
    const start = performance.now() - share * durationMs;
    const step = () => {
      this.#draw((performance.now() - start) % durationMs);
      this.#request = requestAnimationFrame(step);
    };
    if (frameCount > 1) step();
  }

  #draw(atMs: number): void {
    const [gif, before] = [this.#gif, this.#frame];
    if (!gif) return;
    let frame = before && before.startMs <= atMs ? before : undefined;
    if (!frame) {
      // A run that has ended hands its decoder on to the next.
      if (before?.index === gif.frameCount - 1) this.#frames?.next();
      this.#frames = gif[Symbol.iterator]();
    }
    while (!frame || (frame.startMs + frame.delayMs <= atMs && frame.index < gif.frameCount - 1)) {
      frame = this.#frames?.next().value;
      if (!frame) return;
    }
    this.#frame = frame;
    if (frame === before) return;
    for (const canvas of this.canvases) {
      if (!canvas.closest('[hidden]')) canvas.getContext('2d')?.putImageData(frame, 0, 0);
    }
  }
}
