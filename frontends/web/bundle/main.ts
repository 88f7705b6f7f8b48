// The last step of scripts/web, run from the top of the checkout: main.js WEB_BUILD_FOLDER
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { packPackage } from "./package.js";
import { writePage } from "./page.js";

const web = process.argv[2] ?? "build-web";
const sources = fileURLToPath(new URL("../../../src/web", import.meta.url));
const cache = readFileSync(join(web, "CMakeCache.txt"), "utf8");
const version = /^CMAKE_PROJECT_VERSION:.*=(.*)$/m.exec(cache)?.[1] ?? "";

// These serve FST, the building of sketches, debugging and signals, and the way to each is shut before it.
const UNREACHED = /^(process_|workspace_|avr_gdb_|__call_sighandler|emscripten_notify_memory)/;

for (const name of ["engine.wasm", "avr.wasm"].filter((name) => existsSync(join(web, name)))) {
  const missing = WebAssembly.Module.imports(new WebAssembly.Module(readFileSync(join(web, name))))
    .filter((each) => each.module === "env" && !UNREACHED.test(each.name))
    .map((each) => each.name);
  if (missing.length > 0) throw new Error(`${name} has undefined symbols: ${missing.join(", ")}`);
}

console.log(`The page is ${writePage(web, sources, version)}`);
console.log(`The npm package is ${packPackage(web, sources, version)}`);
