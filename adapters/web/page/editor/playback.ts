// The source and the GIF, which play, pause and are scrubbed together.

import { clamp, find, input, onClick } from '../dom.js';
import type { FromPreview, Items, ToPreview } from '../messages.js';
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

  constructor(onPicture: (bitmap: ImageBitmap) => void, onTrim: () => void) {
    this.timeline = new Timeline(() => this.#hold(), () => this.#go(), onTrim);
    this.#preview = new WorkerSlot('preview', (message) => {
      if (message.type === 'thumbnail') this.timeline.setThumbnail(message.index, message.bitmap);
      if (message.type !== 'picture') return;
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
    this.#setPlaying(this.#playing);
  }

  load(items: Items): void {
    this.timeline.reset(items);
    this.#preview.start({ type: 'load', items });
  }

  /** Call it after any change of the settings. */
  follow(speed: number): void {
    this.#speed = speed;
    this.#go();
  }

  /** The source starts over, to run in step with the GIF. */
  async showGif(gif?: Blob): Promise<void> {
    if (!(await this.#player.load(gif)) || !gif) return;
    if (this.#moves) this.timeline.setPlayhead(this.timeline.span.fromMs);
    if (this.timeline.isHeld) this.#player.show(this.#share);
    else this.#go();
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
