// Loading a WebAssembly module, and serving an instance of it: the other side of native/host.hpp.

import { GifError, type Note, codeOf } from './error.js';

interface Exports {
  memory: WebAssembly.Memory;
  _initialize(): void;
}

/** Memory never shrinks, so an instance that has grown past this is left to the collector. */
const MAX_IDLE_BYTES = 64 << 20;

/** Comments should be ASCII, and are UTF-8 or Latin-1 in practice. */
function textOf(bytes: Uint8Array): string {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder('latin1').decode(bytes);
  }
}

/** Every option crosses as a list of these. */
export type Numbers = readonly number[];

/** Each text crosses as its length, and then its bytes. */
export function packed(texts: readonly string[]): Numbers {
  return texts.flatMap((text) => {
    const bytes = new TextEncoder().encode(text);
    return [bytes.length, ...bytes];
  });
}

/** For options that are each one number or flag. */
export function flat(options: object): Map<string, Numbers> {
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  return new Map(given.map(([name, value]) => [name, [Number(value)]]));
}

/** What one call gives to the module, and what it gets back. */
export class Call {
  readonly numbers = new Map<string, number>();
  readonly texts = new Map<string, string[]>();

  constructor(
    readonly inputs: readonly Uint8Array[],
    readonly options: ReadonlyMap<string, Numbers>,
  ) {}

  number(name: string): number {
    return this.numbers.get(name) ?? 0;
  }

  /** The module reports a list of records as one list of texts for each field. */
  records<Field extends string>(...fields: Field[]): Record<Field, string>[] {
    const columns = fields.map((field) => this.texts.get(field) ?? []);
    return (columns[0] ?? []).map((_, row) => {
      const entries = fields.map((field, i) => [field, columns[i]?.[row]]);
      return Object.fromEntries(entries) as Record<Field, string>;
    });
  }

  get notes(): Note[] {
    return this.records('code', 'text', 'source').map(({ code, text, source }) => ({
      code,
      text,
      source: source === '-1' ? undefined : Number(source),
    }));
  }

  /** Throws the failure that the module has reported, if any. */
  check(): void {
    const message = this.texts.get('errorMessage')?.[0];
    if (message === undefined) return;
    const [offset, frame] = [this.numbers.get('errorOffset'), this.numbers.get('errorFrame')];
    throw new GifError(codeOf(this.number('errorCode')), message, offset, frame, this.notes);
  }
}

const C_LIBRARY: WebAssembly.Imports = {
  env: { emscripten_notify_memory_growth: () => undefined },
  wasi_snapshot_preview1: {
    proc_exit: () => {
      throw new GifError('internal_error', 'internal error: the module has aborted');
    },
  },
};

const NO_CALL = new Call([], new Map());

/** An instance. It serves one call at a time. */
export class Machine<Own> {
  readonly exports: Own & Exports;
  call = NO_CALL;

  constructor(module: WebAssembly.Module, ownImports: WebAssembly.ModuleImports = {}) {
    const imports = { ...C_LIBRARY, host: { ...this.#imports(), ...ownImports } };
    this.exports = new WebAssembly.Instance(module, imports).exports as unknown as Own & Exports;
    this.exports._initialize();
  }

  /** Views of it last only until the module runs again. */
  get memory(): ArrayBuffer {
    return this.exports.memory.buffer;
  }

  bytes(address: number, size?: number): Uint8Array<ArrayBuffer> {
    return new Uint8Array(this.memory, address, size);
  }

  name(address: number): string {
    const rest = this.bytes(address);
    return String.fromCharCode(...rest.subarray(0, rest.indexOf(0)));
  }

  #imports(): WebAssembly.ModuleImports {
    return {
      option: (name: number, to: number, capacity: number) => {
        const numbers = this.call.options.get(this.name(name)) ?? [];
        if (capacity > 0) new Float64Array(this.memory, to, capacity).set(numbers);
        return numbers.length;
      },
      read: (input: number, offset: number, to: number, capacity: number) => {
        const piece = this.call.inputs[input]?.subarray(offset, offset + capacity) ?? [];
        this.bytes(to).set(piece);
        return piece.length;
      },
      number: (name: number, value: number) => this.call.numbers.set(this.name(name), value),
      text: (name: number, text: number, size: number) => {
        const key = this.name(name);
        const texts = this.call.texts.get(key) ?? [];
        texts.push(textOf(this.bytes(text, size)));
        this.call.texts.set(key, texts);
      },
    };
  }
}

async function read(url: URL): Promise<BufferSource> {
  if (url.protocol === 'file:') {
    // Bundlers are not to look for it.
    const name = 'node:fs/promises';
    const files = (await import(/* webpackIgnore: true */ /* @vite-ignore */ name)) as {
      readFile(url: URL): Promise<Uint8Array<ArrayBuffer>>;
    };
    return files.readFile(url);
  }
  // Not compileStreaming(), which needs the host to know the file's type.
  const response = await fetch(url);
  if (!response.ok) throw new Error(`cannot load ${url.href}: HTTP status ${response.status}`);
  return response.arrayBuffer();
}

/** The two places where a module can be. */
export interface Places {
  url(): URL;
  /** Some bundlers, such as esbuild and Vite's dev server, move a script and leave its files. */
  inScript(): Promise<{ default: string }>;
}

async function compile(places: Places): Promise<WebAssembly.Module> {
  try {
    // For a missing file, a server may also give a page, which does not compile.
    return await WebAssembly.compile(await read(places.url()));
  } catch (error) {
    const { default: base64 } = await places.inScript().catch(() => {
      throw error;
    });
    return WebAssembly.compile(Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0)));
  }
}

/**
 * Lends each call an instance of its own. One that is not given back, after a failure or by an
 * iterator that was dropped, is garbage like any object. So nothing is ever freed by hand.
 */
export class Pool<Kind extends Machine<unknown>> {
  #idle: Kind | undefined;

  constructor(private readonly make: () => Kind) {}

  lend(call: Call): Kind {
    const machine = this.#idle ?? this.make();
    this.#idle = undefined;
    machine.call = call;
    return machine;
  }

  takeBack(machine: Kind): void {
    machine.call = NO_CALL;
    if (machine.memory.byteLength <= MAX_IDLE_BYTES) this.#idle = machine;
  }
}

/** Loads a module on first use, and tries again after a failure. */
export function lazyPool<Kind extends Machine<unknown>>(
  places: Places,
  make: (module: WebAssembly.Module) => Kind,
): () => Promise<Pool<Kind>> {
  let loading: Promise<Pool<Kind>> | undefined;
  const load = async () => {
    const module = await compile(places);
    return new Pool(() => make(module));
  };
  return () =>
    (loading ??= load().catch((error: unknown) => {
      loading = undefined;
      throw error;
    }));
}
