// A user of the page, in a real browser, from file://.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Browser, Page } from "puppeteer-core";
import { PATIENCE } from "./browsers.js";

export const ROOT = process.env.CCBSIM_ROOT ?? process.cwd();
export const CCBSIM = join(process.env.CCBSIM_BUILD ?? join(ROOT, "build"), "bin/ccbsim");
export const PAGE = join(ROOT, "build-web/ccbsim.html");
export const example = (name: string) => join(ROOT, "traces/examples", name);

interface Downloads {
  saved: Map<string, Blob>;
}

export class Visitor {
  readonly errors: string[] = [];
  readonly requests: string[] = [];
  private readonly expected = [/engine has been closed/];

  private constructor(readonly page: Page) {
    page.setDefaultTimeout(PATIENCE);
    page.on("pageerror", (error) => this.errors.push(String(error)));
    page.on("request", (request) => this.requests.push(request.url()));
  }

  static async open(browser: Browser, path = PAGE, width = 1280, height = 900): Promise<Visitor> {
    const visitor = new Visitor(await browser.newPage());
    await visitor.page.setViewport({ width, height });
    await visitor.page.goto(pathToFileURL(path).href);
    if (path === PAGE) await visitor.sees("#settings", /./);
    return visitor;
  }

  /** Nothing may have gone wrong in the page, and it may have asked for nothing but itself. */
  async leave(): Promise<void> {
    await this.page.close();
    // Firefox tells even of a rejection that the page has dealt with.
    assert.deepEqual(
      this.errors.filter((error) => !this.expected.some((each) => each.test(error))),
      [],
    );
    assert.deepEqual(
      this.requests.filter((url) => !/^(data:|blob:|file:.*\.(html|svg)$)/.test(url)),
      [],
    );
  }

  text(selector: string): Promise<string> {
    return this.page.$eval(selector, (element) => element.textContent);
  }

  /** Waits until something that is on show has such a text. */
  async sees(selector: string, pattern: RegExp): Promise<void> {
    if (selector === "#trouble") this.expected.push(pattern);
    const isThere = (selector: string, source: string) =>
      [...document.querySelectorAll(selector)].some(
        (element) => element.checkVisibility() && new RegExp(source).test(element.textContent),
      );
    try {
      await this.page.waitForFunction(isThere, { polling: 25 }, selector, pattern.source);
    } catch (cause) {
      const seen = `${await this.text(selector)} ${await this.text("#trouble")}`;
      throw new Error(`${selector} never matched ${pattern.source}; it has: ${seen}`, { cause });
    }
  }

  /** A true drop event, with the files' bytes in it. */
  async drop(...paths: string[]): Promise<void> {
    const files = paths.map((path) => ({
      name: basename(path),
      data: readFileSync(path, "base64"),
    }));
    await this.page.evaluate((files) => {
      const dataTransfer = new DataTransfer();
      for (const { name, data } of files)
        dataTransfer.items.add(
          new File([Uint8Array.from(atob(data), (c) => c.charCodeAt(0))], name),
        );
      const event = new Event("drop", { bubbles: true, cancelable: true });
      document.body.dispatchEvent(Object.assign(event, { dataTransfer }));
    }, files);
  }

  /** Through the dialog, which leaves them on disk. */
  async choose(input: string, ...paths: string[]): Promise<void> {
    await (await this.page.$(`input${input}` as "input"))?.uploadFile(...paths);
  }

  async press(text: string): Promise<void> {
    const find = (text: string) =>
      [...document.querySelectorAll<HTMLElement>("button:enabled, summary")].find(
        (each) =>
          each.checkVisibility() && (each.ariaLabel === text || each.textContent.includes(text)),
      );
    const found = await this.page.waitForFunction(find, { polling: 25 }, text);
    await (found.asElement() as Awaited<ReturnType<Page["$"]>>)?.click();
  }

  async type(selector: string, text: string): Promise<void> {
    await this.page.waitForSelector(`${selector}:enabled`, { visible: true });
    await this.page.$eval(`input${selector}` as "input", (input) => input.select());
    await this.page.type(selector, text);
    await this.page.keyboard.press("Enter");
  }

  /** Moves to a place on an element, given as shares of its width and height. */
  async point(selector: string, across: number, down: number): Promise<void> {
    const [x, y] = await this.page.$eval(
      selector,
      (element, across, down) => {
        element.scrollIntoView({ block: "nearest" });
        const box = element.getBoundingClientRect();
        return [box.x + box.width * across, box.y + box.height * down] as const;
      },
      across,
      down,
    );
    await this.page.mouse.move(x, y);
  }

  async click(selector: string, across: number, down: number): Promise<void> {
    await this.point(selector, across, down);
    await this.page.mouse.down();
    await this.page.mouse.up();
  }

  /** Presses a button, and takes the file that the page then hands to the browser. */
  async download(text: string, name: string): Promise<Buffer> {
    await this.page.evaluate(() => {
      const saved = ((window as unknown as Downloads).saved = new Map<string, Blob>());
      let last = new Blob();
      URL.createObjectURL = (blob) => ((last = blob as Blob), "blob:none");
      HTMLAnchorElement.prototype.click = function () {
        saved.set(this.download, last);
      };
    });
    await this.press(text);
    await this.page.waitForFunction(
      () =>
        (window as unknown as Downloads).saved.size > 0 ||
        document.querySelector("#trouble:not(:empty)"),
      { polling: 25 },
    );
    assert.equal(await this.text("#trouble"), "");
    const address = await this.page.evaluate((name) => {
      const reader = new FileReader();
      reader.readAsDataURL((window as unknown as Downloads).saved.get(name) ?? new Blob());
      return new Promise<string>(
        (resolve) => (reader.onload = () => resolve(reader.result as string)),
      );
    }, name);
    return Buffer.from(address.split(",")[1] ?? "", "base64");
  }
}
