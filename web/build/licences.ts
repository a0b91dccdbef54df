// The notices that must go with what is compiled or bundled into a product.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

import type { Metafile } from "esbuild";

import { built, root, web } from "./places";

const debianPackages = [
  "libcli11-dev",
  "libfmt-dev",
  "nlohmann-json3-dev",
  "wasi-libc",
  "libc++-19-dev-wasm32",
];

function notice(name: string, file: string): string {
  if (!existsSync(file)) throw new Error(`the licence of ${name} is not at ${file}`);
  return `==== ${name} ====\n\n${readFileSync(file, "utf8").trim()}\n`;
}

export function licences(bundle?: Metafile): string {
  const inputs = Object.keys(bundle?.inputs ?? {});
  const folders = new Set(inputs.flatMap((input) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? []));
  const ofBundled = [...folders].sort().map((folder) => {
    const file = readdirSync(join(web, folder)).find((name) => /^licen[cs]e/i.test(name)) ?? "LICENSE";
    return notice(folder.replace(/^.*node_modules\//, ""), join(web, folder, file));
  });
  return [
    notice("pi-forall", join(root, "LICENSE")),
    notice("utf8proc", join(built, "utf8proc", "LICENSE.md")),
    ...debianPackages.map((name) => notice(name, `/usr/share/doc/${name}/copyright`)),
    ...ofBundled,
  ].join("\n");
}
