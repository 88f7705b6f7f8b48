// One instance of the engine, on some files.
import { coreCalls } from "./avr.js";
import type { Files } from "./files.js";
import { Exit, instantiate, Memory } from "./memory.js";
import type { Allocating, Calls } from "./memory.js";
import { System } from "./system.js";

interface EngineExports extends Allocating {
  _initialize(): void;
  free(address: number): void;
  setTemporaryFolder(path: number): void;
  runCommand(count: number, words: number, isOnWindows: boolean): never;
}

export interface Host {
  files: Files;
  temporaryFolder: string;
  /** The AVR core's module, unless the build has left it out. */
  loadCore: () => BufferSource | undefined;
  calls?: Calls;
}

export class Engine<MoreExports = unknown> {
  readonly exports: EngineExports & MoreExports;
  readonly memory: Memory;

  constructor(code: WebAssembly.Module, host: Host) {
    const memory = () => this.memory;
    this.exports = instantiate(code, {
      ...new System(host.files, memory).calls(),
      ...coreCalls(host.loadCore, memory),
      ...host.calls,
    }) as unknown as EngineExports & MoreExports;
    this.memory = new Memory(this.exports);
    this.exports._initialize();
    this.exports.setTemporaryFolder(this.memory.newText(host.temporaryFolder));
  }

  /** Runs the command line, and returns its exit status. The instance is then spent. */
  runCommand(words: string[], isOnWindows = false): number {
    try {
      const list = this.memory.newWords(["ccbsim", ...words]);
      return this.exports.runCommand(words.length + 1, list, isOnWindows);
    } catch (error) {
      if (error instanceof Exit) return error.status;
      throw error;
    }
  }
}
