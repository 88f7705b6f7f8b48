// Packs the npm package. Nothing is published.
import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { licences } from "./licences.js";

export function packPackage(web: string, sources: string, version: string): string {
  const folder = join(web, "package");
  const hasCore = fs.existsSync(join(web, "avr.wasm"));
  const write = (name: string, text: string) => fs.writeFileSync(join(folder, name), text);
  fs.rmSync(folder, { recursive: true, force: true });
  buildSync({
    entryPoints: [join(sources, "node/main.ts")],
    outfile: join(folder, "ccbsim.js"),
    bundle: true,
    platform: "node",
    target: "node18",
    banner: { js: "#!/usr/bin/env node" },
  });
  for (const name of hasCore ? ["engine.wasm", "avr.wasm"] : ["engine.wasm"])
    fs.copyFileSync(join(web, name), join(folder, name));
  fs.cpSync("traces/examples", join(folder, "examples"), { recursive: true });
  fs.copyFileSync("docs/npm.md", join(folder, "README.md"));
  write("LICENSE", licences(web, version, false));
  const manifest = {
    name: "ccbsim",
    version,
    description: "Simulator of the Sanyo/onsemi LCD drivers on the CCB bus",
    license: "SEE LICENSE IN LICENSE",
    bin: { ccbsim: "ccbsim.js" },
    engines: { node: ">=18" },
  };
  write("package.json", JSON.stringify(manifest, null, 2) + "\n");
  const words = [
    "pack",
    "--silent",
    "--offline",
    "--no-update-notifier",
    "--pack-destination",
    web,
  ];
  return join(web, execFileSync("npm", words, { cwd: folder, encoding: "utf8" }).trim());
}
