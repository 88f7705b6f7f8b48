// The buttons that play a run, and the timeline with its transfers and warnings.
import {
  byId,
  coalesced,
  fitCanvas,
  onClick,
  onRestyle,
  seconds,
  setText,
  themeColor,
} from "./dom.js";
import type { Run, View } from "./run.js";

const SLIDER_STEPS = 1000;
const MARK = { transfer: 1, warned: 2 };

export class Timeline implements View {
  private run: Run | undefined;
  private readonly slider = byId("scrubber", "input");
  private readonly canvas = byId("marks", "canvas");
  private readonly speed = byId("speed", "select");
  private markedUntil = 0;

  constructor() {
    onClick("play", () => this.run?.play());
    onClick("back", () => this.run?.step(-1));
    onClick("forward", () => this.run?.step(1));
    onRestyle(this.canvas, this.drawMarks);
    this.speed.onchange = () => this.run && (this.run.speed = Number(this.speed.value));
    this.slider.max = `${SLIDER_STEPS}`;
    this.slider.oninput = () => {
      const { run } = this;
      if (!run) return;
      run.isPlaying = false;
      run.seek(run.start + ((run.end - run.start) * this.slider.valueAsNumber) / SLIDER_STEPS);
    };
    this.slider.onchange = () => this.run?.jump(this.run.time);
    addEventListener("keydown", (event) => this.onKey(event));
  }

  attach(run: Run | undefined): void {
    this.run = run;
    this.speed.value = "1";
    if (run) this.onTime(run);
    this.drawMarks();
  }

  onTime(run: Run): void {
    const share = (run.time - run.start) / (run.end - run.start || 1);
    const play = byId("play", "button");
    this.slider.valueAsNumber = share * SLIDER_STEPS;
    this.slider.ariaValueText = seconds(run.time, 3);
    play.classList.toggle("playing", run.isPlaying);
    play.ariaLabel = run.isPlaying ? "Pause" : "Play";
    setText(byId("now", "b"), seconds(run.time, run.isPlaying ? 3 : 6));
    const span = run.start === 0 ? "of" : `in ${seconds(run.start, 3)} to`;
    setText(byId("length", "span"), run.isLive ? "live" : `${span} ${seconds(run.end, 3)}`);
    if (run.end !== this.markedUntil) this.drawMarks();
  }

  private onKey(event: KeyboardEvent): void {
    const { target, key } = event;
    const isTyping = target instanceof Element && target.matches("select, input:not([type=range])");
    const takesSpace = target instanceof Element && target.matches("button, summary");
    if (isTyping || event.ctrlKey || event.metaKey || !this.canvas.checkVisibility()) return;
    if (key === " " && !takesSpace) this.run?.play();
    else if (key === "," || key === ".") void this.run?.step(key === "." ? 1 : -1);
    else return;
    event.preventDefault();
  }

  private readonly drawMarks = coalesced(async () => {
    const { run, canvas } = this;
    const { clientWidth: width, clientHeight: height } = canvas;
    if (!run?.summary.results || width === 0) return;
    this.markedUntil = run.end;
    const { marks } = await run.link.ask("marks", { to: run.end, columns: width });
    for (const { severity, time } of run.summary.findings) {
      const column = Math.floor(((time - run.start) / (run.end - run.start)) * width);
      if (severity === "warning") marks[Math.min(column, width - 1)] = MARK.warned;
    }
    const surface = fitCanvas(canvas);
    for (const [mark, color, share] of [
      [MARK.transfer, "accent", 0.45],
      [MARK.warned, "warning-mark", 0.9],
    ] as const) {
      surface.fillStyle = themeColor(color);
      const top = (height * (1 - share)) / 2;
      marks.forEach((each, x) => each === mark && surface.fillRect(x - 1, top, 2, height * share));
    }
  });
}
