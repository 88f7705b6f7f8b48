// The npm package's command. The engine runs in a thread, so that this one can answer Ctrl-C.
import { existsSync, readFileSync, rmSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { isMainThread, parentPort, Worker, workerData } from "node:worker_threads";
import { Engine } from "../runtime/engine.js";
import { BrokenPipe, NodeFiles, withSlashes } from "./files.js";

const TROUBLE = 2;
const BROKEN_PIPE = 141; // as a shell reports SIGPIPE

interface Job {
  words: string[];
  isOnWindows: boolean;
}

function work({ words, isOnWindows }: Job): number {
  const core = join(__dirname, "avr.wasm");
  const engine = new Engine(new WebAssembly.Module(readFileSync(join(__dirname, "engine.wasm"))), {
    files: new NodeFiles((names) => parentPort?.postMessage(names)),
    temporaryFolder: withSlashes(tmpdir()),
    loadCore: () => (existsSync(core) ? readFileSync(core) : undefined),
  });
  try {
    return engine.runCommand(words, isOnWindows);
  } catch (error) {
    if (error instanceof BrokenPipe) return BROKEN_PIPE;
    writeSync(2, `ccbsim: the engine has failed (${String(error)}); try the native program\n`);
    return TROUBLE;
  }
}

function supervise(job: Job): void {
  let unfinished: string[] = [];
  const cleanUp = () => unfinished.forEach((name) => rmSync(name, { force: true }));
  // The thread's own streams are left unconnected: to connect them would alter the descriptors.
  new Worker(__filename, { workerData: job, stdout: true, stderr: true, trackUnmanagedFds: false })
    .on("message", (names: string[]) => (unfinished = names))
    .on("exit", (status) => {
      cleanUp();
      process.exitCode = status;
    });
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) {
    process.once(signal, () => {
      cleanUp();
      process.kill(process.pid, signal === "SIGHUP" && job.isOnWindows ? "SIGTERM" : signal);
    });
  }
}

if (isMainThread) {
  supervise({ words: process.argv.slice(2), isOnWindows: process.platform === "win32" });
} else {
  process.exitCode = work(workerData as Job);
}
