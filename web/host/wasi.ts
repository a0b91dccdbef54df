// The part of WASI preview 1 that the checker uses.
//
// Node's own implementation cannot ask whether input has arrived without waiting for it, and has no way to
// Windows' drives. A browser has none.
import { systemError, type FileKind, type Files, type FileStatus, type OpenFile } from "./files";

export interface Input {
  /** Waits for bytes, and gives how many. Zero is the end. */
  read(into: Uint8Array): number;
  /** Whether `read` would not wait. */
  isReady(): boolean;
}

export interface Output {
  /** Takes a view of the checker's memory, which is valid only during the call. */
  write(bytes: Uint8Array): void;
  /** Only a terminal has one. */
  columns?: number;
}

export interface Process {
  arguments: string[];
  environment: Record<string, string>;
  files: Files;
  input: Input;
  output: Output;
  errors: Output;
}

export class Exit extends Error {
  constructor(readonly status: number) {
    super(`exit ${status}`);
  }
}

// prettier-ignore
const errnos: Record<string, number> = {
  EACCES: 2, EBADF: 8, EFBIG: 22, EINVAL: 28, EIO: 29, EISDIR: 31, ELOOP: 32, EMFILE: 33, ENAMETOOLONG: 37,
  ENOENT: 44, ENOSPC: 51, ENOSYS: 52, ENOTDIR: 54, EPERM: 63, EPIPE: 64,
};
const otherError = 29;
const fileTypes: Record<FileKind, number> = { other: 0, folder: 3, file: 4, link: 7 };
const characterDevice = 2;
const rootDescriptor = 3;
const openAsFolder = 2;
const rightsToSeek = 0b100100n;

type Call = (...parameters: never[]) => void;

export class Wasi {
  private readonly opened = new Map<number, { path: string; file: OpenFile; entries?: string[] }>();
  private nextDescriptor = rootDescriptor + 1;

  constructor(
    private readonly process: Process,
    private readonly memory: () => ArrayBuffer,
  ) {}

  /** A function that is not here fails with ENOSYS. */
  imports(): WebAssembly.ModuleImports {
    const calls = { ...this.processCalls(), ...this.descriptorCalls(), ...this.pathCalls() };
    return new Proxy<WebAssembly.ModuleImports>({}, { get: (_, name: string) => withErrno(calls[name]) });
  }

  private get view(): DataView {
    return new DataView(this.memory());
  }

  private bytes(address: number, count: number): Uint8Array {
    return new Uint8Array(this.memory(), address, count);
  }

  private setSize(address: number, value: number): void {
    this.view.setUint32(address, value, true);
  }

  private processCalls(): Record<string, Call> {
    const encoded = (words: string[]) => words.map((word) => new TextEncoder().encode(`${word}\0`));
    const words = encoded(this.process.arguments);
    const variables = encoded(Object.entries(this.process.environment).map((entry) => entry.join("=")));
    const sizes = (list: Uint8Array[]) => (count: number, size: number) => {
      this.setSize(count, list.length);
      this.setSize(
        size,
        list.reduce((sum, word) => sum + word.length, 0),
      );
    };
    const copy = (list: Uint8Array[]) => (pointers: number, letters: number) => {
      list.forEach((word, i) => {
        this.setSize(pointers + 4 * i, letters);
        this.bytes(letters, word.length).set(word);
        letters += word.length;
      });
    };
    return {
      args_sizes_get: sizes(words),
      args_get: copy(words),
      environ_sizes_get: sizes(variables),
      environ_get: copy(variables),
      clock_time_get: (_clock: number, _precision: bigint, time: number) => {
        this.view.setBigUint64(time, BigInt(Math.round(performance.now() * 1e6)), true);
      },
      proc_exit: (status: number) => {
        throw new Exit(status);
      },
      // The checker polls for one thing: whether there is input now.
      poll_oneoff: (subscriptions: number, events: number, _count: number, found: number) => {
        const isReady = this.process.input.isReady();
        this.setSize(found, isReady ? 1 : 0);
        if (!isReady) return;
        this.bytes(events, 32).fill(0).set(this.bytes(subscriptions, 8));
        this.view.setUint8(events + 10, this.view.getUint8(subscriptions + 8));
      },
    };
  }

  private entry(descriptor: number): { path: string; file: OpenFile; entries?: string[] } {
    const entry = this.opened.get(descriptor);
    if (entry === undefined) throw systemError("EBADF");
    return entry;
  }

  private stream(descriptor: number): Output | undefined {
    return descriptor === 1 ? this.process.output : descriptor === 2 ? this.process.errors : undefined;
  }

  private buffers(vectors: number, count: number): Uint8Array[] {
    const field = (offset: number) => this.view.getUint32(vectors + offset, true);
    return Array.from({ length: count }, (_, i) => this.bytes(field(8 * i), field(8 * i + 4)));
  }

  private setStatus(address: number, status: FileStatus): void {
    this.bytes(address, 64).fill(0);
    this.view.setBigUint64(address, status.device, true);
    this.view.setBigUint64(address + 8, status.inode, true);
    this.view.setUint8(address + 16, fileTypes[status.kind]);
    this.view.setBigUint64(address + 32, BigInt(status.size), true);
  }

  private descriptorCalls(): Record<string, Call> {
    return {
      fd_prestat_get: (descriptor: number, into: number) => {
        if (descriptor !== rootDescriptor) throw systemError("EBADF");
        this.setSize(into, 0);
        this.setSize(into + 4, "/".length);
      },
      fd_prestat_dir_name: (_descriptor: number, into: number) => {
        this.view.setUint8(into, "/".charCodeAt(0));
      },
      fd_fdstat_get: (descriptor: number, into: number) => {
        const isTerminal = this.stream(descriptor)?.columns !== undefined;
        const kind = descriptor === rootDescriptor ? "folder" : this.opened.get(descriptor)?.file.status.kind;
        this.bytes(into, 24).fill(0);
        this.view.setUint8(into, isTerminal ? characterDevice : fileTypes[kind ?? "other"]);
        this.view.setBigInt64(into + 8, ~rightsToSeek, true);
        this.view.setBigInt64(into + 16, -1n, true);
      },
      fd_filestat_get: (descriptor: number, into: number) => {
        const ofStream: FileStatus = { kind: "other", size: 0, device: 0n, inode: 0n };
        this.setStatus(into, descriptor < rootDescriptor ? ofStream : this.entry(descriptor).file.status);
      },
      fd_read: (descriptor: number, vectors: number, count: number, total: number) => {
        const source = descriptor === 0 ? this.process.input : this.entry(descriptor).file;
        const buffer = this.buffers(vectors, count).find((each) => each.length > 0);
        this.setSize(total, buffer === undefined ? 0 : source.read(buffer));
      },
      fd_write: (descriptor: number, vectors: number, count: number, total: number) => {
        const stream = this.stream(descriptor);
        if (stream === undefined) throw systemError("EBADF");
        const buffers = this.buffers(vectors, count);
        for (const buffer of buffers) stream.write(buffer);
        this.setSize(
          total,
          buffers.reduce((sum, buffer) => sum + buffer.length, 0),
        );
      },
      fd_readdir: (descriptor: number, into: number, room: number, first: bigint, used: number) => {
        const folder = this.entry(descriptor);
        folder.entries ??= this.process.files.list(folder.path);
        let size = 0;
        for (let i = Number(first); i < folder.entries.length && size < room; i++) {
          const record = folderRecord(folder.entries[i] ?? "", i + 1).subarray(0, room - size);
          this.bytes(into + size, record.length).set(record);
          size += record.length;
        }
        this.setSize(used, size);
      },
      fd_close: (descriptor: number) => {
        this.entry(descriptor).file.close();
        this.opened.delete(descriptor);
      },
    };
  }

  private pathCalls(): Record<string, Call> {
    const { files } = this.process;
    const pathAt = (address: number, length: number) =>
      `/${new TextDecoder().decode(this.bytes(address, length))}`;
    return {
      path_filestat_get: (_root: number, follows: number, name: number, length: number, into: number) => {
        this.setStatus(into, files.status(pathAt(name, length), follows !== 0));
      },
      path_open: (
        ...parameters: [number, number, number, number, number, bigint, bigint, number, number]
      ) => {
        const [, , name, length, flags, , , , into] = parameters;
        const path = pathAt(name, length);
        if (flags & openAsFolder && files.status(path, true).kind !== "folder") throw systemError("ENOTDIR");
        this.opened.set(this.nextDescriptor, { path, file: files.open(path) });
        this.setSize(into, this.nextDescriptor++);
      },
      path_readlink: (
        _root: number,
        name: number,
        length: number,
        into: number,
        room: number,
        used: number,
      ) => {
        const target = new TextEncoder().encode(files.readLink(pathAt(name, length))).subarray(0, room);
        this.bytes(into, room).set(target);
        this.setSize(used, target.length);
      },
    };
  }
}

function folderRecord(name: string, next: number): Uint8Array {
  const letters = new TextEncoder().encode(name);
  const record = new Uint8Array(24 + letters.length);
  const header = new DataView(record.buffer);
  header.setBigUint64(0, BigInt(next), true);
  header.setBigUint64(8, BigInt(next), true); // for an inode, without which the C library would ask for one
  header.setUint32(16, letters.length, true);
  record.set(letters, 24);
  return record;
}

function withErrno(call: Call | undefined): (...parameters: (number | bigint)[]) => number {
  return (...parameters) => {
    try {
      if (call === undefined) throw systemError("ENOSYS");
      // An address above 2 GiB arrives as a negative number.
      call(...(parameters.map((each) => (typeof each === "number" ? each >>> 0 : each)) as never[]));
      return 0;
    } catch (error) {
      if (!(error instanceof Error && "code" in error && typeof error.code === "string")) throw error;
      return errnos[error.code] ?? otherError;
    }
  };
}
