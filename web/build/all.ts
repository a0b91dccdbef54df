// Builds the playground, the Node package and the VS Code extension around pi-forall.wasm.
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { createVSIX } from "@vscode/vsce";
import * as esbuild from "esbuild";

import { content } from "./content";
import { licences } from "./licences";
import { built, root, site, wasm, web } from "./places";

const version =
  /project\(pi-forall VERSION (\S+)/.exec(readFileSync(join(root, "CMakeLists.txt"), "utf8"))?.[1] ?? "";

async function bundle(
  entry: string,
  outfile: string,
  options: esbuild.BuildOptions,
): Promise<esbuild.Metafile> {
  const shared = { absWorkingDir: web, entryPoints: [entry], outfile, bundle: true, minify: true };
  return (await esbuild.build({ ...shared, ...options, metafile: true })).metafile;
}

function freshFolder(folder: string, source: string, files: string[]): string {
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  for (const file of files) cpSync(join(web, source, file), join(folder, file));
  return folder;
}

function writeManifest(source: string, folder: string): void {
  const manifest = JSON.parse(readFileSync(join(web, source, "manifest.json"), "utf8")) as object;
  writeFileSync(join(folder, "package.json"), JSON.stringify({ ...manifest, version }, null, 2));
  cpSync(join(root, "LICENSE"), join(folder, "LICENSE"));
}

async function buildSite(): Promise<void> {
  freshFolder(site, "playground", ["index.html", "style.css"]);
  const builtIn: esbuild.Plugin = {
    name: "built-in-content",
    setup(build) {
      build.onResolve({ filter: /^built-in-content$/ }, ({ path }) => ({ path, namespace: "built-in" }));
      build.onLoad({ filter: /./, namespace: "built-in" }, () => ({
        contents: JSON.stringify(content()),
        loader: "json",
      }));
    },
  };
  const page = await bundle("playground/main.ts", join(site, "main.js"), {
    format: "esm",
    target: "es2022",
    plugins: [builtIn],
  });
  await bundle("playground/worker.ts", join(site, "worker.js"), { format: "esm", target: "es2022" });
  cpSync(wasm, join(site, "pi-forall.wasm"));
  writeFileSync(join(site, "licences.txt"), licences(page));
}

async function addCommand(folder: string): Promise<void> {
  const banner = { js: "#!/usr/bin/env node" };
  await bundle("node/main.ts", join(folder, "pi-forall.js"), {
    platform: "node",
    target: "node18",
    banner,
    minify: false,
  });
  cpSync(wasm, join(folder, "pi-forall.wasm"));
  cpSync(join(root, "stdlib"), join(folder, "stdlib"), { recursive: true });
}

async function buildPackage(): Promise<void> {
  const folder = freshFolder(join(built, "node"), "node", ["README.md"]);
  writeManifest("node", folder);
  await addCommand(folder);
  writeFileSync(join(folder, "licences.txt"), licences());
  execFileSync("npm", ["pack", "--silent", "--pack-destination", built], { cwd: folder });
}

async function buildExtension(): Promise<void> {
  const folder = freshFolder(join(built, "vscode"), "vscode", ["README.md", "grammar.json", "language.json"]);
  writeManifest("vscode", folder);
  await addCommand(join(folder, "server"));
  const options = { platform: "node" as const, target: "node18", external: ["vscode"] };
  writeFileSync(
    join(folder, "licences.txt"),
    licences(await bundle("vscode/extension.ts", join(folder, "extension.js"), options)),
  );
  writeFileSync(join(folder, ".vscodeignore"), "");
  const packagePath = join(built, `pi-forall-${version}.vsix`);
  await createVSIX({ cwd: folder, packagePath, dependencies: false, allowMissingRepository: true });
}

await buildSite();
await buildPackage();
await buildExtension();
