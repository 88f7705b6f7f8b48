// A module's memory and its imports, and how a module ends.

const encoder = new TextEncoder();
const decoder = new TextDecoder();

/** Thrown through a module that calls exit(). */
export class Exit extends Error {
  constructor(readonly status: number) {
    super(`the engine stopped with status ${status}`);
  }
}

export interface Allocating {
  memory: WebAssembly.Memory;
  malloc(size: number): number;
}

/** A view lasts only until the next call into the module, since its memory may grow. */
export class Memory {
  constructor(private readonly module: Allocating) {}

  get view(): DataView {
    return new DataView(this.module.memory.buffer);
  }

  bytes(address: number, size?: number): Uint8Array {
    return new Uint8Array(this.module.memory.buffer, address, size);
  }

  floats(address: number, count: number): Float32Array {
    return new Float32Array(this.module.memory.buffer, address, count);
  }

  text(address: number): string {
    const rest = this.bytes(address);
    return decoder.decode(rest.subarray(0, rest.indexOf(0)));
  }

  newText(text: string): number {
    const bytes = encoder.encode(text + "\0");
    const address = this.module.malloc(bytes.length);
    this.bytes(address).set(bytes);
    return address;
  }

  /** As C's argv. */
  newWords(words: string[]): number {
    const addresses = [...words.map((word) => this.newText(word)), 0];
    const list = this.module.malloc(4 * addresses.length);
    addresses.forEach((address, i) => this.view.setUint32(list + 4 * i, address, true));
    return list;
  }
}

export type Calls = Record<string, (...values: never[]) => unknown>;

/** libc and the libraries name more calls than we ever make. Those throw, if they are made. */
export function instantiate(module: WebAssembly.Module, calls: Calls): WebAssembly.Exports {
  const all: Calls = {
    emscripten_notify_memory_growth: () => undefined,
    proc_exit: (status: number) => {
      throw new Exit(status);
    },
    ...calls,
  };
  const imports: Record<string, Calls> = {};
  for (const { module: group, name } of WebAssembly.Module.imports(module)) {
    (imports[group] ??= {})[name] =
      all[name] ??
      (() => {
        throw new Error(`${name}() does not exist outside the native program`);
      });
  }
  return new WebAssembly.Instance(module, imports).exports;
}
