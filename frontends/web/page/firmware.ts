// Running firmware: its keys, its inputs and its serial port.
import type { Controls, Input } from "../worker/protocol.js";
import { button, byId, make, onClick, onSubmit, setText } from "./dom.js";
import type { Run, View } from "./run.js";

const SLOW_PACE = 0.9;

export class Firmware implements View {
  private run: Run | undefined;
  private readonly inputs = new Map<string, (input: Input) => void>();

  constructor(restart: () => void) {
    const line = byId("serial-line", "input");
    onClick("restart", restart);
    onClick("stop", () => this.run?.stopFirmware());
    onSubmit("serial-form", () => {
      void this.run?.link.ask("control", { serial: `${line.value}\n` });
      line.value = "";
    });
  }

  attach(run: Run | undefined): void {
    this.run = run;
    this.inputs.clear();
    byId("inputs", "div").replaceChildren();
    byId("keys", "div").replaceChildren();
  }

  onTime({ isLive, isPlaying, pace, speed }: Run): void {
    const slowly = pace < SLOW_PACE ? `, at ${Math.round(100 * pace * speed)}% of real time` : "";
    const state = isPlaying ? `Running${slowly}.` : "Paused.";
    setText(byId("firmware-state", "span"), isLive ? state : "Stopped. Overview has the verdict.");
    byId("stop", "button").disabled = byId("firmware-controls", "fieldset").disabled = !isLive;
  }

  onControls({ inputs, keyCount, serial }: Controls): void {
    const keys = byId("keys", "div");
    while (keys.children.length < keyCount) keys.append(this.keyButton(keys.children.length + 1));
    for (const input of inputs) {
      const name = `${input.isAnalog ? "A" : "D"}${input.index}`;
      const update = this.inputs.get(name) ?? this.addInput(input);
      this.inputs.set(name, update);
      update(input);
    }
    byId("key-section", "section").hidden = keyCount === 0;
    byId("input-section", "section").hidden = inputs.length === 0;
    byId("serial-section", "section").hidden = serial === undefined;
    const log = byId("serial", "pre");
    if (log.textContent === (serial ?? "")) return;
    log.textContent = serial ?? "";
    log.scrollTop = log.scrollHeight;
  }

  /** A pointer holds it down, and the keyboard gives it a short press. */
  private keyButton(key: number): HTMLElement {
    const [press, release] = [() => this.run?.pressKey(key), () => this.run?.releaseKey(key)];
    const element = button("", release, `KD${key}`);
    element.onpointerdown = press;
    element.onpointerleave = element.onpointercancel = element.onkeyup = release;
    element.onkeydown = (event) => {
      if (event.key === " " || event.key === "Enter") press();
    };
    return element;
  }

  /** Returns what brings it up to date. */
  private addInput(first: Input): (input: Input) => void {
    const control = make("input");
    const words = make("span");
    if (first.isAnalog) Object.assign(control, { type: "range", max: "1", step: "0.005" });
    else control.type = "checkbox";
    control.oninput = () => {
      const level = first.isAnalog ? control.valueAsNumber : Number(control.checked);
      void this.run?.link.ask("control", { input: { ...first, level } });
    };
    byId("inputs", "div").append(make("label", "inline", control, words));
    return ({ level, label }) => {
      setText(words, label);
      if (document.activeElement === control) return;
      control.value = `${level}`;
      control.checked = level > 0;
    };
  }
}
