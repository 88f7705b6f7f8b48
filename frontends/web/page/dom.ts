// Making elements. Text goes in only as text: nothing in the page is ever parsed as markup.
import type { Field } from "../worker/protocol.js";

type Tags = HTMLElementTagNameMap;
type Child = Node | string;

export function make<Tag extends keyof Tags>(tag: Tag, className = "", ...children: Child[]) {
  const element: Tags[Tag] = document.createElement(tag);
  if (className) element.className = className;
  element.append(...children);
  return element;
}

export function byId<Tag extends keyof Tags>(id: string, tag: Tag): Tags[Tag] {
  const element = document.getElementById(id);
  if (element?.localName !== tag) throw new Error(`the page has no ${tag} with the id ${id}`);
  return element as Tags[Tag];
}

export function button(className: string, onClick: () => void, ...children: Child[]) {
  const element = make("button", className, ...children);
  element.type = "button";
  element.onclick = onClick;
  return element;
}

export function onClick(id: string, action: () => unknown): void {
  byId(id, "button").onclick = () => void action();
}

export function onSubmit(id: string, action: () => unknown): void {
  byId(id, "form").onsubmit = (event) => {
    event.preventDefault();
    action();
  };
}

/** Leaves an unchanged text alone, so that the user's selection stays. */
export function setText(element: Element, text: string): void {
  if (element.textContent !== text) element.textContent = text;
}

export function setOptions(select: HTMLSelectElement, options: [string, string][], value: string) {
  select.replaceChildren(...options.map(([each, text]) => new Option(text, each)));
  select.value = value;
}

export function fieldElements(fields: Field[]): HTMLElement[] {
  return fields.flatMap(({ label, text }) => [make("dt", "", label), make("dd", "", text)]);
}

export function themeColor(name: string): string {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
}

/** Calls back when an element has a new size, or the theme has changed. */
export function onRestyle(element: Element, action: () => void): void {
  new ResizeObserver(action).observe(element);
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", action);
}

export function contextOf(canvas: HTMLCanvasElement, willReadFrequently = false) {
  const context = canvas.getContext("2d", { willReadFrequently });
  if (!context) throw new Error("this browser cannot draw on a canvas");
  return context;
}

export function newSurface(width: number, height: number, willBeRead = false) {
  const canvas = make("canvas");
  canvas.width = Math.max(Math.ceil(width), 1);
  canvas.height = Math.max(Math.ceil(height), 1);
  return contextOf(canvas, willBeRead);
}

/** Clears a canvas, gives it the screen's pixels, and draws in CSS's. */
export function fitCanvas(canvas: HTMLCanvasElement): CanvasRenderingContext2D {
  canvas.width = Math.round(canvas.clientWidth * devicePixelRatio);
  canvas.height = Math.round(canvas.clientHeight * devicePixelRatio);
  const context = contextOf(canvas);
  context.scale(devicePixelRatio, devicePixelRatio);
  return context;
}

export const clamp = (value: number, least: number, most: number) =>
  Math.min(Math.max(value, least), most);

export const seconds = (time: number, decimals = 6) => `${time.toFixed(decimals)} s`;

export const baseName = (path: string) => path.slice(path.lastIndexOf("/") + 1);

/** Runs a job at once; or, if it is running, once more afterwards, however often it is asked. */
export function coalesced(job: () => Promise<void>): () => void {
  let isRunning = false;
  let isDue = false;
  const run = () => {
    isDue = isRunning;
    if (isRunning) return;
    isRunning = true;
    void job().finally(() => {
      isRunning = false;
      if (isDue) run();
    });
  };
  return run;
}
