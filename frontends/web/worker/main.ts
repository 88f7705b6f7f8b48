// The page's worker: one instance of the engine, which answers requests in turn.
import { Engine } from "../runtime/engine.js";
import { MemoryFiles, TEMPORARY_FOLDER } from "./files.js";
import type { Message, Reply, Start } from "./protocol.js";

const PROGRESS_MILLISECONDS = 100;

type PageEngine = Engine<{ ask(verb: number, request: number): number }>;

const files = new MemoryFiles();
const reply = (message: Reply) => postMessage(message);

function start({ engine, core, files: given }: Start): PageEngine {
  let due = 0;
  const progress = (fraction: number) => {
    if (performance.now() < due) return;
    due = performance.now() + PROGRESS_MILLISECONDS;
    reply({ progress: fraction });
  };
  files.put(given);
  const host = { files, temporaryFolder: TEMPORARY_FOLDER, loadCore: () => core };
  return new Engine(engine, { ...host, calls: { progress } });
}

/** An array of numbers crosses as an address, and whoever gets it frees it. */
function ask({ exports, memory }: PageEngine, { verb, request }: Message): unknown {
  const pack = (_: string, value: unknown) => {
    if (!(value instanceof Uint8ClampedArray)) return value;
    const address = exports.malloc(value.length);
    memory.bytes(address).set(value);
    return address;
  };
  const unpack = (_: string, value: unknown) => {
    const { floatsAt, bytesAt, count = 0 } = Object(value) as Record<string, number | undefined>;
    const address = floatsAt ?? bytesAt;
    if (address === undefined) return value;
    const view =
      floatsAt === undefined ? memory.bytes(address, count) : memory.floats(address, count);
    const copy = view.slice();
    exports.free(address);
    return copy;
  };
  const words = [memory.newText(verb), memory.newText(JSON.stringify(request, pack))] as const;
  const answer = exports.ask(...words);
  const text = memory.text(answer);
  for (const address of [...words, answer]) exports.free(address);
  return JSON.parse(text, unpack);
}

function answer(engine: PageEngine, message: Message): unknown {
  switch (message.verb) {
    case "put":
      files.put(message.request.files);
      return {};
    case "take":
      return { files: files.written() };
    case "command":
      return {
        status: engine.runCommand(message.request.words),
        output: files.output.text(),
        messages: files.messages.text(),
        files: files.written(),
      };
    default:
      return ask(engine, message);
  }
}

onmessage = (first: MessageEvent<Start>) => {
  const engine = start(first.data);
  onmessage = ({ data }: MessageEvent<Message>) => {
    try {
      reply({ id: data.id, answer: answer(engine, data) });
    } catch (error) {
      reply({ id: data.id, failure: files.messages.text() || String(error) });
    }
  };
};
