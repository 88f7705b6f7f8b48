// An engine in a worker of its own. To cancel its work is to end the worker.
import type { FileSet, Outcome, Reply, Start, Verb, Verbs } from "../worker/protocol.js";
import { byId } from "./dom.js";

/** What a request throws once its engine has been closed. Nobody needs to be told of it. */
export class Cancelled extends Error {
  override message = "its engine has been closed";
}

/** The page carries its files as data blocks, in base 64. */
export function embedded(id: string): Uint8Array<ArrayBuffer> | undefined {
  const text = document.getElementById(id)?.textContent;
  if (!text) return undefined;
  const letters = atob(text);
  const bytes = new Uint8Array(letters.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = letters.charCodeAt(i);
  return bytes;
}

const engine = WebAssembly.compile(embedded("engine-module") ?? new Uint8Array());
const core = embedded("avr-module");
// From file://, a worker can be made only of a Blob.
const workerSource = new Blob([byId("worker-source", "script").text], { type: "text/javascript" });
const workerAddress = URL.createObjectURL(workerSource);

export class Link {
  onProgress: (fraction: number) => void = () => undefined;
  private readonly worker = new Worker(workerAddress);
  private readonly started: Promise<void>;
  private readonly waiting = new Map<number, PromiseWithResolvers<unknown>>();
  private lastId = 0;
  private isClosed = false;

  constructor(files: FileSet) {
    this.started = engine.then((module) => {
      this.worker.postMessage({ engine: module, core, files } satisfies Start);
    });
    this.worker.onmessage = ({ data }: MessageEvent<Reply>) => this.receive(data);
    this.worker.onerror = ({ message }) => this.close(new Error(message));
  }

  async ask<V extends Verb>(verb: V, request: Verbs[V][0]): Promise<Verbs[V][1]> {
    await this.started;
    if (this.isClosed) throw new Cancelled();
    const promise = Promise.withResolvers<unknown>();
    this.waiting.set(++this.lastId, promise);
    this.worker.postMessage({ id: this.lastId, verb, request });
    return (await promise.promise) as Verbs[V][1];
  }

  /** Runs the command line, which spends the engine. It throws the message of one that fails. */
  async command(words: string[]): Promise<Outcome> {
    const outcome = await this.ask("command", { words }).finally(() => this.close());
    if (outcome.status !== 0) throw new Error(outcome.messages.replace(/^ccbsim: |^ +/gm, ""));
    return outcome;
  }

  close(reason: Error = new Cancelled()): void {
    this.isClosed = true;
    this.worker.terminate();
    for (const { reject } of this.waiting.values()) reject(reason);
    this.waiting.clear();
  }

  private receive(reply: Reply): void {
    if ("progress" in reply) {
      this.onProgress(reply.progress);
    } else if ("failure" in reply) {
      this.close(new Error(`The engine has stopped: ${reply.failure}`));
    } else {
      this.waiting.get(reply.id)?.resolve(reply.answer);
      this.waiting.delete(reply.id);
    }
  }
}
