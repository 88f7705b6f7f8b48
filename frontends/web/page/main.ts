// The page: opening files and examples, and handing the stage to the run or to the design.
import type { FileSet, Verbs } from "../worker/protocol.js";
import { clearReports, offerCommands } from "./commands.js";
import { Designer } from "./design.js";
import { baseName, button, byId, coalesced, setOptions, setText } from "./dom.js";
import { onChosen, onDropped } from "./dropping.js";
import { Firmware } from "./firmware.js";
import { Cancelled, embedded, Link } from "./link.js";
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

/** These need no run, so they never wait for a capture to be read again. */
const PANEL_TABS: Tab[] = ["design", "check", "save"];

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
  project.unsaved.add(project.panelInUse);
  isStale = true;
  clearReports();
  setStage(); // the user may have left Design already
});

const setStage = coalesced(async () => {
  const isForPanel = PANEL_TABS.includes(tabs.current);
  if (isStale && project.capture && !isForPanel) {
    await openRun(run?.time);
    return;
  }
  const showsRun = !isForPanel || (tabs.current !== "design" && run?.summary.results && !isStale);
  const designs = project.panelInUse !== "" && !showsRun;
  if (designs && !designer.isOpen)
    designPart = (await designer.open(project, designParts.value)) ?? "";
  const player = designs ? designer.isOpen && designer : run?.summary.results && run;
  byId("picture-downloads", "fieldset").disabled = !player;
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

function tellPart(): void {
  const note = designParts.disabled
    ? "The run sets the part. Overrule it under Overview."
    : designParts.value &&
      'This choice is not saved in the panel. A JSON panel can name its "chip".';
  setText(byId("part-note", "p"), note);
}

/** A run that has a part leaves no choice. */
function offerParts(names: string[], ofRun?: string): void {
  setOptions(designParts, partOptions(names, "The panel's own"), ofRun ?? designParts.value);
  designParts.disabled = ofRun !== undefined;
  tellPart();
}

/** Stands for a run that was cancelled or broke, so that the user can start it again. */
function unfinished(reason: unknown): Verbs["open"][1] {
  if (reason instanceof Cancelled || !(reason instanceof Error)) throw reason;
  const error = reason.message.replace(/\.?\s*$/, "");
  return { error, choices: [], channels: [], wires: [], findings: [], from: 0 };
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
  setText(byId("title", "h2"), opening.title(opening.panel));
  const link = (runLink = new Link(opening.files));
  const { names } = await link.ask("parts", {});
  const job = link.ask("open", { words: opening.runWords() });
  const summary = await whileBusy(link, `Reading ${opening.title()}`, job).catch(unfinished);
  const { results } = summary;
  if (results) {
    const { panel = "", part } = results;
    if (panel !== opening.panelInUse || part !== designPart) designer.close();
    opening.panelInUse = panel;
    setText(byId("title", "h2"), opening.title(panel));
  }
  clearReports();
  run = new Run(link, summary, views);
  for (const view of views) view.attach(run);
  offerChoices(opening, summary, names, () => void openRun());
  offerParts(names, results?.part);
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
  offerParts(names);
  setText(byId("title", "h2"), project.title(project.panel));
  project.panelInUse = project.panel;
  offerTabs("design");
}

async function open(next: Project): Promise<void> {
  project = next;
  designer.close();
  designParts.value = "";
  clearReports();
  tellTrouble("");
  for (const each of byId("examples", "span").children)
    each.ariaPressed = `${each.textContent === next.example}`;
  await (next.capture ? openRun(undefined, "overview") : openDesign());
}

const mayDiscard = () =>
  project.unsaved.size === 0 ||
  confirm(`Discard your changes to ${[...project.unsaved].map(baseName).join(" and ")}?`);

/** A panel joins the user's capture, and a capture joins a panel that is alone or has been edited. */
async function take(files: FileSet): Promise<void> {
  const dropped = await Project.of(files);
  if (!dropped.capture && !dropped.panel && !dropped.layout)
    throw new Error(dropped.sorted.refusal ?? "There is nothing here that ccbsim reads.");
  const keepsEdits = project.unsaved.size > 0 && !dropped.panel;
  if (!keepsEdits && !mayDiscard()) return;
  const joins =
    !project.example && (!dropped.capture || !project.capture) && project.files.size > 0;
  const kept = [...project.files].filter(
    ([path]) => !dropped.capture || joins || !project.sorted.captures.includes(path),
  );
  const next = joins || keepsEdits ? await Project.of(new Map([...kept, ...files])) : dropped;
  if (joins) {
    next.capture = dropped.capture || project.capture;
    // An SVG that comes alone may be the artwork that the JSON was missing.
    const hasFailed = run ? run.summary.error !== undefined : !designer.isOpen;
    const isArtwork = hasFailed && /\.json$/i.test(project.panel) && /\.svg$/i.test(dropped.panel);
    next.panel = (!isArtwork && dropped.panel) || project.panel;
    Object.assign(next, {
      part: project.part,
      wires: project.wires,
      otherOptions: project.otherOptions,
    });
  }
  if (keepsEdits) {
    next.capture = dropped.capture || project.capture;
    next.panel = next.panelInUse = project.panelInUse;
    next.unsaved = project.unsaved;
  }
  if (!next.capture && !next.panel)
    throw new Error("A layout needs a capture or a panel to go with it.");
  await open(next);
}

async function openExample({ title, capture, panel, options, files }: Example): Promise<void> {
  if (!mayDiscard()) return;
  const blobs = new Map(files.map((name) => [name, new Blob([embedded(name) ?? ""])]));
  const example = new Project(blobs, {
    capture,
    captures: [capture],
    panels: [panel],
    layouts: [],
  });
  await open(Object.assign(example, { example: title, otherOptions: options }));
}

const examples = JSON.parse(byId("example-list", "script").text) as Example[];
byId("examples", "span").append(
  ...examples.map((example) => button("chip", () => void openExample(example), example.title)),
);
addEventListener("beforeunload", (event) => project.unsaved.size > 0 && event.preventDefault());
designParts.onchange = () => {
  tellPart();
  clearReports();
  designer.close();
  stage.give(undefined);
  setStage();
};
onDropped(take);
onChosen("open-files", take);
onChosen("open-folder", take);
offerCommands(() => ({ project, run, part: run?.summary.results?.part ?? designPart }));
if (examples[0]) void openExample(examples[0]);
