// A run that is open: its clock, and the frames that it puts on the stage.
import type { Controls, Frame, Probe, Summary, Transfer } from "../worker/protocol.js";
import { clamp, coalesced } from "./dom.js";
import type { Link } from "./link.js";
import { stage } from "./stage.js";
import type { Player, Point } from "./stage.js";

/** Time that a slow machine or a hidden tab loses is not made up later. In seconds. */
const LONGEST_FRAME = 0.1;
/** A click may be shorter than a key scan, or than the firmware's debouncing. */
const SHORTEST_PRESS = 0.1;
const SUMMARY_MILLISECONDS = 500;

/** What the views of a run hear. Each may be left out. */
export interface View {
  /** There is a new run, or none. */
  attach(run: Run | undefined): void;
  onTime?(run: Run): void;
  onSummary?(run: Run): void;
  /** The user has asked for this moment, which may be a transfer's end. */
  onJump?(run: Run, transfer?: Transfer): void;
  onControls?(controls: Controls): void;
  onSegment?(probe: Probe): void;
}

export class Run implements Player {
  time: number;
  isPlaying = false;
  speed = 1;
  /** Of firmware: simulated time over real time, lately. */
  pace = 1;
  readonly start: number;
  end: number;
  /** Whether the glass is shown as it will be once it has caught up with its pins. */
  private isSettled = false;
  private lastTick = 0;
  private lastSummary = 0;
  private mustStop = false;
  private wantsSegment = false;
  private clickedKey = 0;
  private readonly held = new Map<number, { until: number; isLetGo: boolean }>();

  constructor(
    readonly link: Link,
    public summary: Summary,
    private readonly views: View[],
  ) {
    this.time = this.start = summary.results?.start ?? 0;
    this.end = summary.results?.end ?? 0;
  }

  /** Firmware that has not been stopped. */
  get isLive(): boolean {
    return this.summary.results?.isRunning === true;
  }

  play(isPlaying = !this.isPlaying): void {
    if (isPlaying && !this.isLive && this.time >= this.end) this.time = this.start;
    this.isPlaying = isPlaying;
    this.lastTick = performance.now();
    this.refresh();
  }

  seek(time: number, isSettled = false): void {
    this.time = clamp(time, this.start, this.end);
    this.isSettled = isSettled || this.time === this.end;
    this.refresh();
  }

  jump(time: number, transfer?: Transfer): void {
    this.isPlaying = false;
    this.seek(time, true);
    for (const view of this.views) view.onJump?.(this, transfer);
  }

  /** To the next or the last transfer that changed something. */
  async step(direction: number): Promise<void> {
    const request = { count: 0, first: 0, changesOnly: true, time: this.time };
    const { ended } = await this.link.ask("transfers", request);
    const near = await this.link.ask("transfers", { ...request, first: ended - 2, count: 3 });
    const beyond = near.rows.filter(({ end }) => Math.sign(end - this.time) === direction);
    const transfer = beyond.at(direction > 0 ? 0 : -1);
    this.jump(transfer?.end ?? (direction > 0 ? this.end : this.start), transfer);
  }

  stopFirmware(): void {
    this.mustStop = true;
    this.refresh();
  }

  pressKey(key: number): void {
    if (!this.isLive || this.held.has(key)) return;
    const press = { until: Infinity, isLetGo: false };
    this.held.set(key, press);
    // A frame that is already under way runs without the key, so it must not count.
    void this.link
      .ask("control", { key, isDown: true })
      .then(() => (press.until = this.end + SHORTEST_PRESS));
    this.time = this.end;
    this.play(true);
  }

  releaseKey(key: number): void {
    const press = this.held.get(key);
    if (press) press.isLetGo = true;
  }

  press(_: Point, shape: number): void {
    this.clickedKey = stage.keyOf(shape);
    if (this.clickedKey) this.pressKey(this.clickedKey);
    this.wantsSegment = !this.clickedKey;
    this.refresh();
  }

  release(): void {
    this.releaseKey(this.clickedKey);
  }

  readonly refresh = coalesced(async () => {
    if (!this.summary.results || stage.player !== this) return;
    const elapsed = Math.min((performance.now() - this.lastTick) / 1000, LONGEST_FRAME);
    const advances = this.isLive && (this.mustStop || (this.isPlaying && this.time >= this.end));
    this.lastTick = performance.now();
    const frame = await (advances ? this.advance(elapsed) : this.replay(elapsed));
    const isDue = !this.isPlaying || performance.now() - this.lastSummary > SUMMARY_MILLISECONDS;
    if (this.isLive && isDue && this.summary.results.end < this.end) await this.sumUp();
    await stage.show(this, this.link, frame);
    for (const view of this.views) view.onTime?.(this);
    if (this.wantsSegment && frame.probe)
      for (const view of this.views) view.onSegment?.(frame.probe);
    this.wantsSegment &&= frame.probe === undefined && stage.probed >= 0;
    if (!this.isPlaying) return;
    await new Promise(requestAnimationFrame);
    this.refresh();
  });

  private async sumUp(): Promise<void> {
    this.lastSummary = performance.now();
    this.summary = await this.link.ask("summary", {});
    for (const view of this.views) view.onSummary?.(this);
  }

  private replay(elapsed: number): Promise<Frame> {
    if (this.isPlaying) {
      this.time = Math.min(this.time + elapsed * this.speed, this.end);
      this.isPlaying = this.isLive || this.time < this.end;
      this.isSettled = !this.isPlaying;
    }
    return this.link.ask("show", { time: this.time, settled: this.isSettled, probe: stage.probed });
  }

  private async advance(elapsed: number): Promise<Frame> {
    const by = this.mustStop ? 0 : elapsed * this.speed;
    const frame = await this.link.ask("advance", { by, stop: this.mustStop, probe: stage.probed });
    if (by > 0) this.pace += ((frame.time - this.end) / by - this.pace) * elapsed;
    if (this.time >= this.end) this.time = frame.time;
    this.end = frame.time;
    this.isPlaying &&= frame.isRunning;
    for (const [key, { until, isLetGo }] of this.held) {
      if (isLetGo && this.end >= until && this.held.delete(key))
        void this.link.ask("control", { key, isDown: false });
    }
    for (const view of this.views) view.onControls?.(frame.controls);
    if (!frame.isRunning) await this.sumUp();
    return frame;
  }
}
