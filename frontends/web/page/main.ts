// The page: opening files and examples, and handing the stage to the run or to the design.
import type { FileSet } from "../worker/protocol.js";
import { clearReports, offerCommands } from "./commands.js";
import { Designer } from "./design.js";
import { baseName, button, byId, coalesced, setOptions, setText } from "./dom.js";
import { onChosen, onDropped } from "./dropping.js";
import { Firmware } from "./firmware.js";
import { embedded, Link } from "./link.js";
import { offerChoices, partOptions } from "./overruling.js";
import { Overview } from "./overview.js";
import { Project } from "./project.js";
import { Run } from "./run.js";
import type { View } from "./run.js";
import { stage } from "./stage.js";
import { tellTrouble, whileBusy } from "./status.js";
import { Tabs } from "./tabs.js";
import type { Tab } from "./tabs.js";
import { Timeline } from "./timeline.js";
import { Transfers } from "./transfers.js";
import { Waves } from "./waves.js";

/** bundle/page.ts lists these. Each file is a data block with its name as its id. */
interface Example {
  title: string;
  capture: string;
  panel: string;
  options: string;
  files: string[];
}

let project = new Project(new Map(), { captures: [], panels: [], layouts: [] });
let runLink: Link | undefined;
let run: Run | undefined;
/** Whether the panel has been edited since the run was made. */
let isStale = false;
let designPart = "";

const designParts = byId("design-part", "select");
const views: View[] = [
  new Timeline(),
  new Overview(),
  new Transfers(),
  new Waves(),
  new Firmware(() => void openRun()),
];
const designer = new Designer((files) => {
  files.forEach((blob, path) => project.files.set(path, blob));
  isStale = true;
  clearReports();
});

const setStage = coalesced(async () => {
  const designs = project.panelInUse !== "" && (tabs.current === "design" || !run?.summary.results);
  if (isStale && project.capture && tabs.current !== "design") {
    await openRun(run?.time);
    return;
  }
  if (designs && !designer.isOpen)
    designPart =
      (await designer.open(project, designParts.value || (run?.summary.results?.part ?? ""))) ?? "";
  const player = designs ? designer.isOpen && designer : run?.summary.results && run;
  byId("transport", "div").hidden = designs;
  stage.canvas.classList.toggle("designing", designs);
  if (player !== stage.player) stage.give(player || undefined);
});
const tabs = new Tabs(setStage);

function offerTabs(preferred?: Tab): void {
  const { results, error } = run?.summary ?? {};
  const hasPanel = project.panelInUse !== "";
  const offered: Record<Tab, boolean> = {
    overview: run !== undefined,
    firmware: results?.isFirmware === true,
    transfers: run !== undefined && error === undefined,
    waveforms: results !== undefined,
    design: hasPanel,
    check: hasPanel,
    save: hasPanel || results !== undefined,
  };
  byId("run-downloads", "fieldset").disabled = !results;
  byId("panel-downloads", "fieldset").disabled = !hasPanel;
  byId("firmware-caveat", "p").hidden = !results?.isFirmware;
  tabs.offer(
    (Object.keys(offered) as Tab[]).filter((tab) => offered[tab]),
    preferred,
  );
}

function closeRun(): void {
  runLink?.close();
  run = runLink = undefined;
  isStale = false;
  stage.give(undefined);
  for (const view of views) view.attach(undefined);
}

/** Starts at `time`, paused; or else plays an example or firmware, and shows a capture's end. */
async function openRun(time?: number, preferred?: Tab): Promise<void> {
  const opening = project;
  closeRun();
  tellTrouble("");
  const link = (runLink = new Link(opening.files));
  const job = link.ask("open", { words: opening.runWords() });
  const summary = await whileBusy(link, `Reading ${baseName(opening.capture)}`, job).catch(
    (error: unknown) => {
      if (link === runLink) tabs.offer([]);
      throw error;
    },
  );
  const { names } = await link.ask("parts", {});
  const { results } = summary;
  if (opening.panelInUse !== (results?.panel ?? "")) designer.close();
  opening.panelInUse = results?.panel ?? "";
  run = new Run(link, summary, views);
  for (const view of views) view.attach(run);
  offerChoices(opening, summary, names, () => void openRun());
  setOptions(designParts, partOptions(names, "Automatic"), designParts.value);
  offerTabs(
    preferred === "overview" && results?.isFirmware ? "firmware" : results ? preferred : "overview",
  );

  const mayMove = opening.example !== "" && !matchMedia("(prefers-reduced-motion)").matches;
  if (run.isLive || (time === undefined && mayMove)) run.play(true);
  else run.seek(time ?? (summary.from > run.start ? summary.from : run.end), true);
}

async function openDesign(): Promise<void> {
  closeRun();
  const link = (runLink = new Link(new Map()));
  const { names } = await link.ask("parts", {});
  link.close();
  setOptions(designParts, partOptions(names, "The panel's own"), "");
  project.panelInUse = project.panel;
  offerTabs("design");
}

async function open(next: Project): Promise<void> {
  project = next;
  designer.close();
  designParts.value = "";
  clearReports();
  tellTrouble("");
  const names = [next.capture, next.panel].filter(Boolean).map(baseName);
  setText(byId("title", "h2"), names.join(" on "));
  for (const each of byId("examples", "span").children)
    each.ariaPressed = `${each.textContent === next.example}`;
  await (next.capture ? openRun(undefined, "overview") : openDesign());
}

/** A panel joins the user's capture, and a capture joins the panel that is being designed. */
async function take(files: FileSet): Promise<void> {
  const dropped = await Project.of(files);
  if (!dropped.capture && !dropped.panel && !dropped.layout)
    throw new Error(dropped.sorted.refusal ?? "There is nothing here that ccbsim reads.");
  const joins =
    !project.example && (!dropped.capture || !project.capture) && project.files.size > 0;
  const next = joins ? await Project.of(new Map([...project.files, ...files])) : dropped;
  if (joins) {
    next.capture = dropped.capture || project.capture;
    // An SVG that comes alone may be the artwork that the JSON was missing.
    next.panel = (run?.summary.error && project.panel) || dropped.panel || project.panel;
    Object.assign(next, {
      part: project.part,
      wires: project.wires,
      otherOptions: project.otherOptions,
    });
  }
  if (!next.capture && !next.panel)
    throw new Error("A layout needs a capture or a panel to go with it.");
  await open(next);
}

function openExample({ title, capture, panel, options, files }: Example): Promise<void> {
  const blobs = new Map(files.map((name) => [name, new Blob([embedded(name) ?? ""])]));
  const example = new Project(blobs, {
    capture,
    captures: [capture],
    panels: [panel],
    layouts: [],
  });
  return open(Object.assign(example, { example: title, otherOptions: options }));
}

const examples = JSON.parse(byId("example-list", "script").text) as Example[];
byId("examples", "span").append(
  ...examples.map((example) => button("chip", () => void openExample(example), example.title)),
);
designParts.onchange = () => {
  designer.close();
  stage.give(undefined);
  setStage();
};
onDropped(take);
onChosen("open-files", take);
onChosen("open-folder", take);
offerCommands(() => ({ project, run, part: run?.summary.results?.part ?? designPart }));
if (examples[0]) void openExample(examples[0]);
