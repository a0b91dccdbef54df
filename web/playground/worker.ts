// Runs the language server for the page.
import { Checker, describeCrash, type Server } from "../host/checker";
import { ByteQueue, FilesInMemory } from "../host/files";
import type { Order, Report, Setup } from "./jobs";
import type { Program } from "./program";

const stack = { bytes: 4 * 2 ** 20, trustedBytes: 24 * 1024 };
const mostMebibytes = 512;

const input = new ByteQueue();
const decoder = new TextDecoder();
let written = "";
let server: Server | undefined;

function openServer({ module, files }: Setup, { dialect, safe }: Program): Server {
  const output = { write: (bytes: Uint8Array) => (written += decoder.decode(bytes, { stream: true })) };
  const checker = new Checker(module, {
    arguments: [
      "pi-forall",
      "lsp",
      `--max-memory=${mostMebibytes}`,
      "-I/examples",
      ...(safe ? ["--safe"] : []),
    ],
    environment: { PI_FORALL_STDLIB: "/stdlib", PI_FORALL_DIALECT: dialect },
    files: new FilesInMemory(files),
    input: { read: (into) => input.read(into), isReady: () => !input.isEmpty },
    output,
    errors: output,
    stack,
  });
  return checker.openServer();
}

function takeWritten(): string {
  const text = written;
  written = "";
  return text;
}

/** JSON has no raw line break, so a header cannot be mistaken for part of a message. */
function served(needsFullCheck: boolean): Report {
  const bodies = takeWritten().split(/Content-Length: \d+\r\n\r\n/);
  return {
    kind: "served",
    messages: bodies.slice(1).map((body) => JSON.parse(body) as unknown),
    needsFullCheck,
  };
}

function serve(messages: object[]): Report {
  for (const message of messages) {
    const body = new TextEncoder().encode(JSON.stringify({ jsonrpc: "2.0", ...message }));
    input.push(new TextEncoder().encode(`Content-Length: ${body.length}\r\n\r\n`));
    input.push(body);
  }
  return served(server?.catchUp() ?? false);
}

function obey(order: Order): Report | undefined {
  switch (order.kind) {
    case "start":
      server = openServer(order.setup, order.program);
      return undefined;
    case "serve":
      return serve(order.messages);
    case "full check":
      server?.makeFullCheck();
      return served(false);
  }
}

onmessage = (event: MessageEvent<Order>) => {
  try {
    const report = obey(event.data);
    if (report !== undefined) postMessage(report);
  } catch (error) {
    postMessage({ kind: "crashed", reason: describeCrash(error) } satisfies Report);
  }
};
