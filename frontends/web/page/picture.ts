// Lays the engine's washes and coats on a canvas of one size, as frontends/render does with cairo.
import type { Box, Color, Frame, Glass, Wash } from "../worker/protocol.js";
import { newSurface } from "./dom.js";
import { letteringMask } from "./masks.js";
import type { Artwork, Mask } from "./masks.js";

// As in sim/picture.
const LAYER = { bezel: 0, light: 1, glare: 2 };
const FINISH = { sharp: 0, blurred: 1, hatched: 2 };
const COAT_SIZE = 7;

/** Lettering is made finer than the screen, since it does not land on whole pixels. */
const FINENESS = 2;

type Surface = CanvasRenderingContext2D;
type Coat = [number, number, number, ...Color, number];

const css = (color: Color, alpha = 1) =>
  `rgba(${color.map((part) => Math.round(255 * part)).join()},${alpha})`;

export const contains = ([left, top, width, height]: Box, x: number, y: number) =>
  x >= left && x <= left + width && y >= top && y <= top + height;

export class Picture {
  readonly scale: number;
  private readonly paths: Path2D[];
  private readonly masks: (Mask | undefined)[];
  private readonly under: Surface;
  private readonly glare: Surface;
  /** Drawn small and stretched, which blurs it at little cost. */
  private readonly glow: Surface;
  private readonly hatching: HTMLCanvasElement;
  private paper = "";

  constructor(
    readonly glass: Glass,
    private readonly artwork: Artwork | undefined,
    private readonly surface: Surface,
  ) {
    const { width, height } = surface.canvas;
    this.scale = width / glass.bounds[2];
    this.paths = glass.shapes.map(({ path }) => new Path2D(path));
    this.masks = glass.shapes.map(
      (shape, i) => artwork?.masks.get(i) ?? letteringMask(shape, glass, FINENESS * this.scale),
    );
    this.under = newSurface(width, height);
    this.glare = newSurface(width, height);
    const shrink = Math.max(1.6 * glass.blur * this.scale, 1);
    this.glow = newSurface(width / shrink, height / shrink);
    this.glow.imageSmoothingQuality = "medium";
    this.hatching = this.hatchTile();
    this.layWashes(this.glare, LAYER.glare);
  }

  /** Has a surface of any size draw in the panel's units. */
  inPanelUnits(surface: Surface): void {
    const [x, y, width, height] = this.glass.bounds;
    const [across, down] = [surface.canvas.width / width, surface.canvas.height / height];
    surface.setTransform(across, 0, 0, down, -x * across, -y * down);
  }

  draw({ paper, coats }: Frame): void {
    const { surface, glow } = this;
    if (css(paper) !== this.paper) this.layPaper(paper);
    this.inPanelUnits(glow);
    glow.clearRect(...this.glass.bounds);
    this.layCoats(glow, coats, true);
    surface.resetTransform();
    surface.drawImage(this.under.canvas, 0, 0);
    surface.drawImage(glow.canvas, 0, 0, surface.canvas.width, surface.canvas.height);
    this.inPanelUnits(surface);
    this.layCoats(surface, coats, false);
    surface.resetTransform();
    surface.drawImage(this.glare.canvas, 0, 0);
    this.inPanelUnits(surface);
  }

  /** The surface must be in the panel's units, as draw() leaves it. */
  tint(shape: number, paint: string, alpha: number, surface = this.surface): void {
    const mask = this.masks[shape];
    const path = this.paths[shape];
    surface.globalAlpha = alpha;
    surface.fillStyle = paint;
    if (mask) surface.drawImage(mask.tinted(paint), ...mask.box);
    else if (path) surface.fill(path);
    surface.globalAlpha = 1;
  }

  boxOf(shape: number): Box {
    return this.artwork?.masks.get(shape)?.box ?? this.glass.shapes[shape]?.box ?? [0, 0, 0, 0];
  }

  /** The segment or key at a point, or -1. One whose outline is hit wins, and else the smallest. */
  pick(x: number, y: number): number {
    const scores = this.glass.shapes.map(({ isSegment, key }, i) => {
      const box = this.boxOf(i);
      if ((!isSegment && !key) || !contains(box, x, y)) return Infinity;
      const path = this.paths[i];
      this.glow.resetTransform();
      return path && this.glow.isPointInPath(path, x, y) ? 0 : box[2] * box[3];
    });
    const best = Math.min(...scores);
    return best === Infinity ? -1 : scores.indexOf(best);
  }

  private layCoats(surface: Surface, coats: Float32Array, areBlurred: boolean): void {
    for (let at = 0; at < coats.length; at += COAT_SIZE) {
      if ((coats[at + 1] === FINISH.blurred) !== areBlurred) continue;
      const coat = [...coats.subarray(at, at + COAT_SIZE)] as Coat;
      const [shape, finish, shift, red, green, blue, alpha] = coat;
      const offset = shift * this.glass.blur;
      if (offset) surface.translate(offset, offset);
      if (finish === FINISH.hatched) this.hatch(shape);
      else this.tint(shape, css([red, green, blue]), alpha, surface);
      if (offset) surface.translate(-offset, -offset);
    }
  }

  private hatch(shape: number): void {
    const { surface } = this;
    const { color, tint, lineAlpha, lineWidth } = this.glass.hatch;
    const pattern = surface.createPattern(this.hatching, "repeat");
    const path = this.paths[shape];
    if (this.masks[shape] || !pattern || !path) {
      this.tint(shape, css(color), tint + lineAlpha * lineWidth);
      return;
    }
    pattern.setTransform(new DOMMatrix().scale(1 / this.scale));
    surface.fillStyle = pattern;
    surface.fill(path);
  }

  private hatchTile(): HTMLCanvasElement {
    const { color, tint, lineAlpha, lineWidth, pitch } = this.glass.hatch;
    const size = Math.max(Math.round(this.surface.canvas.width * pitch), 4);
    const tile = newSurface(size, size);
    tile.fillStyle = css(color, tint);
    tile.fillRect(0, 0, size, size);
    tile.scale(size, size);
    tile.strokeStyle = css(color, lineAlpha);
    tile.lineWidth = lineWidth;
    tile.stroke(new Path2D("M1-1L-1 1M2-1L-1 2M3-1L-1 3"));
    return tile.canvas;
  }

  private layPaper(paper: Color): void {
    this.paper = css(paper);
    this.layWashes(this.under, LAYER.bezel);
    this.layWashes(this.under, LAYER.light, paper);
    if (this.artwork) this.under.drawImage(this.artwork.backdrop, ...this.glass.glass);
  }

  private layWashes(surface: Surface, layer: number, color?: Color): void {
    this.inPanelUnits(surface);
    for (const wash of this.glass.washes) if (wash.layer === layer) layWash(surface, wash, color);
  }
}

function layWash(surface: Surface, { path, isRadial, points, stops }: Wash, color?: Color): void {
  const [x, y, across, down] = points;
  const gradient = isRadial
    ? surface.createRadialGradient(0, 0, 0, 0, 0, 1)
    : surface.createLinearGradient(...points);
  for (const stop of stops) gradient.addColorStop(stop.place, css(color ?? stop.color, stop.alpha));
  const only = stops.length === 1 ? stops[0] : undefined;
  // A canvas's radial gradient is round, so the space is stretched under it.
  const stretch = new DOMMatrix(isRadial ? [across, 0, 0, down, x, y] : undefined);
  const outline = new Path2D();
  outline.addPath(new Path2D(path), stretch.inverse());
  surface.save();
  surface.setTransform(surface.getTransform().multiply(stretch));
  surface.fillStyle = only ? css(only.color, only.alpha) : gradient;
  surface.fill(outline);
  surface.restore();
}
