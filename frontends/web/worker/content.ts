// A file's bytes, as Blobs. The browser keeps those on disk if they are large.
import { fileError } from "../runtime/files.js";

declare const FileReaderSync: new () => { readAsArrayBuffer(blob: Blob): ArrayBuffer };

/** Each read of a Blob has a fixed cost, which reading on in long pieces spreads thin. */
const LONG_READ = 1 << 23;
const SHORT_READ = 1 << 18;
const PART_SIZE = 1 << 22;

export class Content {
  private readonly parts: Blob[];
  private readonly partSize: number;
  private tail = new Uint8Array(0);
  private tailSize = 0;
  private cached = { start: 0, bytes: new Uint8Array(0) };
  size: number;

  /** With no Blob it is empty, and can be written at its end. */
  constructor(readonly given?: Blob) {
    this.parts = given ? [given] : [];
    this.size = given?.size ?? 0;
    this.partSize = given ? given.size : PART_SIZE;
  }

  read(into: Uint8Array, position: number): number {
    const bytes = this.bytesFrom(position).subarray(0, into.length);
    into.set(bytes);
    return bytes.length;
  }

  append(bytes: Uint8Array, position: number): number {
    if (this.given || position !== this.size) throw fileError("EINVAL");
    const taken = bytes.subarray(0, PART_SIZE - this.tailSize);
    if (this.tailSize + taken.length > this.tail.length) {
      const larger = new Uint8Array(Math.min(2 * (this.tailSize + taken.length), PART_SIZE));
      larger.set(this.tail);
      this.tail = larger;
    }
    this.tail.set(taken, this.tailSize);
    this.tailSize += taken.length;
    this.size += taken.length;
    if (this.tailSize === PART_SIZE) {
      this.parts.push(new Blob([this.tail]));
      this.tailSize = 0;
    }
    return taken.length;
  }

  blob(): Blob {
    return new Blob([...this.parts, this.tail.subarray(0, this.tailSize)]);
  }

  text(): string {
    return new TextDecoder().decode(new FileReaderSync().readAsArrayBuffer(this.blob()));
  }

  private bytesFrom(position: number): Uint8Array {
    const tailStart = this.size - this.tailSize;
    if (position >= tailStart) return this.tail.subarray(position - tailStart, this.tailSize);
    const { start, bytes } = this.cached;
    if (position >= start && position < start + bytes.length)
      return bytes.subarray(position - start);

    const size = bytes.length > 0 && position === start + bytes.length ? LONG_READ : SHORT_READ;
    const offset = position % this.partSize;
    const piece = this.parts[Math.floor(position / this.partSize)]?.slice(offset, offset + size);
    try {
      const buffer = new FileReaderSync().readAsArrayBuffer(piece ?? new Blob());
      this.cached = { start: position, bytes: new Uint8Array(buffer) };
    } catch {
      throw fileError("EIO"); // as when the file has changed since it was dropped
    }
    return this.cached.bytes;
  }
}
