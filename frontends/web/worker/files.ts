// The files that were dropped on the page, and those that the engine writes.
import { FILE_TYPE, fileError } from "../runtime/files.js";
import type { Files, Opening, Status } from "../runtime/files.js";
import { Content } from "./content.js";
import type { FileSet } from "./protocol.js";

export const TEMPORARY_FOLDER = "/.temporary";

/** From the root, which is also the current folder. The root itself is empty. */
function normalized(path: string): string {
  const names: string[] = [];
  for (const name of path.split("/")) {
    if (name === "..") names.pop();
    else if (name !== "" && name !== ".") names.push(name);
  }
  return names.join("/");
}

export class MemoryFiles implements Files {
  readonly output = new Content();
  readonly messages = new Content();
  private readonly contents = new Map<string, Content>();
  private readonly folders = new Set(["", normalized(TEMPORARY_FOLDER)]);
  private readonly identities = new WeakMap<Content, number>();
  private readonly opened = new Map<number, Content | "folder">(
    [new Content(), this.output, this.messages].entries(),
  );
  private lastNumber = this.opened.size;

  put(files: FileSet): void {
    for (const [path, blob] of files) {
      const names = normalized(path).split("/");
      names.forEach((_, count) => this.folders.add(names.slice(0, count).join("/")));
      this.contents.set(names.join("/"), new Content(blob));
    }
  }

  written(): FileSet {
    const own = [...this.contents].filter(([, content]) => !content.given);
    return new Map(own.map(([path, content]) => [path, content.blob()]));
  }

  open(path: string, opening: Opening): number {
    const name = normalized(path);
    if (opening === "create" && this.contents.has(name)) throw fileError("EEXIST");
    if (opening !== "read") this.contents.set(name, new Content());
    this.opened.set(++this.lastNumber, this.find(path));
    return this.lastNumber;
  }

  close(descriptor: number): void {
    this.opened.delete(descriptor);
  }

  read(descriptor: number, bytes: Uint8Array, position: number | null): number {
    return this.contentOf(descriptor).read(bytes, position ?? 0);
  }

  write(descriptor: number, bytes: Uint8Array, position: number | null): number {
    const content = this.contentOf(descriptor);
    return content.append(bytes, position ?? content.size);
  }

  status(path: string): Status {
    return this.summarize(this.find(path));
  }

  statusOf(descriptor: number): Status {
    return this.summarize(this.opened.get(descriptor) ?? "folder");
  }

  checkAccess(path: string): void {
    this.find(path);
  }

  makeFolder(path: string): void {
    this.folders.add(normalized(path));
  }

  remove(path: string): void {
    if (!this.contents.delete(normalized(path))) throw fileError("ENOENT");
  }

  rename(from: string, to: string): void {
    const content = this.find(from);
    if (content === "folder") throw fileError("EISDIR");
    this.remove(from);
    this.contents.set(normalized(to), content);
  }

  resolve(path: string): string {
    this.find(path);
    return `/${normalized(path)}`;
  }

  list(path: string): string[] {
    if (this.find(path) !== "folder") throw fileError("ENOTDIR");
    const folder = normalized(path);
    return [...this.folders, ...this.contents.keys()]
      .filter((name) => name !== "" && normalized(`${name}/..`) === folder)
      .map((name) => name.slice(name.lastIndexOf("/") + 1));
  }

  readLink(): string {
    throw fileError("EINVAL");
  }

  setMode = () => undefined;
  isTerminal = () => false;

  private find(path: string): Content | "folder" {
    const name = normalized(path);
    const found = this.folders.has(name) ? "folder" : this.contents.get(name);
    if (!found) throw fileError("ENOENT");
    return found;
  }

  private contentOf(descriptor: number): Content {
    const content = this.opened.get(descriptor);
    if (content instanceof Content) return content;
    throw fileError(content ? "EISDIR" : "EBADF");
  }

  private summarize(entry: Content | "folder"): Status {
    if (entry === "folder") return { mode: FILE_TYPE.folder, size: 0, identity: 0 };
    const identity = this.identities.get(entry) ?? ++this.lastNumber;
    this.identities.set(entry, identity);
    return { mode: FILE_TYPE.file, size: entry.size, identity };
  }
}
