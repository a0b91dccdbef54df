// The files that the checker sees. It only reads them, by absolute POSIX paths.

export type FileKind = "file" | "folder" | "link" | "other";

export interface FileStatus {
  kind: FileKind;
  size: number;
  device: bigint;
  inode: bigint;
}

export interface OpenFile {
  status: FileStatus;
  /** Gives the number of bytes read, which is zero at the end. */
  read(into: Uint8Array): number;
  close(): void;
}

/** A failure is thrown as an error whose `code` is the name of an errno, as Node does. */
export interface Files {
  status(path: string, followsLinks: boolean): FileStatus;
  open(path: string): OpenFile;
  list(path: string): string[];
  readLink(path: string): string;
}

export function systemError(code: string): Error {
  return Object.assign(new Error(code), { code });
}

/** Bytes that wait to be read. */
export class ByteQueue {
  private readonly chunks: Uint8Array[] = [];

  get isEmpty(): boolean {
    return this.chunks.length === 0;
  }

  push(chunk: Uint8Array): void {
    if (chunk.length > 0) this.chunks.push(chunk);
  }

  read(into: Uint8Array): number {
    const chunk = this.chunks.shift();
    if (chunk === undefined) return 0;
    if (chunk.length > into.length) this.chunks.unshift(chunk.subarray(into.length));
    into.set(chunk.subarray(0, into.length));
    return Math.min(chunk.length, into.length);
  }
}

function normalised(path: string): string {
  const parts: string[] = [];
  for (const part of path.split("/")) {
    if (part === "..") parts.pop();
    else if (part !== "" && part !== ".") parts.push(part);
  }
  return parts.map((part) => `/${part}`).join("");
}

/** Texts by their paths. A folder exists if it has a file in it. */
export class FilesInMemory implements Files {
  private readonly contents: Map<string, Uint8Array>;

  constructor(texts: Record<string, string>) {
    const encoder = new TextEncoder();
    this.contents = new Map(Object.entries(texts).map(([path, text]) => [path, encoder.encode(text)]));
  }

  status(path: string): FileStatus {
    const bytes = this.contents.get(normalised(path));
    if (bytes === undefined && this.list(path).length === 0) throw systemError("ENOENT");
    const inode = BigInt([...this.contents.keys()].indexOf(normalised(path)) + 1);
    return { kind: bytes === undefined ? "folder" : "file", size: bytes?.length ?? 0, device: 1n, inode };
  }

  open(path: string): OpenFile {
    const unread = new ByteQueue();
    unread.push(this.contents.get(normalised(path)) ?? new Uint8Array());
    return { status: this.status(path), read: (into) => unread.read(into), close: () => undefined };
  }

  list(path: string): string[] {
    const prefix = `${normalised(path)}/`;
    const inside = [...this.contents.keys()].filter((file) => file.startsWith(prefix));
    return [...new Set(inside.map((file) => file.slice(prefix.length).replace(/\/.*/, "")))];
  }

  readLink(): string {
    throw systemError("EINVAL");
  }
}
