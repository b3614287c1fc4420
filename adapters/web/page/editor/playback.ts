// The source and the GIF, which play, pause and are scrubbed together.

import { clamp, find, input, onClick, setShown } from '../dom.js';
import type { Fit, FromPreview, Items, ToPreview } from '../messages.js';
import { Player } from '../result/player.js';
import { WorkerSlot } from '../worker.js';
import { Timeline } from './timeline.js';

export class Playback {
  readonly timeline: Timeline;
  #playing = !matchMedia('(prefers-reduced-motion: reduce)').matches;
  /** How many of the source's milliseconds pass in one. 0 for a single picture. */
  #speed = 0;
  readonly #player = new Player([...document.querySelectorAll<HTMLCanvasElement>('canvas.gif')]);
  readonly #preview: WorkerSlot<ToPreview, FromPreview>;
  #loaded: { items: Items; fit: Fit } | undefined;
  #gif: Blob | undefined;
  /** What could not be shown, as when the network has gone before the page had all its parts. */
  readonly #lacks = { source: false, gif: false };

  constructor(onPicture: (bitmap: ImageBitmap) => void, onTrim: () => void) {
    this.timeline = new Timeline(() => this.#hold(), () => this.#go(), onTrim);
    this.#preview = new WorkerSlot('preview', (message) => {
      if (message.type === 'thumbnail') this.timeline.setThumbnail(message.index, message.bitmap);
      if (message.type === 'failed') this.#setLack('source', true);
      if (message.type !== 'picture') return;
      this.#setLack('source', false);
      onPicture(message.bitmap);
      if (this.#moves) this.timeline.setPlayhead(message.atMs);
    });
    // Whoever moves the playhead wants to look at that frame.
    input('playhead').addEventListener('input', () => this.#setPlaying(false));
    onClick('play', () => {
      this.#setPlaying(!this.#playing);
      this.#go();
    });
    document.addEventListener('visibilitychange', () => this.#go());
    onClick('retry', () => this.#retry());
    addEventListener('online', () => this.#retry());
    this.#setPlaying(this.#playing);
  }

  /** Call it after any change of the files or the settings. */
  follow(items: Items, fit: Fit, speed: number): void {
    this.#speed = speed;
    if (items !== this.#loaded?.items || fit !== this.#loaded.fit || this.#lacks.source) {
      this.#preview.start({ type: 'load', ...(this.#loaded = { items, fit }) });
    }
    this.#go();
  }

  /** The source starts over, to run in step with the GIF. */
  async showGif(gif?: Blob): Promise<void> {
    const isLoaded = await this.#player.load((this.#gif = gif)).catch(() => undefined);
    this.#setLack('gif', isLoaded === undefined);
    if (!isLoaded || !gif) return;
    if (this.#moves) this.timeline.setPlayhead(this.timeline.span.fromMs);
    if (this.timeline.isHeld) this.#player.show(this.#share);
    else this.#go();
  }

  #setLack(side: 'source' | 'gif', lacks: boolean): void {
    if (this.#lacks[side] === lacks) return;
    this.#lacks[side] = lacks;
    setShown('lack', this.#lacks.source || this.#lacks.gif);
  }

  #retry(): void {
    if (this.#loaded) this.follow(this.#loaded.items, this.#loaded.fit, this.#speed);
    if (this.#lacks.gif) void this.showGif(this.#gif);
  }

  get #moves(): boolean {
    return this.#playing && this.#speed > 0 && !document.hidden;
  }

  /** How far the playhead is through the part that is kept. */
  get #share(): number {
    const { atMs, span } = this.timeline;
    return clamp((atMs - span.fromMs) / (span.toMs - span.fromMs), 0, 1);
  }

  #setPlaying(playing: boolean): void {
    this.#playing = playing;
    const button = find('play', HTMLElement);
    button.title = button.ariaLabel = playing ? 'Pause' : 'Play';
  }

  #hold(): void {
    this.#preview.send({ type: 'show', atMs: this.timeline.atMs });
    this.#player.show(this.#share);
  }

  #go(): void {
    if (!this.#moves) return this.#hold();
    const { span } = this.timeline;
    if (this.#share % 1 === 0) this.timeline.setPlayhead(span.fromMs);
    this.#preview.send({ type: 'play', atMs: this.timeline.atMs, span, speed: this.#speed });
    this.#player.play(this.#share);
  }
}
