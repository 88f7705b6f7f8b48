// The page in a real browser, which CCBSIM_BROWSER names. What it shows and saves is held against
// the native program, and against ../shared/real/README.md.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import type axe from "axe-core";
import { unzipSync } from "fflate";
import type { Browser } from "puppeteer-core";
import { launch } from "./browsers.js";
import { CCBSIM, example, PAGE, ROOT, Visitor } from "./visitor.js";

const TAPE_DECK = join(ROOT, "../shared/real/lc75853-tape-deck.sal");
const MOST_ATTEMPTS = 3;
const MARKUP = `</script></title><img src=x onerror="window.ran=1"><script>window.ran=1</script>`;

if (!fs.existsSync(PAGE)) {
  console.log("OK (skipped, since scripts/web has not been run)");
  process.exit(0);
}

const browserName = process.env.CCBSIM_BROWSER === "firefox" ? "firefox" : "chromium";
const folder = fs.mkdtempSync(join(tmpdir(), "ccbsim-page-"));
let browser = await start();
after(async () => {
  await browser.close().catch(() => browser.process()?.kill("SIGKILL"));
  fs.rmSync(folder, { recursive: true });
});

const scratch = (name: string) => join(folder, name);
const native = (...words: string[]) =>
  execFileSync(CCBSIM, words, { cwd: folder, encoding: "utf8", stdio: "pipe", maxBuffer: 1 << 28 });

/** Firefox can hang if one file's tab opens while the last one closes, so one always stays. */
async function start(): Promise<Browser> {
  const started = await launch(browserName);
  fs.writeFileSync(join(folder, "blank.html"), "");
  await (await started.newPage()).goto(pathToFileURL(join(folder, "blank.html")).href);
  return started;
}

function write(name: string, text: string | Buffer): string {
  fs.writeFileSync(scratch(name), text);
  return scratch(name);
}

/**
 * Should a browser stop answering its driver, the steps are taken again in a new one.
 * A wrong result fails at once.
 */
function visit(name: string, steps: (visitor: Visitor) => Promise<void>, skip = false): void {
  void test(name, { skip }, async (context) => {
    for (let attempt = 1; ; attempt++) {
      try {
        const visitor = await Visitor.open(browser);
        await steps(visitor);
        await visitor.leave();
        return;
      } catch (error) {
        if (attempt === MOST_ATTEMPTS || error instanceof assert.AssertionError) throw error;
        context.diagnostic(`starting again after ${String(error)}`);
        browser.process()?.kill("SIGKILL");
        browser = await start();
      }
    }
  });
}

async function seriousViolations({ page }: Visitor): Promise<string[]> {
  await page.evaluate(fs.readFileSync(createRequire(import.meta.url).resolve("axe-core"), "utf8"));
  const { violations } = await page.evaluate(() =>
    (window as unknown as { axe: typeof axe }).axe.run(),
  );
  return violations
    .filter(({ impact }) => impact === "serious" || impact === "critical")
    .map(({ id, nodes }) => `${id}: ${nodes.map(({ html }) => html).join()}`);
}

/** The share of the pixels that differ much, once both are made small. */
function difference(one: string, other: string): number {
  const pixels = (path: string) =>
    execFileSync("convert", [path, "-resize", "160x50!", "-depth", "8", "rgb:-"]);
  const [ours, theirs] = [pixels(one), pixels(other)];
  return ours.filter((value, i) => Math.abs(value - (theirs[i] ?? 0)) > 64).length / ours.length;
}

void test("it is one file of under 3 MB, with its licences", () => {
  assert.ok(fs.statSync(PAGE).size < 3e6);
  const text = fs.readFileSync(PAGE, "utf8");
  for (const words of [
    "GNU GENERAL PUBLIC LICENSE",
    "For at least three years",
    "libzip",
    "fflate",
  ])
    assert.ok(text.includes(words), words);
});

visit(
  "the real tape deck reads BAS 1",
  async (visitor) => {
    await visitor.drop(TAPE_DECK, example("tape-deck.json"));
    await visitor.sees("#reading", /display BAS 1/);
    await visitor.sees("#choices", /LC75853.*CE=LCD-CE/);
    await visitor.press('display "FM 1 CH 1 87.9"');
    await visitor.sees("#reading", /FM 1 CH 1 87\.9/);
  },
  !fs.existsSync(TAPE_DECK),
);

visit("a capture, then its panel; its transfers, waveforms and dump", async (visitor) => {
  native("encode", example("tape-deck.ccb"), "-o", "deck.vcd");
  await visitor.choose("#open-files-input", scratch("deck.vcd"));
  await visitor.sees("#choices", /LC75853 at address 42H/);
  await visitor.drop(example("tape-deck.json"));
  await visitor.sees("#reading", /display BAS 1/);
  await visitor.sees("#outcome", /No problems found/);

  await visitor.press("Transfers");
  const lines = native("decode", "deck.vcd").trimEnd().split("\n");
  await visitor.sees("#transfer-count", new RegExp(`^${lines.length} `));
  await visitor.page.focus("#transfer-list");
  await visitor.page.keyboard.press("Home");
  await visitor.sees("#current-transfer", new RegExp(`^${lines[0]?.trim().split(" ")[0] ?? ""}`));
  assert.equal(await visitor.text("#transfer-detail"), lines[0]?.split("bits  ")[1]);
  await visitor.press("Waveforms");
  await visitor.page.waitForFunction(() =>
    document
      .querySelector("#wave-fields")
      ?.textContent.includes("42H, D1-D42, zeros, S0-DR, DD 00"),
  );

  await visitor.press("Save");
  native("replay", "deck.vcd", "--vcd", "pins.vcd");
  assert.deepEqual(
    await visitor.download("Every pin", "deck-pins.vcd"),
    fs.readFileSync(scratch("pins.vcd")),
  );
});

visit("a segment tells its bit, its pins and its voltage, by keyboard", async (visitor) => {
  const panel = {
    size: [20, 10],
    elements: [{ type: "rect", at: [1, 1], size: [8, 8], bind: "D5" }],
  };
  const script = write("one.ccb", "chip lc75847\nset duty=1/4 bias=1/3\non D5\nsend\n");
  await visitor.drop(script, write("one.json", JSON.stringify(panel)));
  await visitor.sees("#choices", /LC75847/);
  await visitor.sees("#settings", /1\/4 duty, 1\/3 bias/);
  await visitor.page.focus("#glass");
  await visitor.page.keyboard.press("ArrowRight");
  // At 1/4 duty and 1/3 bias, a lit segment has 5 V / sqrt(3).
  await visitor.sees("#probe", /^D5 is on, S2-COM1, 2\.887 V RMS$/);
  await visitor.page.keyboard.press("Enter");
  await visitor.press("Waveforms");
  await visitor.sees("#lanes", /^COM1S2\/P2across$/);
});

visit("a warning leads to its moment, and the part can be overruled", async (visitor) => {
  await visitor.drop(...["ccb", "json", "svg"].map((ending) => example(`climate.${ending}`)));
  await visitor.sees("#outcome", /^1 warning$/);
  const { diagnostics } = JSON.parse(native("replay", example("climate.ccb"), "--json")) as {
    diagnostics: { first: number }[];
  };
  await visitor.press("ghosting");
  await visitor.sees("#now", new RegExp(`^${diagnostics[0]?.first.toFixed(6) ?? ""} s`));

  native("encode", example("clock.ccb"), "-o", "clock.vcd");
  await visitor.drop(scratch("clock.vcd"));
  await visitor.sees("#choices", /LC75847/);
  await visitor.press("Overrule");
  await visitor.page.select("select[name=Part]", "lc75897");
  await visitor.page.select("select[name=INH]", "none");
  await visitor.press("Run again");
  await visitor.sees("#choices", /LC75897 at address 86H \(as given.*DI=DI \(by name\)$/);
  await visitor.sees("#findings", /other-address/);
});

visit("the timer sketch answers a key and a line", async (visitor) => {
  await visitor.press("Arduino timer");
  await visitor.sees("#reading", /time 3:00/);
  await visitor.sees("#serial", /Kitchen timer/);
  await visitor.click("#glass", 0.13, 0.85);
  await visitor.sees("#reading", /time 4:00/);
  await visitor.type("#serial-line", "75");
  await visitor.sees("#reading", /time 1:15/);
  await visitor.press("KD2");
  await visitor.sees("#serial", /Set to 240 s\s+Set to 75 s\s+Set to 85 s/);
  await visitor.press("Stop and check");
  await visitor.sees("#firmware-state", /Stopped/);
  await visitor.press("Overview");
  await visitor.sees("#outcome", /^No problems found$/);
});

visit("a shape is bound, checked, and in the driver", async (visitor) => {
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 40 10">
    <rect id="D1" x="2" y="2" width="6" height="6"/><circle cx="20" cy="5" r="4"/></svg>`;
  await visitor.drop(write("dots.svg", svg));
  await visitor.sees("#design-message", /does not name its part/);
  await visitor.page.select("#design-part", "lc75847");
  await visitor.sees("#pieces", /^1: D1\s*2: not bound$/);
  await visitor.sees("#settings", /duty/);
  await visitor.click("#glass", 0.5, 0.5);
  await visitor.sees("#selected", /1 shape selected/);
  await visitor.type("#bind-text", "D17");
  await visitor.sees("#design-message", /D17/);
  await visitor.press("Undo");
  await visitor.sees("#pieces", /not bound/);
  await visitor.press("Redo");
  await visitor.sees("#design-message", /Done again/);

  await visitor.press("Check");
  await visitor.type("#check-load", "75pF");
  await visitor.sees(
    "#check-result",
    /^This is for the LC75847, VDD 5 V[^]*should work[^]*2 segments/,
  );
  await visitor.press("Save");
  write("dots.svg", await visitor.download("The panel, with", "dots.svg"));
  assert.match(fs.readFileSync(scratch("dots.svg"), "utf8"), /<circle.*D17.*<\/circle>/);
  const library = Object.entries(unzipSync(await visitor.download("Download", "Display.zip")));
  native("driver", "dots.svg", "--chip", "lc75847", "--name", "Display", "-o", "Display");
  assert.ok(library.some(([path]) => path.endsWith("/Display.h")));
  for (const [path, bytes] of library)
    assert.deepEqual(Buffer.from(bytes), fs.readFileSync(scratch(path)), path);
});

/** Drops the clock's capture and panel, and binds the first shape to D201. */
async function editClock(visitor: Visitor): Promise<void> {
  native("encode", example("clock.ccb"), "-o", "clock.vcd");
  await visitor.drop(scratch("clock.vcd"), example("clock.json"));
  await visitor.sees("#choices", /LC75847/);
  await visitor.sees("#settings", /duty/);
  await visitor.press("Design");
  await visitor.sees("#pieces", /^1: D34/);
  await visitor.page.select("#pieces", "1: D34");
  await visitor.type("#bind-text", "D201");
  await visitor.sees("#design-message", /D201/);
}

const holdsOn = ({ page }: Visitor) =>
  page.evaluate(() => !dispatchEvent(new Event("beforeunload", { cancelable: true })));

visit(
  "edits outlive a new capture, a wrong file, Cancel and a refusal to discard",
  async (visitor) => {
    await editClock(visitor);
    await visitor.sees("#part-note", /The run sets the part/);
    assert.ok(await visitor.page.$("#design-part:disabled"));
    assert.ok(await holdsOn(visitor));

    await visitor.drop(write("again.vcd", fs.readFileSync(scratch("clock.vcd"))));
    await visitor.sees("#title", /^again\.vcd on clock\.json$/);
    fs.truncateSync(write("long.bin", ""), 2 ** 40);
    await visitor.choose("#open-files-input", scratch("long.bin"));
    await visitor.sees("#explanation", /long\.bin[^]*--rate/);
    await visitor.type("#other-options", "--rate 24MHz");
    await visitor.page.waitForSelector("#cancel", { visible: true });
    await visitor.press("Cancel");
    await visitor.sees("#explanation", /cancelled/);

    await visitor.page.evaluate(() => {
      window.confirm = (question) => !(document.title += question ?? "");
    });
    await visitor.press("Tape deck");
    await visitor.drop(example("clock.json"));
    await visitor.page.waitForFunction(() => /(changes to clock\.json.*){2}/.test(document.title));
    await visitor.press("Design");
    await visitor.sees("#settings", /duty/);
    await visitor.sees("#pieces", /^1: D201/);
    await visitor.press("Save");
    assert.match(String(await visitor.download("The panel, with", "clock.json")), /D201/);
    assert.ok(!(await holdsOn(visitor)));
  },
);

visit("the heading names the capture in use, and a missing file is asked for", async (visitor) => {
  native("encode", example("clock.ccb"), "-o", "clock.vcd");
  native("encode", example("radio.ccb"), "-o", "radio.vcd");
  await visitor.drop(scratch("clock.vcd"), scratch("radio.vcd"));
  await visitor.sees("#passed-over", /passes over radio\.vcd/);
  await visitor.sees("#settings", /duty/);
  await visitor.press("Overrule");
  await visitor.page.select("select[name=Capture]", "radio.vcd");
  await visitor.press("Run again");
  await visitor.sees("#passed-over", /passes over clock\.vcd/);
  assert.equal(await visitor.text("#title"), "radio.vcd");
  await visitor.drop(example("radio.ccb"));
  await visitor.sees("#explanation", /radio\.json[^]*Drop that file here too/);
});

visit("a panel's drawing may be dropped after it", async (visitor) => {
  await visitor.drop(example("climate.json"));
  await visitor.sees("#design-message", /drop that file here too/);
  await visitor.drop(example("climate.svg"));
  await visitor.sees("#settings", /duty/);
  assert.equal(await visitor.text("#title"), "climate.json");
});

visit(
  "a folder is dropped from the disk",
  async (visitor) => {
    fs.mkdirSync(scratch("bench/inner"), { recursive: true });
    native("encode", example("clock.ccb"), "-o", "bench/inner/clock.vcd");
    const session = await visitor.page.createCDPSession();
    const data = { items: [], files: [scratch("bench")], dragOperationsMask: 1 };
    for (const type of ["dragEnter", "dragOver", "drop"] as const)
      await session.send("Input.dispatchDragEvent", { type, x: 200, y: 200, data });
    await visitor.sees("#choices", /LC75847/);
  },
  browserName !== "chromium",
);

visit("a pin table binds, a legend is named, and a row shows what is typed", async (visitor) => {
  await visitor.press("Design");
  await visitor.sees("#design-row", /station/);
  await visitor.press("All off");
  await visitor.type("#type-text", "NEWS");
  await visitor.sees("#reading", /^station NEWS /);
  await visitor.type("#rename-text", "name");
  await visitor.sees("#design-row", /^name/);
  await visitor.press("Overview");
  await visitor.sees("#explanation", /station/); // the script still writes to that row
  await visitor.press("Design");
  await visitor.press("Undo");
  await visitor.sees("#design-message", /Undone/);
  await visitor.press("Overview");
  await visitor.sees("#state", /station "JAZZ 98\.7"/);

  await visitor.page.evaluate(() => void (window.confirm = () => true));
  await visitor.drop(
    write("named.svg", `<svg viewBox="0 0 9 9"><circle id="FM" cx="4" cy="4" r="3"/></svg>`),
  );
  await visitor.sees("#design-message", /does not name its part/);
  await visitor.page.select("#design-part", "lc75847");
  await visitor.sees("#pieces", /not bound/);
  await visitor.choose(
    "#design-table-input",
    write("pins.csv", "pin,COM1,COM2,COM3,COM4\nS2,FM,,,\n"),
  );
  await visitor.sees("#pieces", /S2\.COM1/);
  await visitor.page.select("#pieces", await visitor.text("#pieces :last-child"));
  await visitor.type("#legend-text", "STEREO");
  await visitor.sees("#reading", /STEREO/);
  await visitor.press("Save");
  assert.match(String(await visitor.download("The panel, with", "named.svg")), /STEREO/);
});

visit("traffic for no known part is listed raw", async (visitor) => {
  const script = write("raw.ccb", "chip lc75823\nrepeat 9\nraw 5AH 1010000011110000\nend\n");
  native("encode", script, "-o", "raw.vcd");
  await visitor.drop(
    write("raw.vcd", fs.readFileSync(scratch("raw.vcd"), "utf8").replace(/lc75823/gi, "bus")),
  );
  await visitor.sees("#outcome", /in doubt/);
  await visitor.press("Transfers");
  await visitor.sees("#transfer-rows", /5AH1605 0F/);
});

visit("the page's glass and --svg look like --png", async (visitor) => {
  for (const files of [
    ["climate.ccb", "climate.json", "climate.svg"],
    ["radio.ccb", "radio.json"],
  ] as const) {
    native("replay", example(files[0]), "--png", "native.png", "--svg", "native.svg");
    native("replay", example(files[0]), "--png", "early.png", "--until", "0.5s");
    assert.ok(difference(scratch("early.png"), scratch("native.png")) > 0.01);
    await visitor.drop(...files.map(example));
    await visitor.sees("#reading", files[0] === "radio.ccb" ? /JAZZ 98\.7/ : /AUTO/);
    await visitor.press("Save");
    const picture = await visitor.download("PNG", files[0].replace(".ccb", "-glass.png"));
    assert.ok(difference(write("page.png", picture), scratch("native.png")) < 0.003, files[0]);

    const viewer = await Visitor.open(browser, scratch("native.svg"));
    await (await viewer.page.$("svg"))?.screenshot({ path: `${scratch("drawn")}.png` });
    assert.ok(difference(scratch("drawn.png"), scratch("native.png")) < 0.003, files[0]);
    await viewer.leave();
    await visitor.page.bringToFront();
  }
});

visit("names and artwork are never run", async (visitor) => {
  write(
    "art.svg",
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 40 20" onload="top.ran=1">
      <script>top.ran=1</script><style>#outcome, h1 { display: none }</style>
      <foreignObject width="5" height="5"><p xmlns="http://www.w3.org/1999/xhtml" id="planted"/></foreignObject>
      <rect id="D1" width="9" height="9" onclick="top.ran=1"/></svg>`,
  );
  const legend = {
    type: "text",
    name: MARKUP,
    text: MARKUP,
    at: [1, 12],
    size: [30, 4],
    bind: "D2",
  };
  write("named.json", JSON.stringify({ svg: "art.svg", elements: [legend] }));
  native("encode", write("named.ccb", "chip lc75823\non D1 D2\nsend\n"), "-o", "named.vcd");
  const bus = fs
    .readFileSync(scratch("named.vcd"), "utf8")
    .replace(" CE ", " <b/onclick=ran=1>CE ");
  const capture = write("<img src=x onerror=ran=1>.vcd", bus);
  const isUntouched = () =>
    !("ran" in window) &&
    !document.querySelector("img, #planted, [onclick], [onload]") &&
    document.querySelector("h1")?.checkVisibility();

  await visitor.drop(capture, scratch("named.json"), scratch("art.svg"));
  await visitor.sees("#reading", /<img src=x onerror/);
  await visitor.sees("#title", /^<img src=x onerror=ran=1>\.vcd/);
  await visitor.sees("#choices", /<b\/onclick=ran=1>CE/);
  await visitor.click("#glass", 0.1, 0.2);
  await visitor.press("Design");
  await visitor.sees("#design-row", /<script>/);
  await visitor.press("Check");
  await visitor.type("#check-load", "");
  await visitor.sees("#check-result", /<\/script>/);
  assert.ok(await visitor.page.evaluate(isUntouched));

  await visitor.press("Save");
  const report = await visitor.download("A report", "<img src=x onerror=ran=1>.html");
  const reader = await Visitor.open(browser, write("report.html", report));
  await reader.sees("dd", /<script>window\.ran/);
  assert.ok(await reader.page.evaluate(isUntouched));
  await reader.leave();
});

visit("an export of several files opens as a folder", async (visitor) => {
  const make =
    "import formats, pathlib, traffic\nformats.WRITERS['v0.bin'](traffic.lc75847_wave([1, 5]), pathlib.Path('export'))";
  execFileSync("python3", ["-B", "-c", make], {
    cwd: folder,
    env: { ...process.env, PYTHONPATH: join(ROOT, "testbench/support") },
  });
  await visitor.drop(...fs.readdirSync(scratch("export")).map((name) => scratch(`export/${name}`)));
  await visitor.sees("#state", /onD1 D5 \(2 of/);
});

visit("what it cannot do is refused, and long work can be cancelled", async (visitor) => {
  native("replay", example("clock.ccb"), "--vcd", "pins.fst", "--until", "10ms");
  await visitor.drop(scratch("pins.fst"));
  await visitor.sees("#explanation", /FST is not in[^]*fst2vcd/);
  await visitor.drop(write("glass.gif", "GIF89a"));
  await visitor.sees("#trouble", /glass\.gif: `ccbsim map`/);
  await visitor.drop(write("phone.mp4", "film"));
  await visitor.sees("#trouble", /phone[^]*reads films[^]*native program/);

  fs.truncateSync(write("endless.bin", ""), 2 ** 40);
  await visitor.choose("#open-files-input", scratch("endless.bin"));
  await visitor.sees("#explanation", /endless\.bin[^]*--rate/);
  await visitor.type("#other-options", "--rate 24MHz");
  await visitor.page.waitForSelector("#cancel", { visible: true });
  await visitor.press("Cancel");
  await visitor.sees("#explanation", /cancelled/);
  await visitor.press("Tape deck");
  await visitor.sees("#choices", /LC75853/);
});

visit("every view passes axe, and fits a phone", async (visitor) => {
  const { page } = visitor;
  await visitor.press("Arduino timer");
  await visitor.sees("#serial", /Kitchen timer/);
  await visitor.press("Overview");
  await visitor.sees("#changes", /3:00/);
  await visitor.press("Pause");
  for (const [width, scheme] of [
    [1280, "light"],
    [360, "dark"],
  ] as const) {
    await page.setViewport({ width, height: 800 });
    // Firefox cannot be told to prefer a scheme while it runs.
    if (browserName === "chromium")
      await page.emulateMediaFeatures([{ name: "prefers-color-scheme", value: scheme }]);
    for (const [tab, selector, text] of [
      ["Overview", "#changes", /3:00/],
      ["Firmware", "#keys", /KD30/],
      ["Transfers", "#transfer-rows", /42H/],
      ["Waveforms", "#wave-span", /across/],
      ["Design", "#pieces", /D1/],
      ["Check", "#check", /glass/],
      ["Save", "#save", /PNG/],
    ] as const) {
      await visitor.press(tab);
      await visitor.sees(selector, text);
      assert.deepEqual(await seriousViolations(visitor), [], `${tab} at ${width}`);
      assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth), tab);
    }
  }
});

visit("--html shows the picture of the line that is chosen, and passes axe", async (visitor) => {
  native("replay", example("tape-deck.ccb"), "--html", "run.html");
  await visitor.page.goto(pathToFileURL(scratch("run.html")).href);
  const shown = () =>
    visitor.page.$$eval("svg[role=img]", (all) =>
      all
        .filter((svg) => svg.checkVisibility())
        .map((svg) => svg.querySelector("title")?.textContent),
    );
  assert.match((await shown()).join("|"), /^display "BAS 1"[^|]*$/);
  await visitor.page.focus(":checked");
  await visitor.page.keyboard.press("ArrowUp");
  await visitor.page.keyboard.press("ArrowUp");
  assert.match((await shown()).join("|"), /^display "BAS 0"[^|]*$/);
  assert.deepEqual(await seriousViolations(visitor), []);
});
