// The page's speed in Chromium, as JSON in seconds, for testbench/bench/web.py.
// Usage: speed.js [CAPTURE [OPTION...]]
import { basename } from "node:path";
import { launch } from "./browsers.js";
import { Visitor } from "./visitor.js";

const TURNS = 3;
const WATCHED_MILLISECONDS = 4000;

const browser = await launch("chromium");
const pause = () => new Promise((resolve) => setTimeout(resolve, WATCHED_MILLISECONDS));

async function median(measure: (visitor: Visitor) => Promise<number>): Promise<number> {
  const figures = [];
  for (let turn = 0; turn < TURNS; turn++) {
    const visitor = await Visitor.open(browser);
    figures.push(await measure(visitor));
    await visitor.leave();
  }
  return figures.sort((a, b) => a - b)[Math.floor(TURNS / 2)] ?? NaN;
}

const session = await browser.target().createCDPSession();

/** Of all the browser's processes, so that a busy machine does not count. */
async function processTime(): Promise<number> {
  const { processInfo } = await session.send("SystemInfo.getProcessInfo");
  return processInfo.reduce((sum, { cpuTime }) => sum + cpuTime, 0);
}

/** By the clock, from the start of the navigation to the first frame. */
const opening = ({ page }: Visitor) => page.evaluate(() => performance.now() / 1000);

async function pace(visitor: Visitor): Promise<number> {
  const clocks = async () => [parseFloat(await visitor.text("#now")), await processTime()] as const;
  await visitor.press("Arduino timer");
  await visitor.sees("#serial", /Kitchen/);
  await visitor.page.select("#speed", "10");
  const before = await clocks();
  await pause();
  const after = await clocks();
  return (after[0] - before[0]) / (after[1] - before[1]);
}

/** With the worker's share, and the compositing, which has no graphics card here. */
async function frame(visitor: Visitor): Promise<number> {
  await visitor.press("Marquee");
  await visitor.sees("#choices", /LC75878/);
  await visitor.sees("#settings", /1\/10 duty/);
  const counter = await visitor.page.evaluateHandle(() => {
    const counter = { frames: 0 };
    document.querySelector("#glass")?.addEventListener("drawn", () => counter.frames++);
    return counter;
  });
  const [before, first] = [await processTime(), (await counter.jsonValue()).frames];
  await pause();
  return ((await processTime()) - before) / ((await counter.jsonValue()).frames - first);
}

/** Options can be given only to a capture that is open, so what is timed is running it again. */
async function reading(visitor: Visitor, path: string, options: string[]): Promise<number> {
  await visitor.choose("#open-files-input", path);
  await visitor.sees("#title", new RegExp(basename(path)));
  await visitor.page.waitForSelector("#busy[hidden]");
  await visitor.page.$eval("details#overruling", (details) => (details.open = true));
  const start = await processTime();
  await visitor.type("#other-options", options.join(" "));
  await visitor.sees("#settings", /duty/);
  return (await processTime()) - start;
}

const [path, ...options] = process.argv.slice(2);
const figures = path
  ? { reading: await median((visitor) => reading(visitor, path, options)) }
  : { opening: await median(opening), pace: await median(pace), frame: await median(frame) };
console.log(JSON.stringify(figures));
await browser.close();
