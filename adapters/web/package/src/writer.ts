// Running a call of the encoder's module, which pauses wherever JavaScript has to wait: see
// native/encoder.cpp. The caller's code runs only in those pauses, so what it throws never has to
// pass through the module.

import { GifError } from './error.js';
import { type Call, Machine, lazyPool } from './machine.js';
import type { Control, Picture } from './options.js';

export type Job = 'encode' | 'optimize' | 'edit' | 'join';

interface Encoder extends Record<Job, (inputs: number) => void> {
  pause_buffer(): number;
  asyncify_start_unwind(buffer: number): void;
  asyncify_stop_unwind(): void;
  asyncify_start_rewind(buffer: number): void;
  asyncify_stop_rewind(): void;
}

/** Gives a run of frames that have been checked. */
export type Player = (fromMs: number, toMs: number) => AsyncGenerator<Required<Picture>, void>;

/** How long to work before the event loop gets a turn, in which an abort can arrive. */
const TURN_MS = 15;

/** Unlike a timer, this is not slowed in a background tab. */
function nextTurn(): Promise<void> {
  return new Promise((resolve) => {
    if (typeof setImmediate === 'function') {
      setImmediate(resolve);
      return;
    }
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(null);
  });
}

/** Waits for `work`, but no longer than for an abort. */
async function unlessAborted<Result>(work: Promise<Result>, signal?: AbortSignal): Promise<Result> {
  if (!signal) return work;
  let stop = (): void => undefined;
  const aborted = new Promise<void>((resolve) => (stop = resolve));
  signal.addEventListener('abort', stop);
  if (signal.aborted) stop();
  try {
    await Promise.race([work, aborted]);
  } finally {
    signal.removeEventListener('abort', stop);
  }
  signal.throwIfAborted();
  return work;
}

function concatenate(pieces: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(pieces.reduce((size, piece) => size + piece.length, 0));
  let offset = 0;
  for (const piece of pieces) {
    whole.set(piece, offset);
    offset += piece.length;
  }
  return whole;
}

/** What one call has written, and where it stands in the caller's frames. */
class Session {
  pieces: Uint8Array[] = [];
  frames: ReturnType<Player> | undefined;
  frame: Required<Picture> | undefined;
  #turnStart = performance.now();

  constructor(
    readonly control: Control = {},
    readonly player?: Player,
  ) {}

  async progress(done: number, total: number): Promise<number> {
    this.control.onProgress?.({ done, total });
    if (performance.now() - this.#turnStart > TURN_MS) {
      await nextTurn();
      this.#turnStart = performance.now();
    }
    return 0;
  }

  /** Lets a run that was not played to its end clean up. A frame may never come, so not waiting. */
  endRun(): void {
    this.frames?.return().catch(() => undefined);
    this.frames = this.frame = undefined;
  }
}

class Writer extends Machine<Encoder> {
  #session = new Session();
  /** What the module has left for, and then its answer while the module is on its way back. */
  #errand: (() => Promise<number>) | undefined;
  #answer: number | undefined;

  constructor(module: WebAssembly.Module) {
    super(module, {
      write: (from: number, size: number) => {
        this.#session.pieces.push(this.bytes(from, size).slice());
      },
      restart: () => (this.#session.pieces = []),
      pause_progress: (done: number, total: number) =>
        this.#pause(() => this.#session.progress(done, total)),
      play: (fromMs: number, toMs: number) => {
        this.#session.endRun();
        this.#session.frames = this.#session.player?.(fromMs, toMs);
      },
      pause_frame: (fields: number) => this.#pause(() => this.#fetchFrame(fields)),
      pixels: (to: number) => this.bytes(to).set(this.#session.frame?.data ?? []),
    });
  }

  async run(job: Job, session: Session): Promise<Uint8Array<ArrayBuffer>> {
    this.#session = session;
    const { signal } = session.control;
    try {
      for (let errand; (errand = this.#resume(job)); ) {
        this.#answer = await unlessAborted(errand(), signal);
      }
      this.call.check();
      return concatenate(session.pieces);
    } finally {
      session.endRun();
      this.#session = new Session();
    }
  }

  /** Runs the module up to its next pause, and returns what it waits for there. */
  #resume(job: Job): (() => Promise<number>) | undefined {
    if (this.#answer !== undefined) this.exports.asyncify_start_rewind(this.#buffer);
    try {
      this.exports[job](this.call.inputs.length);
    } catch (error) {
      if (!(error instanceof WebAssembly.RuntimeError)) throw error;
      throw new GifError('internal_error', `internal error: ${error.message}`);
    }
    const errand = this.#errand;
    this.#errand = undefined;
    if (errand) this.exports.asyncify_stop_unwind();
    return errand;
  }

  /** Every pause_* import is called twice: to leave the module, and once it is back. */
  #pause(errand: () => Promise<number>): number {
    const answer = this.#answer;
    this.#answer = undefined;
    if (answer !== undefined) {
      this.exports.asyncify_stop_rewind();
      return answer;
    }
    this.#errand = errand;
    this.exports.asyncify_start_unwind(this.#buffer);
    return 0;
  }

  /** Coming back empties it again. */
  readonly #buffer = this.exports.pause_buffer();

  async #fetchFrame(fields: number): Promise<number> {
    const session = this.#session;
    const next = await session.frames?.next();
    if (!next || next.done) return 0;
    const { width, height, delayMs } = (session.frame = next.value);
    new Float64Array(this.memory, fields, 3).set([width, height, delayMs]);
    return 1;
  }
}

const loadPool = lazyPool(
  () => new URL('./encoder.wasm', import.meta.url),
  (module) => new Writer(module),
);

export async function write(
  job: Job,
  call: Call,
  control: Control,
  player?: Player,
): Promise<Uint8Array<ArrayBuffer>> {
  const pool = await unlessAborted(loadPool(), control.signal);
  const writer = pool.lend(call);
  const gif = await writer.run(job, new Session(control, player));
  pool.takeBack(writer);
  return gif;
}
