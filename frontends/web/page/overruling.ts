// The form that overrules the files, the part and the wires.
import type { Summary } from "../worker/protocol.js";
import { baseName, byId, make, onSubmit, setOptions, setText } from "./dom.js";
import type { Project } from "./project.js";

const pairs = (values: string[]) => values.map((value): [string, string] => [value, value]);

export function partOptions(parts: string[], usual: string): [string, string][] {
  return [["", usual], ...parts.map((name): [string, string] => [name, name.toUpperCase()])];
}

function choice(
  label: string,
  options: [string, string][],
  value: string,
  set: (value: string) => void,
) {
  const select = make("select");
  select.name = label;
  setOptions(select, options, value);
  select.onchange = () => set(select.value);
  return make("label", "", label, select);
}

/** A capture that is a folder is not among the files, and passes none over. */
function passedOver({ capture, sorted: { captures } }: Project): string {
  const [first, ...rest] = captures.filter((path) => path !== capture);
  if (!first || !captures.includes(capture)) return "";
  const others = baseName(first) + (rest.length > 0 ? ` and ${rest.length} more` : "");
  return `One capture is run at a time, so this passes over ${others}. Choose the capture under "Overrule the part or the wires".`;
}

export function offerChoices(
  project: Project,
  summary: Summary,
  parts: string[],
  rerun: () => void,
) {
  const { captures, panels } = project.sorted;
  const found = (what?: string) => (what ? `${what} (found)` : "Automatic");
  const part = project.part ? undefined : summary.results?.part.toUpperCase();
  const fields = [
    choice("Part", partOptions(parts, found(part)), project.part, (name) => (project.part = name)),
    ...summary.wires.map(({ name, isOptional, channel }) => {
      const given = project.wires.get(name) ?? "";
      const options = pairs([...(isOptional ? ["none"] : []), ...summary.channels]);
      const usual = found(given || !summary.results ? undefined : channel);
      return choice(name, [["", usual], ...options], given, (value) =>
        value ? project.wires.set(name, value) : project.wires.delete(name),
      );
    }),
  ];
  if (captures.length > 1) {
    const options = pairs([...new Set([project.capture, ...captures])]);
    fields.push(choice("Capture", options, project.capture, (path) => (project.capture = path)));
  }
  if (panels.length > 0) {
    const options: [string, string][] = [["", "None, or the script's"], ...pairs(panels)];
    fields.push(choice("Panel", options, project.panel, (path) => (project.panel = path)));
  }
  const other = byId("other-options", "input");
  setText(byId("passed-over", "p"), passedOver(project));
  other.value = project.otherOptions;
  byId("overruled", "div").replaceChildren(...fields);
  if (!summary.results) byId("overruling", "details").open = true;
  onSubmit("overrule", () => {
    project.otherOptions = other.value;
    rerun();
  });
}
