// Telling the user that work is going on, and what went wrong.
import { byId, onClick, setText } from "./dom.js";
import { Cancelled } from "./link.js";
import type { Link } from "./link.js";

const busy = byId("busy", "div");
const bar = byId("busy-bar", "progress");
const working = new Set<Link>();

/** The engine's remedies for a missing file are meant for a disk. */
export const withDropping = (text: string) =>
  text.replace(/(check the path|put '.*' there)$/, "drop that file here too");

export function tellTrouble(text: string): void {
  setText(byId("trouble", "p"), text.trim());
}

/** Shows progress and a way to cancel, for as long as an engine is at a job. */
export async function whileBusy<T>(link: Link, words: string, job: Promise<T>): Promise<T> {
  working.add(link);
  setText(byId("busy-words", "span"), words);
  bar.removeAttribute("value");
  link.onProgress = (fraction) => fraction > 0 && (bar.value = fraction);
  busy.hidden = false;
  try {
    return await job;
  } finally {
    working.delete(link);
    busy.hidden = working.size === 0;
  }
}

onClick("dismiss", () => tellTrouble(""));
byId("tabs", "div").addEventListener("click", () => tellTrouble(""));
onClick("cancel", () => working.forEach((link) => link.close(new Error("It was cancelled."))));

addEventListener("unhandledrejection", (event) => {
  const reason: unknown = event.reason;
  event.preventDefault();
  if (reason instanceof Cancelled) return;
  tellTrouble(reason instanceof Error ? reason.message : String(reason));
});
