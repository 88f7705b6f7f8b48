// The files that the engine sees: the machine's under Node, and those in memory in the page.

export type Opening = "read" | "write" | "create"; // the last fails if the file is there

export interface Status {
  mode: number; // as in POSIX, with the file's type
  size: number;
  identity: number; // the same for two names of one file
}

/** A failure is thrown with a `code`, such as "ENOENT". Descriptors 0 to 2 are always open. */
export interface Files {
  open(path: string, opening: Opening, mode: number): number;
  close(descriptor: number): void;
  /** The position is null for a stream. */
  read(descriptor: number, bytes: Uint8Array, position: number | null): number;
  write(descriptor: number, bytes: Uint8Array, position: number | null): number;
  status(path: string, followsLinks: boolean): Status;
  statusOf(descriptor: number): Status;
  checkAccess(path: string, toWrite: boolean): void;
  setMode(descriptor: number, mode: number): void;
  makeFolder(path: string): void;
  remove(path: string): void;
  rename(from: string, to: string): void;
  readLink(path: string): string;
  resolve(path: string): string;
  list(path: string): string[];
  isTerminal(descriptor: number): boolean;
}

export const FILE_TYPE = { mask: 0o170000, file: 0o100000, folder: 0o040000, pipe: 0o010000 };

// WASI's numbers, which are Emscripten's too.
const ERRNOS = {
  EACCES: 2, EBADF: 8, EBUSY: 10, EDQUOT: 19, EEXIST: 20, EFBIG: 22, EINVAL: 28, EIO: 29,
  EISDIR: 31, ELOOP: 32, EMFILE: 33, ENAMETOOLONG: 37, ENOENT: 44, ENOMEM: 48, ENOSPC: 51,
  ENOTDIR: 54, ENOTEMPTY: 55, EPERM: 63, EROFS: 69, ESPIPE: 70, EXDEV: 75,
}; // prettier-ignore

export function fileError(code: keyof typeof ERRNOS): Error {
  return Object.assign(new Error(code), { code });
}

export function codeOf(error: unknown): string | undefined {
  const code = error instanceof Error && "code" in error ? error.code : undefined;
  return typeof code === "string" ? code : undefined;
}

/** Throws again whatever is not a file's failure. */
export function errnoOf(error: unknown): number {
  const code = codeOf(error);
  if (code === undefined) throw error;
  return (ERRNOS as Record<string, number | undefined>)[code] ?? ERRNOS.EIO;
}
