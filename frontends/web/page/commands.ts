// `check` and the downloads, which are the command line's own commands on the project's files.
import { zipSync } from "fflate";
import type { Field, Outcome } from "../worker/protocol.js";
import { baseName, byId, fieldElements, make, onClick, onSubmit, setText } from "./dom.js";
import { Link } from "./link.js";
import { asPath, option, splitWords } from "./project.js";
import type { Project } from "./project.js";
import type { Run } from "./run.js";
import { stage } from "./stage.js";
import { tellTrouble, whileBusy } from "./status.js";

/** A name for an output that no dropped file has. */
const OUTPUT = ".output";
const DRAWING_WIDTH = 1280;

export interface Subject {
  project: Project;
  run: Run | undefined;
  /** Of the run, or else of the design. */
  part: string;
}

const valueOf = (id: string) => byId(id, "input").value.trim();

function command({ project }: Subject, doing: string, words: string[]): Promise<Outcome> {
  const link = new Link(project.files);
  tellTrouble("");
  return whileBusy(link, doing, link.command(words));
}

function panelWords({ project, part }: Subject): string[] {
  const chip = option("--chip", project.layout ? project.part : part);
  return [asPath(project.panelInUse), ...chip, ...option("--layout", project.layout)];
}

function download(name: string, blob: Blob | null | undefined): void {
  if (!blob) throw new Error(`${name} could not be made.`);
  const address = URL.createObjectURL(new Blob([blob], { type: "application/octet-stream" }));
  Object.assign(make("a"), { href: address, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(address), 60_000);
}

async function zipped(files: [string, Blob][]): Promise<Blob> {
  const entries = files.map(
    async ([path, blob]) => [path, new Uint8Array(await blob.arrayBuffer())] as const,
  );
  return new Blob([zipSync(Object.fromEntries(await Promise.all(entries)))]);
}

/** The command line sets a label in a column of its own, and wraps a long text beside it. */
function fieldsOf(block: string): Field[] {
  const items = block.trimEnd().split(/\n(?=\S)/);
  return items.map((item) => {
    const [, label = "", text = item] = /^(\S+) {2,}([^]*)/.exec(item) ?? [];
    return { label, text: text.replace(/\n +/g, " ") };
  });
}

function reportElement(block: string): HTMLElement {
  if (!/^\S+( +\S.*? {2,}){2}/.test(block))
    return make("dl", "", ...fieldElements(fieldsOf(block)));
  return Object.assign(make("pre", "table", block), { tabIndex: 0 });
}

async function check(subject: Subject): Promise<void> {
  const result = byId("check-result", "div");
  const options = [
    ...option("--load", valueOf("check-load")),
    ...splitWords(valueOf("check-options")),
  ];
  result.replaceChildren();
  const { output } = await command(subject, "Checking the glass", [
    "check",
    ...panelWords(subject),
    ...options,
  ]);
  const blocks = output.split("\n\n");
  const verdict = Math.max(
    blocks.findIndex((block) => block.startsWith("verdict")),
    0,
  );
  const chip = fieldsOf(blocks[0] ?? "").find(({ label }) => label === "chip");
  if (chip) result.append(make("p", "tools", `This is for the ${chip.text}.`));
  result.append(...[...blocks.slice(verdict), ...blocks.slice(0, verdict)].map(reportElement));
}

const stemOf = (path: string) => baseName(path).replace(/\..*/, "") || "ccbsim";

async function saveReplay(subject: Subject, flag: string, ending: string): Promise<void> {
  const { project, run } = subject;
  const until = run?.summary.results?.isFirmware ? option("--until", run.end.toFixed(6)) : [];
  const words = ["replay", ...project.runWords(), ...until, flag, OUTPUT];
  const { files } = await command(subject, "Writing the file", words);
  download(stemOf(project.capture) + ending, files.get(OUTPUT));
}

async function saveDriver(subject: Subject): Promise<void> {
  const name = valueOf("driver-name");
  const words = ["driver", ...panelWords(subject), `--name=${name}`, "-o", `${OUTPUT}/${name}`];
  const { files, output } = await command(subject, "Writing the driver", words);
  byId("driver-result", "dl").replaceChildren(...fieldElements(fieldsOf(output)));
  download(
    `${name}.zip`,
    await zipped([...files].map(([path, blob]) => [path.slice(OUTPUT.length + 1), blob])),
  );
}

/** A panel of two files goes as a ZIP, so that they keep their names and stay together. */
async function savePanel({ project, part }: Subject): Promise<void> {
  const link = new Link(project.files);
  try {
    const design = await link.ask("design", {
      panel: project.panelInUse,
      part,
      layout: project.layout,
    });
    if ("error" in design) throw new Error(design.error);
    const { paths } = await link.ask("save", {});
    const files = [...project.files].filter(([path]) =>
      paths.some((own) => own.replace(/^\.\//, "") === path),
    );
    if (paths.length === 1) download(baseName(project.panelInUse), files[0]?.[1]);
    else download(`${stemOf(project.panelInUse)}.zip`, await zipped(files));
    project.unsaved.delete(project.panelInUse);
  } finally {
    link.close();
  }
}

export function offerCommands(current: () => Subject): void {
  const pictureName = ({ project }: Subject) =>
    `${stemOf(project.capture || project.panelInUse)}-glass`;
  onSubmit("check-form", () => check(current()));
  onSubmit("driver-form", () => saveDriver(current()));
  onClick("save-dump", () => saveReplay(current(), "--vcd", "-pins.vcd"));
  onClick("save-page", () => saveReplay(current(), "--html", ".html"));
  onClick("save-panel", () => savePanel(current()));
  onClick("save-png", () =>
    stage.canvas.toBlob((blob) => download(`${pictureName(current())}.png`, blob)),
  );
  onClick("save-svg", async () => {
    const drawing = await stage.link?.ask("drawing", { width: DRAWING_WIDTH });
    download(`${pictureName(current())}.svg`, drawing && new Blob([drawing.svg]));
  });
}

export function clearReports(): void {
  for (const element of [byId("check-result", "div"), byId("driver-result", "dl")])
    setText(element, "");
}
