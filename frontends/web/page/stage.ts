// The glass and the lines under it. A run or a design plays on it, whichever has it.
import type { Frame, Glass } from "../worker/protocol.js";
import { byId, contextOf, make, setText } from "./dom.js";
import type { Link } from "./link.js";
import { loadArtwork } from "./masks.js";
import type { Artwork } from "./masks.js";
import { Picture } from "./picture.js";

export const HIGHLIGHT = "#2f8fff";
const HINT = "Point at a segment for its bit and its pins.";

export interface Point {
  x: number;
  y: number;
}

/** Whoever has the stage. */
export interface Player {
  /** Asks for a frame, as when the probed shape has changed. */
  refresh(): void;
  press(at: Point, shape: number, event: MouseEvent | KeyboardEvent): void;
  drag?(to: Point): void;
  release(): void;
  decorate?(surface: CanvasRenderingContext2D, picture: Picture): void;
}

class Stage {
  readonly canvas = byId("glass", "canvas");
  player: Player | undefined;
  /** The shape that is pointed at, or -1. */
  probed = -1;
  private loaded: { link: Link; glass: Glass; artwork: Artwork | undefined } | undefined;
  private picture: Picture | undefined;
  private frame: Frame | undefined;
  private reading = "";

  constructor() {
    const { canvas } = this;
    new ResizeObserver(() => this.draw()).observe(canvas);
    canvas.onpointermove = (event) => {
      const at = this.pointOf(event);
      if (event.buttons) this.player?.drag?.(at);
      else this.probe(this.picture?.pick(at.x, at.y) ?? -1);
    };
    canvas.onpointerdown = (event) => {
      const at = this.pointOf(event);
      canvas.setPointerCapture(event.pointerId);
      this.probe(this.picture?.pick(at.x, at.y) ?? -1);
      this.player?.press(at, this.probed, event);
    };
    canvas.onpointerleave = (event) => event.pointerType === "mouse" && this.probe(-1);
    canvas.onpointerup = canvas.onpointercancel = () => this.player?.release();
    const enlarge = byId("enlarge", "button");
    enlarge.onclick = () => (enlarge.ariaPressed = `${canvas.classList.toggle("large")}`);
    canvas.onkeydown = (event) => this.onKey(event);
    canvas.onkeyup = (event) => event.key === "Enter" && this.player?.release();
  }

  give(player: Player | undefined): void {
    this.player = player;
    this.probed = -1;
    this.canvas.ariaBusy = "true";
    this.describe({ rows: [], settings: "" });
    byId("stage", "section").hidden = !player;
    player?.refresh();
  }

  /** The engine whose scene is on show. */
  get link(): Link | undefined {
    return this.loaded?.link;
  }

  keyOf(shape: number): number {
    return this.loaded?.glass.shapes[shape]?.key ?? 0;
  }

  /** Shows a frame. If the panel is new, it loads that instead, and has the player ask again. */
  async show(player: Player, link: Link, frame: Frame): Promise<void> {
    if (player !== this.player) return;
    if (this.loaded?.link === link && this.loaded.glass.edition === frame.edition) {
      this.frame = frame;
      this.draw();
      this.describe(frame);
      this.canvas.ariaBusy = "false";
      return;
    }
    const glass = await link.ask("glass", {});
    const artwork = glass.hasArtwork ? await loadArtwork(link, glass) : undefined;
    if (player !== this.player) return;
    this.loaded = { link, glass, artwork };
    this.picture = this.frame = undefined;
    this.canvas.style.setProperty("--aspect", `${glass.bounds[2] / glass.bounds[3]}`);
    player.refresh();
  }

  draw(): void {
    const { canvas, loaded, frame } = this;
    const width = Math.round(canvas.clientWidth * devicePixelRatio);
    if (!loaded || !frame || width === 0) return;
    if (!this.picture || canvas.width !== width) {
      canvas.width = width;
      canvas.height = Math.round((width * loaded.glass.bounds[3]) / loaded.glass.bounds[2]);
      this.picture = new Picture(loaded.glass, loaded.artwork, contextOf(canvas));
    }
    this.picture.draw(frame);
    if (frame.probe) this.picture.tint(this.probed, HIGHLIGHT, 0.7);
    this.player?.decorate?.(contextOf(canvas), this.picture);
    canvas.dispatchEvent(new Event("drawn"));
  }

  private describe({ rows, settings, probe }: Pick<Frame, "rows" | "settings" | "probe">): void {
    const line = byId("probe", "p");
    setText(line, probe?.text ?? HINT);
    line.classList.toggle("found", probe !== undefined);
    setText(byId("settings", "p"), settings);
    byId("settings", "p").title = settings;
    const reading = JSON.stringify(rows);
    if (reading === this.reading) return;
    this.reading = reading;
    const shown = rows.filter(({ text }) => text);
    byId("reading", "p").replaceChildren(
      ...shown.map(({ label, text }) => make("span", "", `${label} `, make("b", "", text), " ")),
    );
  }

  private pointOf({ offsetX, offsetY }: MouseEvent): Point {
    const [x, y, width] = this.loaded?.glass.bounds ?? [0, 0, 0];
    const scale = width / this.canvas.clientWidth;
    return { x: x + offsetX * scale, y: y + offsetY * scale };
  }

  private probe(shape: number): void {
    if (shape === this.probed) return;
    this.probed = shape;
    this.canvas.classList.toggle("pointing", shape >= 0);
    this.player?.refresh();
  }

  /** The arrows walk through the segments, and Enter is a click on one. */
  private onKey(event: KeyboardEvent): void {
    const shapes = this.loaded?.glass.shapes ?? [];
    const segments = shapes.flatMap(({ isSegment }, i) => (isSegment ? [i] : []));
    const step = { ArrowRight: 1, ArrowLeft: -1 }[event.key];
    if (step) {
      const place = Math.max(segments.indexOf(this.probed), step > 0 ? -1 : 0);
      this.probe(segments.at((place + step) % segments.length) ?? -1);
      event.preventDefault();
    } else if (event.key === "Enter" && this.picture && this.probed >= 0) {
      const [x, y, width, height] = this.picture.boxOf(this.probed);
      this.player?.press({ x: x + width / 2, y: y + height / 2 }, this.probed, event);
    }
  }
}

export const stage = new Stage();
