// The waveforms: which traces are shown, and zooming and panning over them.
import type { Probe, Transfer } from "../worker/protocol.js";
import { button, byId, clamp, coalesced, onClick, onRestyle, setOptions, setText } from "./dom.js";
import type { Run, View } from "./run.js";
import { drawSweep, GUTTER, lengthWords } from "./scope.js";
import type { Lane, Sweep } from "./scope.js";

const SHORTEST_SPAN = 1e-7;
/** Two or three frames of any part's scan. */
const SCAN_SPAN = 0.03;
/** A view of at least so many seconds turns its pages as the run plays. */
const FOLLOWED_SPAN = 0.25;
const MOST_PIN_LANES = 16;
const DRAG_PIXELS = 4;

const pinLane = (pin: string): Lane => ({ label: pin.replace("_", "/"), trace: { pin } });

export class Waves implements View {
  private run: Run | undefined;
  private readonly canvas = byId("waves", "canvas");
  private readonly adding = byId("add-pin", "select");
  private pinLanes: Lane[] = [];
  private from = 0;
  /** Zero until the view has been placed. */
  private span = 0;
  private sweep: Sweep | undefined;
  private readonly pointers = new Map<number, number>();
  private dragged = 0;

  constructor() {
    onRestyle(this.canvas, this.refresh);
    onClick("zoom-in", () => this.zoom(1 / 2));
    onClick("zoom-out", () => this.zoom(2));
    onClick("fit-transfer", () => this.place(0, 0));
    onClick("fit-scan", () => this.fitScan());
    onClick("fit-run", () => this.place(-Infinity, Infinity));
    this.adding.onchange = () => this.setLanes([...this.pinLanes, pinLane(this.adding.value)]);
    this.listenToCanvas();
  }

  attach(run: Run | undefined): void {
    const pins = run?.summary.results?.pins ?? [];
    const firsts = [/^COM1(_|$)/, /^S\d/].flatMap(
      (name) => pins.find((pin) => name.test(pin)) ?? [],
    );
    this.run = run;
    this.sweep = undefined;
    this.span = 0;
    this.setLanes(firsts.map(pinLane));
  }

  onTime(run: Run): void {
    const isOutside = run.time < this.from || run.time > this.from + this.span;
    if (isOutside && run.isPlaying && this.span >= FOLLOWED_SPAN) this.from = run.time;
    if (this.sweep?.from !== this.from || (run.isLive && !isOutside)) this.refresh();
    else if (this.canvas.clientWidth > 0) drawSweep(this.canvas, this.sweep, run.time);
  }

  onJump({ time }: Run, transfer?: Transfer): void {
    if (transfer) this.fit(transfer);
    else if (this.span > 0 && (time < this.from || time > this.from + this.span))
      this.place(time - this.span / 2, this.span);
  }

  /** A click on a segment shows its two pins, and the voltage across it. */
  onSegment({ segment, common }: Probe): void {
    if (!segment || !common) return;
    this.setLanes([
      pinLane(common),
      pinLane(segment),
      { label: "across", trace: { pin: common, less: segment } },
    ]);
    if (this.span < SCAN_SPAN / 4 || this.run?.isPlaying) this.fitScan();
  }

  private setLanes(lanes: Lane[]): void {
    const pins = this.run?.summary.results?.pins ?? [];
    this.pinLanes = lanes.slice(-MOST_PIN_LANES);
    const options = pins.map((pin): [string, string] => [pin, pinLane(pin).label]);
    setOptions(this.adding, [["", "Add a pin…"], ...options], "");
    byId("lanes", "span").replaceChildren(
      ...this.pinLanes.map((lane) => {
        const remove = () => this.setLanes(this.pinLanes.filter((other) => other !== lane));
        return Object.assign(button("chip removable", remove, lane.label), {
          ariaLabel: `Remove ${lane.label}`,
        });
      }),
    );
    this.refresh();
  }

  private fit({ start, end }: Transfer): void {
    this.place(start - (end - start) * 0.04, (end - start) * 1.08);
  }

  private place(from: number, span: number): void {
    const { start = 0, end = 0 } = this.run ?? {};
    this.span = span && clamp(span, SHORTEST_SPAN, Math.max(end - start, SHORTEST_SPAN));
    this.from = clamp(from, start, Math.max(end - this.span, start));
    this.refresh();
  }

  /** Where the cursor is, as a share of the width; or the middle, if it is out of sight. */
  private get cursorShare(): number {
    const share = ((this.run?.time ?? 0) - this.from) / this.span;
    return share >= 0 && share <= 1 ? share : 1 / 2;
  }

  private fitScan(): void {
    this.place((this.run?.time ?? 0) - SCAN_SPAN / 4, SCAN_SPAN);
  }

  /** The time that lies at `share` of the width stays there. */
  private zoom(factor: number, share = this.cursorShare): void {
    const span = Math.max(this.span * factor, SHORTEST_SPAN);
    this.place(this.from + (this.span - span) * share, span);
  }

  private pan(share: number): void {
    this.place(this.from + this.span * share, this.span);
  }

  private async fitLatest(run: Run): Promise<void> {
    const request = { first: 0, count: 0, changesOnly: true, time: run.time };
    const { ended } = await run.link.ask("transfers", request);
    const { rows } = await run.link.ask("transfers", { ...request, first: ended - 1, count: 1 });
    if (rows[0]) this.fit(rows[0]);
    else this.place(-Infinity, Infinity);
  }

  private readonly refresh = coalesced(async () => {
    const { run, canvas } = this;
    const columns = Math.round((canvas.clientWidth - GUTTER) * devicePixelRatio);
    if (!run?.summary.results || columns <= 0) return;
    if (this.span === 0) await this.fitLatest(run);
    const wires = run.summary.wires.flatMap(({ name, channel }, wire) =>
      channel === undefined ? [] : [{ label: name, trace: { wire } }],
    );
    const lanes = [...wires, ...this.pinLanes];
    const [from, to] = [this.from, this.from + this.span];
    const scope = await run.link.ask("scope", {
      from,
      to,
      columns,
      traces: lanes.map(({ trace }) => trace),
    });
    this.sweep = { from, to, lanes, scope };
    drawSweep(canvas, this.sweep, run.time);
    setText(byId("wave-span", "span"), `${lengthWords(to - from)} across`);
    setText(
      byId("wave-fields", "p"),
      scope.fields
        .slice(0, 60)
        .map(({ name }) => name)
        .join(", "),
    );
  });

  private listenToCanvas(): void {
    const { canvas, pointers } = this;
    const shareAt = (x: number) => (x - GUTTER) / (canvas.clientWidth - GUTTER);
    const onWheel = (event: WheelEvent) => {
      event.preventDefault();
      if (Math.abs(event.deltaX) > Math.abs(event.deltaY))
        this.pan(event.deltaX / canvas.clientWidth);
      else this.zoom(2 ** clamp(event.deltaY / 200, -1, 1), shareAt(event.offsetX));
    };
    canvas.addEventListener("wheel", onWheel, { passive: false });
    canvas.onpointerdown = ({ pointerId, offsetX }) => {
      canvas.setPointerCapture(pointerId);
      pointers.set(pointerId, offsetX);
      this.dragged = 0;
    };
    canvas.onpointermove = ({ pointerId, offsetX }) => {
      const before = pointers.get(pointerId);
      const other = [...pointers].find(([id]) => id !== pointerId)?.[1];
      if (before === undefined) return;
      pointers.set(pointerId, offsetX);
      this.dragged += Math.abs(offsetX - before);
      if (other === undefined) this.pan(shareAt(before) - shareAt(offsetX));
      else
        this.zoom(
          clamp(Math.abs((before - other) / (offsetX - other || 1)), 0.5, 2),
          shareAt(other),
        );
    };
    canvas.onpointercancel = ({ pointerId }) => pointers.delete(pointerId);
    canvas.onpointerup = ({ pointerId, offsetX }) => {
      pointers.delete(pointerId);
      if (this.dragged < DRAG_PIXELS)
        this.run?.jump(this.from + this.span * Math.max(shareAt(offsetX), 0));
    };
    canvas.onkeydown = (event) => {
      const factor = { "+": 1 / 2, "=": 1 / 2, ArrowUp: 1 / 2, "-": 2, ArrowDown: 2 }[event.key];
      const share = { ArrowLeft: -1 / 4, ArrowRight: 1 / 4 }[event.key];
      if (event.ctrlKey || event.metaKey || !(factor ?? share)) return;
      event.preventDefault();
      if (factor) this.zoom(factor);
      if (share) this.pan(share);
    };
  }
}
