// Files and folders that are dropped on the page, or chosen in its dialogs.
import type { FileSet } from "../worker/protocol.js";
import { byId, onClick } from "./dom.js";

const MOST_FILES = 5000;

/** Only Chromium has it. */
type Item = DataTransferItem & { getAsFileSystemHandle?(): Promise<FileSystemHandle | null> };

function add(files: FileSet, path: string, file: File): void {
  if (files.set(path, file).size > MOST_FILES)
    throw new Error(`That is more than ${MOST_FILES} files; drop fewer.`);
}

/** From file://, Chromium can list a folder by its handle, but not by its entry. */
async function gatherHandle(handle: FileSystemHandle, path: string, files: FileSet): Promise<void> {
  if (handle.kind === "file") {
    add(files, path, await (handle as FileSystemFileHandle).getFile());
    return;
  }
  for await (const [name, each] of handle as FileSystemDirectoryHandle)
    if (!name.startsWith(".")) await gatherHandle(each, `${path}/${name}`, files);
}

async function gather(entry: FileSystemEntry, files: FileSet): Promise<void> {
  if (entry.isFile) {
    const file = new Promise<File>((...ends) => (entry as FileSystemFileEntry).file(...ends));
    add(files, entry.fullPath.slice(1), await file);
    return;
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((...ends) => reader.readEntries(...ends));
    if (batch.length === 0) return;
    for (const each of batch) if (!each.name.startsWith(".")) await gather(each, files);
  }
}

async function dropped(transfer: DataTransfer): Promise<FileSet> {
  const files: FileSet = new Map();
  // The items are gone once the event has been handled, so all are taken before any waiting.
  const items = [...transfer.items].map((item: Item) => {
    const entry = item.webkitGetAsEntry();
    const asked = entry?.isDirectory ? item.getAsFileSystemHandle?.() : undefined;
    return { entry, file: item.getAsFile(), asked: asked?.catch(() => null) };
  });
  for (const { entry, file, asked } of items) {
    const handle = await asked;
    if (handle) await gatherHandle(handle, handle.name, files);
    else if (entry?.isDirectory) await gather(entry, files);
    else if (file) files.set(file.name, file);
  }
  return files;
}

export function onChosen(id: string, action: (files: FileSet) => unknown): void {
  const input = byId(`${id}-input`, "input");
  onClick(id, () => input.click());
  input.onchange = () => {
    const files = [...(input.files ?? [])];
    input.value = "";
    if (files.length > 0)
      action(new Map(files.map((file) => [file.webkitRelativePath || file.name, file])));
  };
}

export function onDropped(action: (files: FileSet) => unknown): void {
  const hasFiles = (event: DragEvent) => event.dataTransfer?.types.includes("Files") === true;
  const highlight = (isOn: boolean) => document.body.classList.toggle("dragging", isOn);
  addEventListener("dragover", (event) => {
    if (highlight(hasFiles(event))) event.preventDefault();
  });
  addEventListener("dragleave", (event) => event.relatedTarget ?? highlight(false));
  addEventListener("drop", (event) => {
    highlight(false);
    if (!event.dataTransfer || !hasFiles(event)) return;
    event.preventDefault();
    void dropped(event.dataTransfer).then((files) => files.size > 0 && action(files));
  });
}
