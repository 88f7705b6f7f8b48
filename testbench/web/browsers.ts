// Starts Debian's browsers with their background networking off. They open only local files.
import { accessSync, constants } from "node:fs";
import { delimiter, join } from "node:path";
import puppeteer from "puppeteer-core";
import type { Browser } from "puppeteer-core";

/** Generous, since other tests share the processor. In milliseconds. */
export const PATIENCE = Number(process.env.CCBSIM_PATIENCE ?? 90_000);

export type BrowserName = "chromium" | "firefox";

function onPath(...names: string[]): string {
  for (const folder of (process.env.PATH ?? "").split(delimiter)) {
    for (const name of names) {
      try {
        accessSync(join(folder, name), constants.X_OK);
        return join(folder, name);
      } catch {
        continue;
      }
    }
  }
  throw new Error(`${names.join(" or ")} is not installed`);
}

const CHROMIUM_FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--host-resolver-rules=MAP * ~NOTFOUND",
];

// Puppeteer turns off updates and telemetry, but it also loosens the rules for file://.
const FIREFOX_PREFERENCES = {
  "security.fileuri.strict_origin_policy": true,
  "network.dns.disabled": true,
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
};

export function launch(name: BrowserName): Promise<Browser> {
  const limits = { timeout: PATIENCE, protocolTimeout: PATIENCE };
  if (name === "firefox")
    return puppeteer.launch({
      browser: "firefox",
      executablePath: onPath("firefox-esr", "firefox"),
      extraPrefsFirefox: FIREFOX_PREFERENCES,
      ...limits,
    });
  return puppeteer.launch({
    executablePath: onPath("chromium", "chromium-browser"),
    args: process.getuid?.() === 0 ? [...CHROMIUM_FLAGS, "--no-sandbox"] : CHROMIUM_FLAGS,
    pipe: true,
    ...limits,
  });
}
