// The verdict, the diagnostics, what changed when, and the chip's state.
import type { Finding, Summary } from "../worker/protocol.js";
import { button, byId, fieldElements, make, seconds, setText } from "./dom.js";
import type { Run, View } from "./run.js";
import { withDropping } from "./status.js";

const sentence = (text: string) => `${text.charAt(0).toUpperCase()}${text.slice(1)}.`;

/** Its class, its heading, and what more there is to say. */
function verdictOf({
  error,
  doubt,
  remedy = "",
  results,
  findings,
}: Summary): [string, string, string] {
  if (error !== undefined)
    return [
      "warning",
      "This was not run",
      `${error}.\n${remedy && sentence(withDropping(remedy))}`,
    ];
  if (!results)
    return [
      "note",
      "The part is in doubt",
      `${sentence(doubt ?? "")}\n${remedy && sentence(remedy)}`,
    ];
  const isWarned = results.failure || findings.some(({ severity }) => severity === "warning");
  const dark = results.darkness && sentence(`nothing is visible: ${results.darkness}`);
  if (results.isRunning)
    return [
      isWarned ? "warning" : "note",
      `${results.outcome} so far`,
      `${dark} Some checks are made only when the firmware is stopped.`,
    ];
  const kind = isWarned ? "warning" : results.isClean ? "good" : "note";
  return [kind, results.outcome, results.failure || dark];
}

function findingElement(run: Run, { severity, code, time, count, message }: Finding): HTMLElement {
  const repeats = count > 1 ? `, ${count.toLocaleString("en")} times in all` : "";
  const heading = make("span", "heading", make("b", "", severity), make("code", "", code));
  heading.append(make("span", "dim", `at ${seconds(time)}${repeats}`));
  return make(
    "li",
    "",
    button(`finding ${severity}`, () => run.jump(time), heading, message),
  );
}

export class Overview implements View {
  private readonly changes = byId("changes", "ol");
  private shown = "";

  attach(run: Run | undefined): void {
    this.shown = "";
    if (run) this.onSummary(run);
  }

  onSummary(run: Run): void {
    const { choices, findings, results } = run.summary;
    const [kind, heading, more] = verdictOf(run.summary);
    byId("verdict", "div").className = kind;
    setText(byId("outcome", "h2"), heading);
    setText(byId("explanation", "p"), more.trim());
    byId("choices", "dl").replaceChildren(...fieldElements(choices));
    byId("results", "div").hidden = byId("chip-state", "section").hidden = !results;
    setText(
      byId("state-heading", "h2"),
      results?.isRunning ? "The chip now" : "The chip at the end",
    );
    byId("state", "dl").replaceChildren(...fieldElements(results?.state ?? []));

    // Firmware sends a summary twice a second, and the focus must not be lost each time.
    const lists = JSON.stringify([findings, results?.changeCount]);
    if (lists === this.shown) return;
    this.shown = lists;
    byId("findings", "ul").replaceChildren(...findings.map((each) => findingElement(run, each)));
    const changes = results?.changes ?? [];
    const rest = (results?.changeCount ?? 0) - changes.length;
    this.changes.replaceChildren(
      ...changes.map(({ time, text }) =>
        make(
          "li",
          "",
          button("change", () => run.jump(time), make("time", "", seconds(time)), text),
        ),
      ),
    );
    const words = changes.length === 0 ? "Nothing has changed." : "";
    setText(
      byId("more-changes", "p"),
      rest > 0 ? `Transfers has the other ${rest} changes.` : words,
    );
  }

  onTime({ summary: { results }, time }: Run): void {
    const changes = results?.changes ?? [];
    const last = changes.findLastIndex((change) => change.time <= time);
    const isPast = last === changes.length - 1 && results?.changeCount !== changes.length;
    const isCurrent = (i: number) => i === last && (!isPast || changes[i]?.time === time);
    [...this.changes.children].forEach((item, i) => item.classList.toggle("current", isCurrent(i)));
  }
}
