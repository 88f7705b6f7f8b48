// The list of transfers. Only the rows in sight exist, so its length does not matter.
import type { Transfer } from "../worker/protocol.js";
import { byId, clamp, coalesced, make, seconds, setText } from "./dom.js";
import type { Run, View } from "./run.js";

const ROW_HEIGHT = 28; // as in style.css
/** Browsers limit an element's height, so a longer list scrolls by more than a row to the row. */
const MOST_HEIGHT = 8_000_000;

export class Transfers implements View {
  private run: Run | undefined;
  private readonly list = byId("transfer-list", "div");
  private readonly changesOnly = byId("changes-only", "input");
  private total = 0;
  private first = 0;
  /** The last that has ended by the run's time, or -1. */
  private current = -1;
  private follows = true;
  private ownScroll = 0;

  constructor() {
    new ResizeObserver(this.refresh).observe(this.list);
    this.changesOnly.onchange = () => this.onJump();
    this.list.onkeydown = (event) => this.onKey(event);
    this.list.onscroll = () => {
      if (this.list.scrollTop === this.ownScroll) return;
      this.first = Math.round((this.list.scrollTop / this.scrollRange) * this.lastFirst);
      this.ownScroll = this.list.scrollTop;
      this.follows = false;
      this.refresh();
    };
  }

  attach(run: Run | undefined): void {
    this.run = run;
    this.first = 0;
    this.onJump();
  }

  onTime(): void {
    this.refresh();
  }

  onJump(): void {
    this.follows = true;
    this.refresh();
  }

  private get rowsInSight(): number {
    return Math.floor(this.list.clientHeight / ROW_HEIGHT);
  }

  private get lastFirst(): number {
    return Math.max(this.total - this.rowsInSight, 0);
  }

  private get scrollRange(): number {
    return Math.max(this.list.scrollHeight - this.list.clientHeight, 1);
  }

  private ask(run: Run, first: number, count: number) {
    const changesOnly = this.changesOnly.checked;
    return run.link.ask("transfers", { first, count, changesOnly, time: run.time });
  }

  private readonly refresh = coalesced(async () => {
    const { run, list, rowsInSight } = this;
    if (!run || run.summary.error !== undefined || rowsInSight === 0) return;
    const { total, ended } = await this.ask(run, 0, 0);
    this.total = total;
    this.current = ended - 1;
    const isInSight = this.current >= this.first && this.current < this.first + rowsInSight;
    if (this.follows && !isInSight) this.first = this.current - Math.floor(rowsInSight / 2);
    const first = (this.first = clamp(this.first, 0, this.lastFirst));
    const { rows } = await this.ask(run, first, rowsInSight);

    byId("transfer-room", "div").style.height = `${Math.min(total * ROW_HEIGHT, MOST_HEIGHT)}px`;
    byId("transfer-rows", "div").replaceChildren(
      ...rows.map((row, i) => this.row(run, row, first + i)),
    );
    const chosen = rows[this.current - first];
    list.setAttribute("aria-activedescendant", chosen ? "current-transfer" : "");
    setText(byId("transfer-count", "span"), `${total.toLocaleString("en")} in the list`);
    setText(byId("transfer-detail", "p"), chosen?.text ?? "");
    if (!this.follows) return;
    list.scrollTop = (first / (this.lastFirst || 1)) * this.scrollRange;
    this.ownScroll = list.scrollTop;
  });

  private row(run: Run, transfer: Transfer, index: number): HTMLElement {
    const cells = [seconds(transfer.end), transfer.address, `${transfer.bits}`, transfer.text];
    const row = make("div", transfer.isNews ? "transfer" : "transfer dim");
    row.append(...cells.map((text) => make("span", "", text)));
    row.role = "option";
    row.ariaSelected = `${index === this.current}`;
    row.ariaPosInSet = `${index + 1}`;
    row.ariaSetSize = `${this.total}`;
    if (index === this.current) row.id = "current-transfer";
    // A row may be replaced between a press and its release, and so never be clicked.
    row.onmousedown = () => run.jump(transfer.end, transfer);
    return row;
  }

  private onKey(event: KeyboardEvent): void {
    const { run, total, rowsInSight: page } = this;
    const steps = {
      ArrowUp: -1,
      ArrowDown: 1,
      PageUp: -page,
      PageDown: page,
      Home: -total,
      End: total,
    };
    const step = (steps as Record<string, number | undefined>)[event.key];
    if (!run || step === undefined) return;
    event.preventDefault();
    void this.ask(run, clamp(this.current + step, 0, total - 1), 1).then(({ rows: [transfer] }) => {
      if (transfer) run.jump(transfer.end, transfer);
    });
  }
}
