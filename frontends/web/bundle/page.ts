// Puts the page together as one file. Its policy lets nothing run but its own script, and lets
// nothing be fetched.
import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { buildSync } from "esbuild";
import { licences } from "./licences.js";

interface Example {
  title: string;
  /** The capture, the panel, and any artwork. */
  paths: string[];
  options?: string;
}

function examplesOf(web: string): Example[] {
  const example = (title: string, stem: string, ...more: string[]) => ({
    title,
    paths: [".ccb", ".json", ...more].map((ending) => `traces/examples/${stem}${ending}`),
  });
  const timer = [join(web, "timer/timer.ino.hex"), "traces/sketches/timer/timer.json"];
  const firmware = { title: "Arduino timer", paths: timer, options: "--mcu uno" };
  return [
    example("Car radio", "radio"),
    example("Tape deck", "tape-deck"),
    example("Climate", "climate", ".svg"),
    example("Marquee", "marquee"),
    example("Clock", "clock"),
    example("Odometer", "odometer"),
    ...(existsSync(join(web, "avr.wasm")) ? [firmware] : []),
  ];
}

/** esbuild takes care that the text cannot end the element that holds it. */
function bundled(entry: string): string {
  const options = { bundle: true, minify: true, write: false, target: "es2022" } as const;
  return buildSync({ entryPoints: [entry], ...options }).outputFiles[0]?.text ?? "";
}

const hashOf = (text: string) => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
const dataBlock = (id: string, text: string) =>
  `<script type="text/plain" id="${id}">${text}</script>`;
const fileBlock = (id: string, path: string) =>
  existsSync(path) ? dataBlock(id, readFileSync(path, "base64")) : "";

export function writePage(web: string, sources: string, version: string): string {
  const style = bundled(join(sources, "page/style.css"));
  const script = bundled(join(sources, "page/main.ts"));
  const examples = examplesOf(web);
  const list = examples.map(({ title, paths, options = "" }) => {
    const files = paths.map((path) => basename(path));
    return { title, capture: files[0], panel: files[1], options, files };
  });
  const parts: Record<string, string> = {
    version,
    policy:
      `default-src 'none'; script-src ${hashOf(script)} 'wasm-unsafe-eval'; worker-src blob:; ` +
      `style-src 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'`,
    style: `<style>${style}</style>`,
    licences: licences(web, version, true).replaceAll("&", "&amp;").replaceAll("<", "&lt;"),
    scripts: [
      fileBlock("engine-module", join(web, "engine.wasm")),
      fileBlock("avr-module", join(web, "avr.wasm")),
      ...examples.flatMap(({ paths }) => paths.map((path) => fileBlock(basename(path), path))),
      dataBlock("example-list", JSON.stringify(list)),
      dataBlock("worker-source", bundled(join(sources, "worker/main.ts"))),
      `<script>${script}</script>`,
    ].join("\n"),
  };
  const template = readFileSync(join(sources, "page/index.html"), "utf8");
  const path = join(web, "ccbsim.html");
  writeFileSync(
    path,
    template.replace(/\{\{(\w+)\}\}/g, (_, name: string) => parts[name] ?? ""),
  );
  return path;
}
