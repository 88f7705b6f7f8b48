// The row of tabs. Each button names its panel with aria-controls.
import { byId } from "./dom.js";

export type Tab = "overview" | "firmware" | "transfers" | "waveforms" | "design" | "check" | "save";

export class Tabs {
  current: Tab = "overview";
  private readonly buttons = [...byId("tabs", "div").querySelectorAll("button")];

  constructor(private readonly onChoice: () => void) {
    for (const button of this.buttons) {
      button.onclick = () => this.choose(nameOf(button));
      button.onkeydown = (event) => {
        const offered = this.buttons.filter(({ hidden }) => !hidden);
        const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
        const next = step
          ? offered.at((offered.indexOf(button) + step) % offered.length)
          : undefined;
        next?.focus();
        next?.click();
      };
    }
  }

  /** Goes to the tab that is preferred; or else stays, if it can. */
  offer(names: Tab[], preferred = this.current): void {
    for (const button of this.buttons) button.hidden = !names.includes(nameOf(button));
    byId("views", "section").hidden = names.length === 0;
    this.choose(names.includes(preferred) ? preferred : (names[0] ?? "overview"));
  }

  choose(name: Tab): void {
    this.current = name;
    for (const button of this.buttons) {
      const isChosen = nameOf(button) === name;
      button.ariaSelected = `${isChosen}`;
      button.tabIndex = isChosen ? 0 : -1;
      byId(nameOf(button), "div").hidden = !isChosen;
    }
    this.onChoice();
  }
}

const nameOf = (button: Element) => button.getAttribute("aria-controls") as Tab;
