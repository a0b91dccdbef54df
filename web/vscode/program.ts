// Finding the native checker.
import { accessSync, constants, statSync } from "node:fs";
import { delimiter, isAbsolute, join } from "node:path";

function isExecutable(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

/** A relative folder of the path is passed over: it would let a workspace bring a program of its own. */
export function nativeProgram(): string | undefined {
  const name = process.platform === "win32" ? "pi-forall.exe" : "pi-forall";
  const folders = (process.env.PATH ?? "").split(delimiter).filter((folder) => isAbsolute(folder));
  return folders.map((folder) => join(folder, name)).find(isExecutable);
}
