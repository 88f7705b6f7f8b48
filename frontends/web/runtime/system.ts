// The engine's system calls: those of WASI that libc makes, and those of host/files.c.
import { errnoOf, FILE_TYPE, fileError } from "./files.js";
import type { Files, Opening, Status } from "./files.js";
import type { Calls, Memory } from "./memory.js";

const OPENINGS: Opening[] = ["read", "write", "create"];
const STANDARD_STREAMS = 3;

/** Turns what a call throws into an errno: WASI returns it as it is, and our calls negate it. */
function catching(calls: Calls, sign: number): Calls {
  const guarded: Calls = {};
  for (const [name, call] of Object.entries(calls)) {
    guarded[name] = (...values) => {
      try {
        return call(...values) ?? 0;
      } catch (error) {
        return sign * errnoOf(error);
      }
    };
  }
  return guarded;
}

export class System {
  /** Of each ordinary file that is open. A stream has none. */
  private readonly positions = new Map<number, number>();

  constructor(
    private readonly files: Files,
    private readonly memory: () => Memory,
  ) {}

  calls(): Calls {
    return { ...catching(this.wasiCalls(), 1), ...catching(this.namedCalls(), -1) };
  }

  /** Reads or writes a list of buffers, and stops at the first that is left short. */
  private transfer(way: "read" | "write", fd: number, list: number, count: number, at?: number) {
    const memory = this.memory();
    const start = at ?? this.positions.get(fd);
    let done = 0;
    for (let entry = list; entry < list + 8 * count; entry += 8) {
      const size = memory.view.getUint32(entry + 4, true);
      const bytes = memory.bytes(memory.view.getUint32(entry, true), size);
      const moved = size && this.files[way](fd, bytes, start === undefined ? null : start + done);
      done += moved;
      if (moved < size) break;
    }
    if (at === undefined && start !== undefined) this.positions.set(fd, start + done);
    return done;
  }

  private seek(fd: number, offset: number, whence: number): number {
    const position = this.positions.get(fd);
    if (position === undefined) throw fileError("ESPIPE");
    const target = offset + ([0, position][whence] ?? this.files.statusOf(fd).size);
    this.positions.set(fd, target);
    return target;
  }

  private wasiCalls(): Calls {
    const put = (at: number, value: number) => this.memory().view.setUint32(at, value, true);
    const putLong = (at: number, value: number) =>
      this.memory().view.setBigUint64(at, BigInt(Math.round(value)), true);
    return {
      fd_read: (fd: number, list: number, count: number, done: number) =>
        put(done, this.transfer("read", fd, list, count)),
      fd_pread: (fd: number, list: number, count: number, at: bigint, done: number) =>
        put(done, this.transfer("read", fd, list, count, Number(at))),
      fd_write: (fd: number, list: number, count: number, done: number) =>
        put(done, this.transfer("write", fd, list, count)),
      fd_seek: (fd: number, offset: bigint, whence: number, position: number) =>
        putLong(position, this.seek(fd, Number(offset), whence)),
      fd_close: (fd: number) => {
        this.positions.delete(fd);
        if (fd >= STANDARD_STREAMS) this.files.close(fd);
      },
      clock_time_get: (_clock: number, _precision: bigint, nanoseconds: number) =>
        putLong(nanoseconds, performance.now() * 1e6),
      // The engine is given no environment. runtime/engine.ts sets what it needs.
      environ_sizes_get: (...sizes: number[]) => sizes.forEach((address) => put(address, 0)),
      environ_get: () => 0,
    };
  }

  private open(path: string, opening: Opening, mode: number): number {
    const fd = this.files.open(path, opening, mode);
    if ((this.files.statusOf(fd).mode & FILE_TYPE.mask) === FILE_TYPE.file)
      this.positions.set(fd, 0);
    return fd;
  }

  private namedCalls(): Calls {
    const { files } = this;
    const text = (address: number) => this.memory().text(address);
    const putText = (at: number, value: string) => {
      const address = this.memory().newText(value);
      this.memory().view.setUint32(at, address, true);
    };
    const putStatus = (at: number, { mode, size, identity }: Status) =>
      [mode, size, identity].forEach((value, i) =>
        this.memory().view.setFloat64(at + 8 * i, value, true),
      );
    return {
      open: (path: number, opening: number, mode: number) =>
        this.open(text(path), OPENINGS[opening] ?? "read", mode),
      status: (path: number, follows: number, at: number) =>
        putStatus(at, files.status(text(path), follows !== 0)),
      statusOf: (fd: number, at: number) => putStatus(at, files.statusOf(fd)),
      checkAccess: (path: number, toWrite: number) => files.checkAccess(text(path), toWrite !== 0),
      setMode: (fd: number, mode: number) => files.setMode(fd, mode),
      makeFolder: (path: number) => files.makeFolder(text(path)),
      remove: (path: number) => files.remove(text(path)),
      rename: (from: number, to: number) => files.rename(text(from), text(to)),
      readLink: (path: number, at: number) => putText(at, files.readLink(text(path))),
      resolve: (path: number, at: number) => putText(at, files.resolve(text(path))),
      list: (path: number, at: number) => putText(at, [...files.list(text(path)), ""].join("/")),
      isTerminal: (fd: number) => Number(files.isTerminal(fd)),
    };
  }
}
