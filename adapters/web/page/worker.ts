import type { Failure } from './messages.js';

/** A slot for one worker at a time. Nothing is heard from one that has been stopped. */
export class WorkerSlot<To, From> {
  #worker: Worker | undefined;

  constructor(
    private readonly name: string,
    private readonly listen: (message: From | Failure) => void,
  ) {}

  start(first: To): void {
    this.stop();
    const worker = (this.#worker = new Worker(`${this.name}.js`, { type: 'module' }));
    worker.onmessage = ({ data }: MessageEvent<From>) => this.listen(data);
    worker.onerror = () => {
      this.listen({ type: 'failed', sentence: 'A part of this page did not load. Reload it.' });
    };
    this.send(first);
  }

  send(message: To): void {
    this.#worker?.postMessage(message);
  }

  stop(): void {
    if (!this.#worker) return;
    this.#worker.onmessage = this.#worker.onerror = null;
    this.#worker.terminate();
    this.#worker = undefined;
  }
}
