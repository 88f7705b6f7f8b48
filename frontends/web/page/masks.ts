// The shapes that are no plain outline, as masks: lettering, and a panel's artwork.
import type { Box, Glass, Shape } from "../worker/protocol.js";
import { newSurface } from "./dom.js";
import type { Link } from "./link.js";

/** The longer side of the artwork's pixels. */
const ARTWORK_SIZE = 1800;
const LAYOUT_FONT_SIZE = 100;

/** It keeps its coverage, and takes the colour that it was last given. */
export class Mask {
  private paint = "";

  constructor(
    private readonly surface: CanvasRenderingContext2D,
    readonly box: Box,
  ) {}

  tinted(paint: string): HTMLCanvasElement {
    const { canvas } = this.surface;
    if (paint !== this.paint) {
      this.surface.resetTransform();
      this.surface.globalCompositeOperation = "source-atop";
      this.surface.fillStyle = this.paint = paint;
      this.surface.fillRect(0, 0, canvas.width, canvas.height);
    }
    return canvas;
  }
}

/** Lettering is cut out of the shape's outline, if it has one. */
export function letteringMask(shape: Shape, glass: Glass, scale: number): Mask | undefined {
  if (!shape.lettering) return undefined;
  const { text, isBold } = shape.lettering;
  const [x, y, width, height] = shape.lettering.box;
  // Descenders and accents reach past the capitals, and the picture's edge cuts all off.
  const [left, top] = [shape.box[0] - 1 / scale, shape.box[1] - height / 2];
  const surface = newSurface(
    Math.min(shape.box[2], glass.bounds[2]) * scale + 2,
    Math.min(shape.box[3] + height, 2 * glass.bounds[3]) * scale,
  );
  surface.setTransform(scale, 0, 0, scale, -left * scale, -top * scale);
  if (shape.path) {
    surface.fill(new Path2D(shape.path));
    surface.globalCompositeOperation = "destination-out";
  }
  surface.font = `${isBold ? "bold " : ""}${LAYOUT_FONT_SIZE}px ${glass.font}`;
  const ink = surface.measureText(text);
  const inkWidth = Math.max(ink.actualBoundingBoxLeft + ink.actualBoundingBoxRight, 1);
  const tall = height / (glass.capitalHeight * LAYOUT_FONT_SIZE);
  const wide = isBold ? width / inkWidth : Math.min(width / inkWidth, tall);
  surface.transform(wide, 0, 0, tall, x + (width - inkWidth * wide) / 2, y + height);
  surface.fillText(text, ink.actualBoundingBoxLeft, 0);
  const { canvas } = surface;
  return new Mask(surface, [left, top, canvas.width / scale, canvas.height / scale]);
}

/** An SVG that is an image runs no script, and loads nothing. */
async function drawImage(surface: CanvasRenderingContext2D, svg: string): Promise<void> {
  const { width, height } = surface.canvas;
  const image = new Image();
  await new Promise((resolve, reject) => {
    image.onload = resolve;
    image.onerror = () =>
      reject(new Error("This browser cannot draw the SVG; save it as Plain SVG."));
    image.src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  });
  surface.clearRect(0, 0, width, height);
  surface.drawImage(image, 0, 0, width, height);
}

export interface Artwork {
  backdrop: HTMLCanvasElement;
  masks: Map<number, Mask>;
}

/** Draws whatever engine/artwork.c asks for, until that has found every mask. */
export async function loadArtwork(link: Link, glass: Glass): Promise<Artwork> {
  const scale = ARTWORK_SIZE / Math.max(glass.glass[2], glass.glass[3]);
  const surface = newSurface(glass.glass[2] * scale, glass.glass[3] * scale, true);
  const { width, height } = surface.canvas;
  let answer = await link.ask("artwork", { width, height });
  while ("svg" in answer) {
    await drawImage(surface, answer.svg);
    answer = await link.ask("artwork", { pixels: surface.getImageData(0, 0, width, height).data });
  }
  const masks = new Map<number, Mask>();
  for (const { shape, box, alpha } of answer.masks) {
    const own = newSurface(box[2], box[3]);
    const pixels = own.createImageData(box[2], box[3]);
    alpha.forEach((value, i) => (pixels.data[4 * i + 3] = value));
    own.putImageData(pixels, 0, 0);
    masks.set(shape, new Mask(own, box.map((length) => length / scale) as Box));
  }
  return { backdrop: surface.canvas, masks };
}
