// The AVR core as a module of its own, which stands in for the process ccbsim-avr.
import { Exit, instantiate, Memory } from "./memory.js";
import type { Allocating, Calls } from "./memory.js";

/** Room for the stack while it is unwound, after Asyncify's two pointers into it. */
const UNWOUND_SIZE = 1 << 16;

interface CoreExports extends Allocating {
  _start(): void;
  stackSave(): number;
  stackRestore(pointer: number): void;
  asyncify_start_unwind(storage: number): void;
  asyncify_stop_unwind(): void;
  asyncify_start_rewind(storage: number): void;
  asyncify_stop_rewind(): void;
}

class Core {
  private readonly module: CoreExports;
  private readonly memory: Memory;
  private readonly unwound: number;
  private readonly branches: { memory: Uint8Array; stack: number }[] = [];
  private readonly answers: Uint8Array[] = [];
  private input: Uint8Array = new Uint8Array();
  private isWaiting = false;
  private hasBranched = false;
  private hasEnded = false;

  constructor(code: WebAssembly.Module) {
    const calls: Calls = {
      receive: (address: number, size: number) => this.feed(address, size),
      answer: (address: number, size: number) =>
        size && this.answers.push(this.memory.bytes(address, size).slice()),
      branch: () => (this.hasBranched = true),
      args_sizes_get: (count: number, size: number) => {
        for (const address of [count, size]) this.memory.view.setUint32(address, 0, true);
        return 0;
      },
      args_get: () => 0,
      clock_time_get: () => 0, // libsimavr would pace a sleep by it, which we do ourselves
      // What libsimavr prints is of no use to anyone, so it is told that the write failed.
      fd_write: () => 1,
    };
    this.module = instantiate(code, calls) as unknown as CoreExports;
    this.memory = new Memory(this.module);
    this.unwound = this.module.malloc(UNWOUND_SIZE);
  }

  /** Runs it until it has used these bytes, and waits for more. */
  send(bytes: Uint8Array): boolean {
    if (this.hasEnded) return false;
    this.input = bytes;
    try {
      if (this.isWaiting) this.module.asyncify_start_rewind(this.unwound);
      this.module._start();
      this.module.asyncify_stop_unwind();
      if (this.hasBranched)
        this.branches.push({
          memory: this.memory.bytes(0).slice(),
          stack: this.module.stackSave(),
        });
      this.hasBranched = false;
    } catch (error) {
      this.end(error);
    }
    return true;
  }

  receive(into: Uint8Array): boolean {
    for (let done = 0; done < into.length;) {
      const answer = this.answers.shift();
      if (!answer) return false;
      const size = Math.min(answer.length, into.length - done);
      into.set(answer.subarray(0, size), done);
      if (size < answer.length) this.answers.unshift(answer.subarray(size));
      done += size;
    }
    return true;
  }

  /** A branch that exits well returns to its parent. Firmware can make the module trap. */
  private end(cause: unknown): void {
    if (!(cause instanceof Exit || cause instanceof WebAssembly.RuntimeError)) throw cause;
    const parent = cause instanceof Exit && cause.status === 0 ? this.branches.pop() : undefined;
    this.hasEnded = !parent;
    if (!parent) return;
    this.memory.bytes(0).fill(0, parent.memory.length).set(parent.memory);
    this.module.stackRestore(parent.stack);
    this.isWaiting = true;
  }

  private feed(address: number, size: number): number {
    if (this.isWaiting) this.module.asyncify_stop_rewind();
    this.isWaiting = this.input.length === 0;
    if (this.isWaiting) {
      this.memory.view.setUint32(this.unwound, this.unwound + 8, true);
      this.memory.view.setUint32(this.unwound + 4, this.unwound + UNWOUND_SIZE, true);
      this.module.asyncify_start_unwind(this.unwound);
    }
    const taken = this.input.subarray(0, size);
    this.memory.bytes(address).set(taken);
    this.input = this.input.subarray(size);
    return taken.length;
  }
}

/** The calls of host/process.c. The core is compiled only if firmware turns up. */
export function coreCalls(load: () => BufferSource | undefined, memory: () => Memory): Calls {
  const cores = new Map<number, Core>();
  let code: WebAssembly.Module | undefined;
  let lastId = 0;
  return {
    startCore: () => {
      const bytes = code ? undefined : load();
      if (bytes) code = new WebAssembly.Module(bytes);
      if (!code) return 0;
      cores.set(++lastId, new Core(code));
      return lastId;
    },
    sendToCore: (id: number, address: number, size: number) =>
      cores.get(id)?.send(memory().bytes(address, size)),
    receiveFromCore: (id: number, address: number, size: number) =>
      cores.get(id)?.receive(memory().bytes(address, size)),
    stopCore: (id: number) => cores.delete(id),
  };
}
