// Design mode: selecting shapes on the stage, and having the engine's editor change the panel.
import type { Design, Edit, FileSet } from "../worker/protocol.js";
import { byId, coalesced, make, onClick, onSubmit, setOptions, setText } from "./dom.js";
import { onChosen } from "./dropping.js";
import { Link } from "./link.js";
import type { Picture } from "./picture.js";
import type { Project } from "./project.js";
import { HIGHLIGHT, stage } from "./stage.js";
import type { Player, Point } from "./stage.js";
import { withDropping } from "./status.js";

/** Of the picture's width. */
const LEAST_DRAG = 0.01;
const LABEL_PIXELS = 10;

const valueOf = (id: string) => byId(id, "input").value;

export class Designer implements Player {
  private link: Link | undefined;
  private design: Design | undefined;
  private readonly edits: Edit[] = [];
  private dragging: { from: Point; to: Point; adds: boolean } | undefined;
  private leastDrag = 0;
  private readonly pieces = byId("pieces", "select");
  private readonly rows = byId("design-row", "select");
  private readonly numbers = byId("show-numbers", "input");

  /** It hands over the panel's files whenever they have changed. */
  constructor(private readonly onSaved: (files: FileSet) => void) {
    for (const action of ["all", "none", "unbind", "find", "undo", "redo"] as const)
      onClick(`design-${action}`, () => this.edit({ action }));
    for (const action of ["bind", "legend"] as const)
      onSubmit(`${action}-form`, () => this.edit({ action, text: valueOf(`${action}-text`) }));
    for (const action of ["rename", "type"] as const) {
      const row = () => this.rows.selectedIndex;
      onSubmit(`${action}-form`, () =>
        this.edit({ action, row: row(), text: valueOf(`${action}-text`) }),
      );
    }
    onChosen("design-table", async (files) => {
      await this.link?.ask("put", { files });
      for (const text of files.keys()) this.edit({ action: "table", text });
    });
    this.numbers.onchange = () => stage.draw();
    this.pieces.onchange = () => {
      const chosen = [...this.pieces.selectedOptions].map((option) => this.pieceOf(option));
      chosen.forEach((piece, i) => this.edit({ action: "choose", piece, adds: i > 0 }));
    };
  }

  get isOpen(): boolean {
    return this.link !== undefined;
  }

  close(): void {
    this.link?.close();
    this.link = this.design = undefined;
    this.edits.length = 0;
  }

  /** Returns the part, or nothing if the panel cannot be opened. */
  async open(project: Project, part: string): Promise<string | undefined> {
    this.close();
    const link = (this.link = new Link(project.files));
    const answer = await link.ask("design", {
      panel: project.panelInUse,
      part,
      layout: project.layout,
    });
    byId("design-tools", "fieldset").disabled = "error" in answer;
    this.say("error" in answer ? withDropping(answer.error) : "", true);
    if (!("error" in answer)) return answer.part;
    this.close();
    return undefined;
  }

  press(at: Point, _: number, event: MouseEvent | KeyboardEvent): void {
    this.dragging = { from: at, to: at, adds: event.shiftKey || event.ctrlKey || event.metaKey };
  }

  drag(to: Point): void {
    if (this.dragging) this.dragging.to = to;
    stage.draw();
  }

  release(): void {
    if (!this.dragging) return;
    const { from, to, adds } = this.dragging;
    const [width, height] = [Math.abs(to.x - from.x), Math.abs(to.y - from.y)];
    const corner = { x: Math.min(from.x, to.x), y: Math.min(from.y, to.y) };
    this.dragging = undefined;
    if (width + height < this.leastDrag) this.edit({ action: "pick", ...from, adds });
    else this.edit({ action: "box", ...corner, width, height, adds });
  }

  decorate(surface: CanvasRenderingContext2D, picture: Picture): void {
    const pixel = devicePixelRatio / picture.scale;
    this.leastDrag = LEAST_DRAG * picture.glass.bounds[2];
    surface.save();
    surface.strokeStyle = surface.fillStyle = HIGHLIGHT;
    surface.lineWidth = 2 * pixel;
    for (const { box, path } of this.design?.selection ?? []) {
      const [x, y, width, height] = box;
      if (path) surface.fill(new Path2D(path));
      surface.strokeRect(x - 3 * pixel, y - 3 * pixel, width + 6 * pixel, height + 6 * pixel);
    }
    if (this.dragging) {
      const { from, to } = this.dragging;
      surface.strokeRect(from.x, from.y, to.x - from.x, to.y - from.y);
    }
    if (this.numbers.checked) this.drawNumbers(surface, pixel);
    surface.restore();
  }

  private drawNumbers(surface: CanvasRenderingContext2D, pixel: number): void {
    surface.scale(pixel, pixel);
    Object.assign(surface, { textAlign: "center", textBaseline: "middle", lineJoin: "round" });
    Object.assign(surface, { strokeStyle: "#000", fillStyle: "#fff", lineWidth: 3 });
    surface.font = `600 ${LABEL_PIXELS}px system-ui, sans-serif`;
    for (const { name, x, y } of this.design?.pieces ?? []) {
      const label = [name.replace(/^D/, ""), x / pixel, y / pixel] as const;
      surface.strokeText(...label);
      surface.fillText(...label);
    }
  }

  private edit(edit: Edit): void {
    this.edits.push(edit);
    this.refresh();
  }

  readonly refresh = coalesced(async () => {
    const { link } = this;
    if (!link) return;
    const edit = this.edits.shift() ?? { action: "look" };
    const before = this.design;
    const answer = await link.ask("edit", { ...edit, probe: stage.probed });
    this.design = answer;
    if (!before || edit.action !== "look")
      this.describe(
        answer,
        answer.frame.rows.map(({ label }) => label),
      );
    if (!["look", "pick", "box", "choose", "all", "none", "type"].includes(edit.action))
      await this.save(link);
    if (edit.action !== "look") this.say(answer.message, answer.isAmiss);
    await stage.show(this, link, answer.frame);
    if (this.edits.length > 0) this.refresh();
  });

  private async save(link: Link): Promise<void> {
    const { error } = await link.ask("save", {});
    if (error !== undefined) throw new Error(error);
    const { files } = await link.ask("take", {});
    if (files.size > 0) this.onSaved(files);
  }

  private say(message: string, isAmiss: boolean): void {
    const line = byId("design-message", "p");
    setText(line, message);
    line.classList.toggle("amiss", isAmiss);
  }

  private pieceOf({ index }: HTMLOptionElement): number {
    return this.design?.pieces[index]?.piece ?? -1;
  }

  private describe(
    { pieces, selection, canUndo, canRedo, row, remarks }: Design,
    rows: string[],
  ): void {
    const names = pieces.map(
      ({ name, id }, i) => `${i + 1}: ${name || `not bound${id && ` (${id})`}`}`,
    );
    if (names.join() !== [...this.pieces.options].map(({ text }) => text).join())
      this.pieces.replaceChildren(...names.map((name) => new Option(name)));
    const chosen = new Set(selection.map(({ piece }) => piece));
    for (const option of this.pieces.options) option.selected = chosen.has(this.pieceOf(option));
    const count = `${chosen.size} shape${chosen.size === 1 ? "" : "s"}`;
    setText(byId("selected", "span"), chosen.size ? `${count} selected` : "Nothing is selected");
    const wanted = row >= 0 ? row : Math.max(this.rows.selectedIndex, 0);
    setOptions(
      this.rows,
      rows.map((name, i) => [`${i}`, name]),
      `${Math.min(wanted, rows.length - 1)}`,
    );
    byId("design-undo", "button").disabled = !canUndo;
    byId("design-redo", "button").disabled = !canRedo;
    byId("selection-tools", "fieldset").disabled = chosen.size === 0;
    byId("row-tools", "fieldset").disabled = rows.length === 0;
    byId("remarks", "ul").replaceChildren(...remarks.map((text) => make("li", "", text)));
  }
}
