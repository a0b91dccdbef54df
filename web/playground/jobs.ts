// What the page and its workers say to each other.
import type { Program } from "./program";

export interface Setup {
  module: WebAssembly.Module;
  /** The standard library and the examples, by path. */
  files: Record<string, string>;
}

export type Order =
  | { kind: "start"; setup: Setup; program: Program }
  | { kind: "serve"; messages: object[] }
  | { kind: "full check" };

export type Report =
  { kind: "served"; messages: unknown[]; needsFullCheck: boolean } | { kind: "crashed"; reason: string };

export function uriOf(program: Program): string {
  return `file:///playground/${encodeURIComponent(program.name)}.pi`;
}

/** The messages that start a conversation about a program. The first has the id 0. */
export function opening(program: Program): object[] {
  const capabilities = { textDocument: { codeAction: { codeActionLiteralSupport: {} } } };
  const textDocument = { uri: uriOf(program), languageId: "pi-forall", version: 0, text: program.text };
  return [
    { id: 0, method: "initialize", params: { capabilities } },
    { method: "textDocument/didOpen", params: { textDocument } },
  ];
}

/** Starts the first worker while the page is still loading. */
export class Workers {
  private spare: Worker | undefined = Workers.start();

  private static start(): Worker {
    return new Worker(new URL("worker.js", import.meta.url));
  }

  take(): Worker {
    const taken = this.spare ?? Workers.start();
    this.spare = undefined;
    return taken;
  }
}

export interface Runtime {
  setup: Setup;
  workers: Workers;
}

/** A language server on a thread of its own. To end the thread is the only way to interrupt it. */
export class Thread {
  private readonly worker: Worker;

  constructor({ setup, workers }: Runtime, program: Program, onReport: (report: Report) => void) {
    this.worker = workers.take();
    this.worker.onmessage = (event: MessageEvent<Report>) => {
      onReport(event.data);
    };
    this.worker.onerror = () => {
      onReport({ kind: "crashed", reason: "the checker could not be started" });
    };
    this.order({ kind: "start", setup, program });
  }

  order(order: Order): void {
    this.worker.postMessage(order);
  }

  end(): void {
    this.worker.onmessage = this.worker.onerror = null;
    this.worker.terminate();
  }
}
