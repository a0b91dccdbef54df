// One instance of pi-forall.wasm. Its exports are in app/wasm/exports.cpp.
import { Exit, Wasi, type Process } from "./wasi";

/** The sizes are those of the stack in the checker's memory, and not of the engine's own. */
export interface Stack {
  bytes: number;
  /** So much can be used before the engine's stack could be low. */
  trustedBytes: number;
}

interface Exports {
  memory: WebAssembly.Memory;
  _initialize(): void;
  run(): number;
  open_server(): number;
  catch_up(server: number): number;
  make_full_check(server: number): void;
}

/** An engine checks that a call's arguments fit on its stack before it pushes them. These take 96 KiB. */
const probe = new Array<number>(12_000).fill(0);
/** The stack in memory grows at least a fiftieth as fast as the engine's. */
const bytesAfterProbe = 1024;

function stackRoom(stack: Stack, used: number): number {
  if (used + bytesAfterProbe < stack.trustedBytes) return stack.trustedBytes - used;
  try {
    Reflect.apply(Function.prototype, undefined, probe);
    return bytesAfterProbe;
  } catch {
    return 0;
  }
}

export interface Host extends Process {
  stack: Stack;
  peakBytes?: () => number;
}

/** The language server, for a host that has no way to wait for input. */
export interface Server {
  /** Handles the input so far. Says whether a declaration is left that needs a full check. */
  catchUp(): boolean;
  makeFullCheck(): void;
}

export class Checker {
  private readonly exports: Exports;

  constructor(module: WebAssembly.Module, host: Host) {
    const memory = () => this.exports.memory.buffer;
    const instance = new WebAssembly.Instance(module, {
      wasi_snapshot_preview1: new Wasi(host, memory).imports(),
      rebound: { stack_room: (used: number) => stackRoom(host.stack, used) },
      pi_forall: {
        stack_bytes: () => host.stack.bytes,
        peak_bytes: host.peakBytes ?? (() => memory().byteLength),
        terminal_width: (descriptor: number) => (descriptor === 1 ? host.output : host.errors).columns ?? 0,
      },
    });
    this.exports = instance.exports as unknown as Exports;
    this.exports._initialize();
  }

  /** Runs the command line, and gives its exit status. */
  run(): number {
    try {
      return this.exports.run();
    } catch (error) {
      if (error instanceof Exit) return error.status;
      throw error;
    }
  }

  /** For a command line that starts with `pi-forall lsp`. */
  openServer(): Server {
    const server = this.exports.open_server();
    if (server === 0) throw new Error("the language server refuses its arguments");
    return {
      catchUp: () => this.exports.catch_up(server) !== 0,
      makeFullCheck: () => {
        this.exports.make_full_check(server);
      },
    };
  }
}

/** What to tell the user when the engine itself has ended the checker. */
export function describeCrash(error: unknown): string {
  const text = error instanceof Error ? error.message : String(error);
  if (/call stack|recursion/i.test(text)) return "a term is too deep for the stack";
  return /memory/i.test(text) ? "out of memory" : `the checker has stopped: ${text}`;
}
