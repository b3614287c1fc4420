// Running a call of the encoder's module, which pauses whenever it has a question: see
// native/asking.hpp. The caller's code runs only in those pauses, so what it throws never has to
// pass through the module.

import { GifError } from './error.js';
import type { Picture } from './input.js';
import { type Call, Machine, lazyPool } from './machine.js';

export type Entry = 'convert' | 'order' | 'tables';

interface Encoder extends Record<Entry, () => void> {
  pause_buffer(): number;
  asyncify_start_unwind(buffer: number): void;
  asyncify_stop_unwind(): void;
  asyncify_start_rewind(buffer: number): void;
  asyncify_stop_rewind(): void;
}

type Fields = [number, number, number, number, number, number];

/** For each question by its name, what gives a number, a picture or nothing. */
export type Answers = Record<string, (...fields: Fields) => unknown>;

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

interface Question {
  name: string;
  /** The address of its fields, which the answer replaces. */
  fields: number;
}

class Writer extends Machine<Encoder> {
  #pieces: Uint8Array[] = [];
  /** Of the last picture that was an answer. */
  #pixels: ArrayLike<number> = [];
  /** What the module has left for, and then whether it has an answer, while it comes back. */
  #question: Question | undefined;
  #answered: boolean | undefined;
  /** Coming back empties it again. */
  readonly #buffer = this.exports.pause_buffer();

  constructor(module: WebAssembly.Module) {
    super(module, {
      write: (from: number, size: number) => this.#pieces.push(this.bytes(from, size).slice()),
      restart: () => (this.#pieces = []),
      ask: (name: number, fields: number) => this.#pause({ name: this.name(name), fields }),
      pixels: (to: number) => this.bytes(to).set(this.#pixels),
    });
  }

  async run(
    entry: Entry,
    answers: Answers,
    signal?: AbortSignal,
  ): Promise<Uint8Array<ArrayBuffer>> {
    let turnStart = performance.now();
    for (let question; (question = this.#resume(entry));) {
      this.#answered = await unlessAborted(this.#answer(question, answers), signal);
      if (question.name === 'progress' && performance.now() - turnStart > TURN_MS) {
        await nextTurn();
        turnStart = performance.now();
        signal?.throwIfAborted();
      }
    }
    this.call.check();
    this.#pixels = [];
    return concatenate(this.#pieces.splice(0));
  }

  async #answer({ name, fields }: Question, answers: Answers): Promise<boolean> {
    const view = new Float64Array(this.memory, fields, 6);
    const answer = await answers[name]?.(...([...view] as Fields));
    if (answer === undefined) return false;
    if (typeof answer === 'number') {
      view[0] = answer;
    } else {
      const { data, width, height, delayMs = NaN } = answer as Picture;
      this.#pixels = data;
      view.set([width, height, delayMs]);
    }
    return true;
  }

  /** Runs the module up to its next question. */
  #resume(entry: Entry): Question | undefined {
    if (this.#answered !== undefined) this.exports.asyncify_start_rewind(this.#buffer);
    try {
      this.exports[entry]();
    } catch (error) {
      if (!(error instanceof WebAssembly.RuntimeError)) throw error;
      throw new GifError('internal_error', `internal error: ${error.message}`);
    }
    const question = this.#question;
    this.#question = undefined;
    if (question) this.exports.asyncify_stop_unwind();
    return question;
  }

  /** It is called twice for each question: to leave the module, and once it is back. */
  #pause(question: Question): boolean {
    const answered = this.#answered;
    this.#answered = undefined;
    if (answered !== undefined) {
      this.exports.asyncify_stop_rewind();
      return answered;
    }
    this.#question = question;
    this.exports.asyncify_start_unwind(this.#buffer);
    return false;
  }
}

const loadPool = lazyPool(
  {
    url: () => new URL('./encoder.wasm', import.meta.url),
    inScript: () => import('./base64/encoder.js'),
  },
  (module) => new Writer(module),
);

export async function write(
  entry: Entry,
  call: Call,
  answers: Answers = {},
  signal?: AbortSignal,
): Promise<Uint8Array<ArrayBuffer>> {
  const pool = await unlessAborted(loadPool(), signal);
  const writer = pool.lend(call);
  const gif = await writer.run(entry, answers, signal);
  pool.takeBack(writer);
  return gif;
}
