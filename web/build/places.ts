import { fileURLToPath } from "node:url";
import { join } from "node:path";

export const root = fileURLToPath(new URL("../..", import.meta.url));
export const web = join(root, "web");
export const built = join(root, "build-web");
export const wasm = join(built, "wasm", "pi-forall.wasm");
export const site = join(built, "site");
