// Keeps a GIF that matches the settings, and hands it out. One that is asked for while it is being
// made is saved when it is ready, even after further changes. So no click is lost, and none gets an
// old GIF.

import { save } from '../dom.js';
import type { Failure, FromConverter, Order, Result } from '../messages.js';
import { WorkerSlot } from '../worker.js';
import { outputName } from './command.js';
import { Estimator } from './estimate.js';
import { showEstimate, showProblem, showProgress, showResult, showState } from './outcome.js';
import { problemOf } from './words.js';

/** Typing changes a setting many times over, and only the last is worth a GIF. */
const SETTLE_MS = 300;
/** A GIF that will be saved must not be one of a number that is half typed. */
const SETTLE_TO_SAVE_MS = 1500;

interface Task {
  order: Order;
  /** For the estimate. */
  weight: number;
  limit?: number;
}

export class Maker {
  #task: Task | undefined;
  /** Of the task, once it is done. */
  #result: Result | undefined;
  #phase: 'idle' | 'settling' | 'running' = 'idle';
  #timer = 0;
  #waiting: ((gif: Blob, name: string) => void)[] = [];
  readonly #estimator = new Estimator();
  readonly #worker = new WorkerSlot<Order, FromConverter>('convert', (heard) => this.#hear(heard));

  constructor(private readonly onResult: (result: Result) => void) {}

  /** For other files, of which the GIFs so far tell nothing. */
  forget(): void {
    this.#estimator.forget();
    this.stop('');
  }

  /** Does nothing if that GIF is made, or on its way. */
  make(task: Task, isAtOnce = false): void {
    const keyOf = (of?: Task) => JSON.stringify([of?.order.options, of?.order.captions]);
    const isSame =
      task.order.items === this.#task?.order.items && keyOf(task) === keyOf(this.#task);
    if (isSame && (this.#result || this.#phase !== 'idle')) return;
    this.#halt();
    [this.#task, this.#phase] = [task, 'settling'];
    const isAwaited = this.#waiting.length > 0;
    const purpose = this.#waiting.includes(save) ? ', to download it' : '';
    showState('working', `Making the GIF${purpose}…`);
    showEstimate(this.#estimator.begin(task.weight), task.limit);
    const settleMs = isAwaited ? SETTLE_TO_SAVE_MS : SETTLE_MS;
    this.#timer = window.setTimeout(() => this.#start(), isAtOnce ? 0 : settleMs);
  }

  /** Whoever waits for a GIF gets the next one. */
  pause(status: string): void {
    this.#halt();
    showState('stopped', status);
  }

  stop(status: string): void {
    this.#waiting = [];
    this.pause(status);
  }

  /** Calls `use` with the GIF of the last task, now or when it is ready. */
  withGif(use: (gif: Blob, name: string) => void): void {
    if (this.#task && this.#result)
      return use(this.#result.gif, outputName(this.#task.order.items));
    if (!this.#waiting.includes(use)) this.#waiting.push(use);
    if (this.#phase === 'settling') this.#start();
  }

  #halt(): void {
    clearTimeout(this.#timer);
    this.#worker.stop();
    [this.#result, this.#phase] = [undefined, 'idle'];
  }

  #start(): void {
    clearTimeout(this.#timer);
    this.#phase = 'running';
    if (this.#task) this.#worker.start(this.#task.order);
  }

  #hear(message: FromConverter | Failure): void {
    if (!this.#task) return;
    const [{ order, limit }, waiting] = [this.#task, this.#waiting];
    if (message.type === 'progress') {
      showProgress(message, waiting.includes(save));
      if (!limit) showEstimate(this.#estimator.refine(message));
    } else if (message.type === 'failed') {
      this.stop('No GIF was made.');
      showProblem(problemOf(message, order));
    } else {
      this.#halt();
      this.#result = message;
      if (!limit) this.#estimator.learn(message.gif.size);
      showResult(message, order);
      this.onResult(message);
      for (const use of waiting.splice(0)) this.withGif(use);
    }
  }
}
