// The user's files and choices, which make the words of a command line.
import type { FileSet, Sorted } from "../worker/protocol.js";
import { baseName } from "./dom.js";
import { Link } from "./link.js";
import { whileBusy } from "./status.js";

/** Splits at spaces, but not inside quotes. */
export function splitWords(text: string): string[] {
  const words = text.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? [];
  return words.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, "$1$2"));
}

/** So that no name is taken for an option, or for standard input. */
export const asPath = (path: string) => (path.startsWith("-") ? `./${path}` : path);

function commonFolder(paths: string[]): string {
  const top = paths[0]?.split("/")[0] ?? "";
  return paths.every((path) => path.startsWith(`${top}/`)) ? top : ".";
}

export class Project {
  capture: string;
  panel: string;
  part = "";
  /** A channel, or "none", for each wire that the user has overruled. */
  wires = new Map<string, string>();
  otherOptions = "";
  /** The one that the run used, which a script may have named. */
  panelInUse = "";
  /** The panels that have been edited since they were last downloaded. */
  unsaved = new Set<string>();
  example = "";

  constructor(
    readonly files: FileSet,
    readonly sorted: Sorted,
  ) {
    this.capture = sorted.capture ?? "";
    this.panel = sorted.panels[0] ?? "";
  }

  /** Has the engine say what each file is. */
  static async of(files: FileSet): Promise<Project> {
    const link = new Link(files);
    const paths = [...files.keys()].sort();
    const job = link.ask("sort", { paths, folder: commonFolder(paths) });
    const sorted = await whileBusy(link, "Looking at the files", job).finally(() => link.close());
    return new Project(files, sorted);
  }

  get layout(): string {
    return this.sorted.layouts[0] ?? "";
  }

  title(panel = ""): string {
    const capture = this.capture === "." ? "your files" : this.capture;
    return [capture, panel].filter(Boolean).map(baseName).join(" on ");
  }

  partWords(): string[] {
    return [...option("--chip", this.part), ...option("--layout", this.layout)];
  }

  runWords(): string[] {
    return [
      asPath(this.capture),
      ...this.partWords(),
      ...option("--panel", this.panel),
      ...option("--map", [...this.wires].map((pair) => pair.join("=")).join()),
      ...splitWords(this.otherOptions),
    ];
  }
}

export function option(name: string, value: string): string[] {
  return value ? [`${name}=${asPath(value)}`] : [];
}
