// The real files, under the POSIX paths that the checker knows.
import * as fs from "node:fs";

import { systemError, type Files, type FileStatus, type OpenFile } from "../host/files";

/** On Windows, `C:\a\b` is `/c:/a/b`, as it is in an editor's URIs. */
export function checkersPath(path: string, platform: string = process.platform): string {
  if (platform !== "win32") return path;
  return path.replaceAll("\\", "/").replace(/^[a-z]:/i, (drive) => `/${drive.toLowerCase()}`);
}

export function systemsPath(path: string, platform: string = process.platform): string {
  return platform === "win32" ? path.replace(/^\/([a-z]:)\/?/i, "$1/") : path;
}

function statusOf(stats: fs.BigIntStats): FileStatus {
  const kind = stats.isFile()
    ? "file"
    : stats.isDirectory()
      ? "folder"
      : stats.isSymbolicLink()
        ? "link"
        : "other";
  return { kind, size: Number(stats.size), device: stats.dev, inode: stats.ino };
}

function open(path: string): OpenFile {
  const status = disk.status(path, true);
  if (status.kind === "folder") {
    const read = () => {
      throw systemError("EISDIR");
    };
    return { status, read, close: () => undefined };
  }
  const descriptor = fs.openSync(systemsPath(path), "r");
  return {
    status,
    read: (into) => fs.readSync(descriptor, into, 0, into.length, null),
    close: () => {
      fs.closeSync(descriptor);
    },
  };
}

export const disk: Files = {
  status: (path, followsLinks) =>
    statusOf((followsLinks ? fs.statSync : fs.lstatSync)(systemsPath(path), { bigint: true })),
  open,
  list: (path) => fs.readdirSync(systemsPath(path)),
  readLink: (path) => checkersPath(fs.readlinkSync(systemsPath(path))),
};
