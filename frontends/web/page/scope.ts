// Draws what the engine's scope has captured.
import type { Scope, Trace } from "../worker/protocol.js";
import { fitCanvas, themeColor } from "./dom.js";

export const GUTTER = 66;
const AXIS_HEIGHT = 26;
const FIELD_HEIGHT = 22;
const GAP = 12;
const LEAST_TICK_GAP = 110;
const FONT = "12px system-ui, sans-serif";
const FIELD_COLORS = ["field-address", "field-display", "field-control", "field-other"];

export interface Lane {
  label: string;
  trace: Trace;
}

export interface Sweep {
  from: number;
  to: number;
  lanes: Lane[];
  scope: Scope;
}

type Surface = CanvasRenderingContext2D;

function styleOf(trace: Trace, volts: number) {
  if ("wire" in trace) return { height: 18, low: 0, high: 1, color: "trace-wire" };
  if (trace.less) return { height: 64, low: -volts, high: volts, color: "trace-across" };
  return { height: 38, low: 0, high: volts, color: "trace-pin" };
}

export function lengthWords(time: number): string {
  const units = ["s", "ms", "µs", "ns"];
  const power = Math.min(Math.max(Math.ceil(-Math.log10(time) / 3), 0), units.length - 1);
  return `${Number((time * 1000 ** power).toPrecision(3))} ${units[power] ?? ""}`;
}

function drawAxis(surface: Surface, { from, to }: Sweep, width: number, height: number): void {
  const least = ((to - from) * LEAST_TICK_GAP) / width;
  const power = Math.floor(Math.log10(least));
  const step = ([1, 2, 5].find((each) => each * 10 ** power >= least) ?? 10) * 10 ** power;
  for (let tick = Math.ceil(from / step); tick * step < to; tick++) {
    const x = Math.round(((tick * step - from) / (to - from)) * width);
    surface.fillStyle = themeColor("rule");
    surface.fillRect(x, 4, 1, height);
    surface.fillStyle = themeColor("dim");
    const label = `${(tick * step).toFixed(Math.max(-power, 0))} s`;
    if (x + 5 + surface.measureText(label).width < width) surface.fillText(label, x + 5, 11);
  }
}

function drawFields(surface: Surface, { from, to, scope }: Sweep, width: number): void {
  const colors = FIELD_COLORS.map(themeColor);
  const textColor = themeColor("text");
  surface.textAlign = "center";
  for (const field of scope.fields) {
    const left = Math.max(((field.from - from) / (to - from)) * width, -4);
    const room = Math.min(((field.to - from) / (to - from)) * width, width + 4) - left;
    surface.fillStyle = colors[field.kind] ?? textColor;
    surface.beginPath();
    surface.roundRect(left, AXIS_HEIGHT, Math.max(room - 1, 1), FIELD_HEIGHT, 3);
    surface.fill();
    if (room < 12 || surface.measureText(field.name).width > room - 3) continue;
    surface.fillStyle = textColor;
    surface.fillText(field.name, left + room / 2, AXIS_HEIGHT + FIELD_HEIGHT / 2 + 1);
  }
}

/** Each column is a bar from its lowest level to its highest, or a tint where it is undefined. */
function drawTrace(surface: Surface, columns: Float32Array, style: ReturnType<typeof styleOf>) {
  const { height, low, high } = style;
  const [line, under, unknown] = [new Path2D(), new Path2D(), new Path2D()];
  const y = (level = 0) => Math.round((height * (high - level)) / (high - low));
  const pixel = 1 / devicePixelRatio;
  for (let i = 0; 3 * i < columns.length; i++) {
    const [bottom, top] = [y(columns[3 * i]), y(columns[3 * i + 1])];
    if (Number.isNaN(top + bottom)) unknown.rect(i * pixel, 0, pixel, height);
    else line.rect(i * pixel, top - 1, bottom > top ? 1 : pixel, bottom - top + 2);
    if (!Number.isNaN(top)) under.rect(i * pixel, y(0), pixel, top - y(0));
  }
  surface.fillStyle = themeColor("undefined");
  surface.fill(unknown);
  surface.fillStyle = themeColor(style.color);
  surface.fill(line);
  surface.globalAlpha = 0.13;
  surface.fill(under);
  surface.globalAlpha = 1;
}

function drawLabels(surface: Surface, label: string, style: ReturnType<typeof styleOf>): void {
  const isAnalog = style.height > 30;
  surface.textAlign = "left";
  surface.fillStyle = themeColor(style.color);
  surface.fillText(label, -GUTTER, style.height / 2 - (isAnalog ? 7 : 0), GUTTER - 6);
  surface.fillStyle = themeColor("dim");
  if (isAnalog) surface.fillText(`${style.low}…${style.high} V`, -GUTTER, style.height / 2 + 8);
}

export function drawSweep(canvas: HTMLCanvasElement, sweep: Sweep, cursor: number): void {
  const { from, to, lanes, scope } = sweep;
  const styles = lanes.map(({ trace }) => styleOf(trace, scope.mostVolts));
  const tracesTop = AXIS_HEIGHT + FIELD_HEIGHT + GAP;
  const height = styles.reduce((sum, style) => sum + style.height + GAP, tracesTop);
  canvas.style.height = `${height}px`;
  const width = canvas.clientWidth - GUTTER;
  const count = scope.columns.length / 3 / lanes.length;
  const reached = (scope.reached - from) / (to - from);
  const surface = fitCanvas(canvas);
  surface.font = FONT;
  surface.textBaseline = "middle";
  surface.translate(GUTTER, 0);
  drawAxis(surface, sweep, width, height);
  drawFields(surface, sweep, width);
  surface.clearRect(-GUTTER, 0, GUTTER, height);

  surface.save();
  surface.translate(0, tracesTop);
  styles.forEach((style, i) => {
    const start = 3 * i * count;
    drawTrace(
      surface,
      scope.columns.subarray(start, start + 3 * Math.round(count * reached)),
      style,
    );
    drawLabels(surface, lanes[i]?.label ?? "", style);
    surface.translate(0, style.height + GAP);
  });
  surface.restore();

  if (scope.isTooDense) {
    surface.fillStyle = themeColor("sunk");
    surface.fillRect(width * reached, AXIS_HEIGHT, width, height);
    surface.fillStyle = themeColor("dim");
    surface.textAlign = "right";
    surface.fillText("There is too much here to draw. Zoom in.", width - GAP, tracesTop);
  }
  surface.fillStyle = themeColor("text");
  if (cursor >= from)
    surface.fillRect(((cursor - from) / (to - from)) * width - 1, AXIS_HEIGHT - 6, 1.5, height);
}
