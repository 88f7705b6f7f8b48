// The machine's own files. The engine knows only slashes, so Windows paths are given to it so.
import * as fs from "node:fs";
import * as path from "node:path";
import { isatty } from "node:tty";
import { codeOf, fileError } from "../runtime/files.js";
import type { Files, Opening, Status } from "../runtime/files.js";

const FLAGS = { read: "r", write: "w", create: "wx+" };
const RETRY_MILLISECONDS = 2;

export const withSlashes = (name: string) => name.replaceAll(path.sep, "/");

/** Thrown when the reader of our output has gone, as `head` does. */
export class BrokenPipe extends Error {}

/** A pipe or a terminal may have been left non-blocking by another program. */
function patiently(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if (codeOf(error) === "EOF") return 0; // how Windows ends a pipe
      if (codeOf(error) === "EPIPE") throw new BrokenPipe();
      if (codeOf(error) !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MILLISECONDS);
    }
  }
}

export class NodeFiles implements Files {
  private readonly identities = new Map<string, number>();
  private readonly unfinished = new Set<string>();

  /** Tells of the files that the engine has made, and has yet to rename or remove. */
  constructor(private readonly onUnfinished: (names: string[]) => void) {}

  open(name: string, opening: Opening, mode: number): number {
    const descriptor = fs.openSync(name, FLAGS[opening], mode);
    if (opening === "create") this.onUnfinished([...this.unfinished.add(name)]);
    return descriptor;
  }

  close = fs.closeSync;
  setMode = fs.fchmodSync;
  isTerminal = isatty;

  read(descriptor: number, bytes: Uint8Array, position: number | null): number {
    return patiently(() => fs.readSync(descriptor, bytes, 0, bytes.length, position));
  }

  write(descriptor: number, bytes: Uint8Array, position: number | null): number {
    return patiently(() => fs.writeSync(descriptor, bytes, 0, bytes.length, position));
  }

  status(name: string, followsLinks: boolean): Status {
    return this.summarize((followsLinks ? fs.statSync : fs.lstatSync)(name, { bigint: true }));
  }

  statusOf(descriptor: number): Status {
    return this.summarize(fs.fstatSync(descriptor, { bigint: true }));
  }

  checkAccess(name: string, toWrite: boolean): void {
    fs.accessSync(name, toWrite ? fs.constants.W_OK : fs.constants.F_OK);
  }

  makeFolder(name: string): void {
    if (fs.existsSync(name)) throw fileError("EEXIST"); // Windows has another word for a drive
    fs.mkdirSync(name);
  }

  remove(name: string): void {
    fs.unlinkSync(name);
    this.finish(name);
  }

  rename(from: string, to: string): void {
    fs.renameSync(from, to);
    this.finish(from);
  }

  /** Relative where it can be, since the engine would not take "C:/" for the start of a path. */
  readLink(name: string): string {
    const target = fs.readlinkSync(name);
    const isOnDrive = path.isAbsolute(target) && !target.startsWith("/");
    return withSlashes(
      isOnDrive ? path.relative(this.resolve(path.dirname(name)), target) : target,
    );
  }

  resolve(name: string): string {
    return withSlashes(fs.realpathSync.native(name));
  }

  list(name: string): string[] {
    return fs.readdirSync(name);
  }

  private finish(name: string): void {
    if (this.unfinished.delete(name)) this.onUnfinished([...this.unfinished]);
  }

  private summarize({ mode, size, dev, ino }: fs.BigIntStats): Status {
    const key = `${dev.toString()}:${ino.toString()}`;
    const identity = this.identities.get(key) ?? this.identities.size + 1;
    this.identities.set(key, identity);
    return { mode: Number(mode), size: Number(size), identity };
  }
}
