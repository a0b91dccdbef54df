// The standard streams of a checker that runs in a worker, and must never return to its event loop.
import { writeSync } from "node:fs";
import { receiveMessageOnPort, type MessagePort } from "node:worker_threads";

import { ByteQueue } from "../host/files";
import type { Input, Output } from "../host/wasi";

/** Leads from the worker to the main thread. */
export interface Link {
  port: MessagePort;
  /** The number of chunks of input that have been sent. Null, for the end, is one of them. */
  sent: Int32Array;
}

export type Request = { kind: "input" } | { kind: "show"; descriptor: 1 | 2; bytes: Uint8Array };

/** In the main thread. Standard input is left alone unless the checker asks for it. */
export function attend({ port, sent }: Link): void {
  const send = (chunk: Uint8Array | null) => {
    port.postMessage(chunk);
    Atomics.add(sent, 0, 1);
    Atomics.notify(sent, 0);
  };
  const end = () => {
    send(null);
  };
  port.on("message", (request: Request) => {
    if (request.kind === "input") process.stdin.on("data", send).on("end", end).on("error", end);
    else (request.descriptor === 1 ? process.stdout : process.stderr).write(request.bytes);
  });
}

export class StandardInput implements Input {
  private readonly unread = new ByteQueue();
  private received = 0;
  private hasAsked = false;
  private hasEnded = false;

  constructor(private readonly link: Link) {}

  isReady(): boolean {
    if (!this.hasAsked) this.link.port.postMessage({ kind: "input" } satisfies Request);
    this.hasAsked = true;
    for (; this.received !== Atomics.load(this.link.sent, 0); this.received++) {
      const chunk = receiveMessageOnPort(this.link.port)?.message as Uint8Array | null;
      if (chunk === null) this.hasEnded = true;
      else this.unread.push(chunk);
    }
    return this.hasEnded || !this.unread.isEmpty;
  }

  read(into: Uint8Array): number {
    while (!this.isReady()) Atomics.wait(this.link.sent, 0, this.received);
    return this.unread.read(into);
  }
}

function writeAll(descriptor: number, bytes: Uint8Array): void {
  for (let written = 0; written < bytes.length;) {
    try {
      written += writeSync(descriptor, bytes, written);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

/** A terminal is written by the main thread, which knows how to give Unicode to Windows. */
export function standardOutput({ port }: Link, descriptor: 1 | 2, columns: number | undefined): Output {
  const write = (bytes: Uint8Array) => {
    if (columns === undefined) writeAll(descriptor, bytes);
    else port.postMessage({ kind: "show", descriptor, bytes: bytes.slice() } satisfies Request);
  };
  return { write, columns };
}
