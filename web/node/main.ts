// The `pi-forall` command. The checker runs in a worker, because only there can Node give it a large stack.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { isatty } from "node:tty";
import { isMainThread, MessageChannel, parentPort, Worker, workerData } from "node:worker_threads";

import { Checker, describeCrash } from "../host/checker";
import { checkersPath, disk } from "./disk";
import { attend, StandardInput, standardOutput, type Link } from "./streams";

interface Job {
  arguments: string[];
  link: Link;
  columns: (number | undefined)[];
}

const mebibyte = 2 ** 20;
/** Windows sets real memory aside for all of a stack. */
const engineStackMebibytes = process.platform === "win32" ? 192 : 960;
const limitReached = 3;

function environment(): Record<string, string> {
  const variables: Record<string, string> = {};
  for (const [name, value] of Object.entries(process.env)) {
    if (value !== undefined && /^(PI_FORALL_.*|TERM|NO_COLOR)$/.test(name)) variables[name] = value;
  }
  variables.PI_FORALL_STDLIB = checkersPath(variables.PI_FORALL_STDLIB || join(__dirname, "stdlib"));
  variables.PWD = checkersPath(process.cwd());
  return variables;
}

function runChecker({ arguments: words, link, columns }: Job): number {
  const stackBytes = (engineStackMebibytes / 2) * mebibyte;
  const checker = new Checker(new WebAssembly.Module(readFileSync(join(__dirname, "pi-forall.wasm"))), {
    // A backslash may also begin a lambda.
    arguments: ["pi-forall", ...words.map((word) => (existsSync(word) ? checkersPath(word) : word))],
    environment: environment(),
    files: disk,
    input: new StandardInput(link),
    output: standardOutput(link, 1, columns[0]),
    errors: standardOutput(link, 2, columns[1]),
    stack: { bytes: stackBytes, trustedBytes: stackBytes / 16 },
    peakBytes: () => process.resourceUsage().maxRSS * 1024,
  });
  return checker.run();
}

function start(): void {
  const { port1, port2 } = new MessageChannel();
  const sent = new Int32Array(new SharedArrayBuffer(4));
  const columns = [
    isatty(1) ? process.stdout.columns : undefined,
    isatty(2) ? process.stderr.columns : undefined,
  ];
  const worker = new Worker(__filename, {
    workerData: { arguments: process.argv.slice(2), link: { port: port2, sent }, columns } satisfies Job,
    transferList: [port2],
    resourceLimits: { stackSizeMb: engineStackMebibytes },
    stdout: true,
    stderr: true,
  });
  attend({ port: port1, sent });
  let status = limitReached;
  worker.on("message", (given: number) => (status = given));
  worker.on("error", (error) => process.stderr.write(`pi-forall: error: ${describeCrash(error)}\n`));
  // The port closes after its last message, so all output has been shown by then.
  const closed = new Promise((resolve) => port1.on("close", resolve));
  worker.on("exit", () => void closed.then(() => process.exit(status)));
}

if (isMainThread) start();
else parentPort?.postMessage(runChecker(workerData as Job));
