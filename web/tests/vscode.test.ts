// Tries the extension in code-server, a build of VS Code that a browser drives. It is fetched into build-web/.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { test } from "node:test";

import type { Page } from "playwright-core";

import { built, root } from "../build/places";
import { launch, waitForText } from "./browser";

function installCodeServer(): string {
  const folder = join(built, "code-server");
  const server = join(folder, "node_modules", "code-server");
  const vscode = join(server, "lib", "vscode");
  if (!existsSync(join(vscode, "node_modules.asar"))) {
    mkdirSync(folder, { recursive: true });
    // That version of argon2 comes compiled.
    const manifest = { dependencies: { "code-server": "4.100.3" }, overrides: { argon2: "0.44" } };
    writeFileSync(join(folder, "package.json"), JSON.stringify(manifest));
    for (const cwd of [folder, vscode])
      execFileSync("npm", ["install", "--ignore-scripts", "--omit=dev", "--silent"], { cwd });
    symlinkSync("node_modules", join(vscode, "node_modules.asar"));
  }
  return join(server, "out", "node", "entry.js");
}

const entry = installCodeServer();
const extension = join(built, readdirSync(built).find((name) => name.endsWith(".vsix")) ?? "");
const proof =
  "module Proof where\nimport Nat\n\n-- A comment\nzero : (n : Nat) -> plus n 0 = n\nzero = \\n. PRINTME";

/** Gives the command lines of the processes that were running at the end. */
async function inVsCode(path: string, use: (page: Page) => Promise<void>): Promise<string> {
  const home = mkdtempSync(join(tmpdir(), "pi-forall-"));
  writeFileSync(join(home, "Proof.pi"), proof);
  writeFileSync(join(home, ".profile"), `PATH=${JSON.stringify(path)}`); // VS Code asks a login shell
  const env = { HOME: home, PATH: path, EXTENSIONS_GALLERY: "{}" };
  execFileSync(process.execPath, [entry, "--install-extension", extension], { env, stdio: "pipe" });
  const flags = [
    "--auth=none",
    "--bind-addr=127.0.0.1:0",
    "--disable-telemetry",
    "--disable-update-check",
    "--disable-workspace-trust",
  ];
  const server = spawn(process.execPath, [entry, ...flags], { env, detached: true });
  const browser = await launch();
  try {
    const address = await new Promise<string>((resolve, reject) => {
      server.on("exit", reject).stdout.on("data", (text: Buffer) => {
        const [found] = /http:\/\/127\.0\.0\.1:\d+/.exec(text.toString()) ?? [];
        if (found !== undefined) resolve(found);
      });
    });
    const page = await browser.newPage({ viewport: { width: 1300, height: 700 } });
    const payload = JSON.stringify([
      ["openFile", address.replace("http", "vscode-remote") + join(home, "Proof.pi")],
    ]);
    await page.goto(`${address}/?${new URLSearchParams({ payload }).toString()}`);
    await use(page).finally(() => page.screenshot({ path: join(built, "screenshots", "vscode.png") }));
    return execFileSync("ps", ["-ww", "-o", "args", "--sid", String(server.pid)], { encoding: "utf8" });
  } finally {
    await browser.close();
    if (server.pid !== undefined) process.kill(-server.pid, "SIGKILL");
    rmSync(home, { recursive: true, force: true, maxRetries: 5 });
  }
}

async function splitAndSeeGoals(page: Page): Promise<void> {
  const panel = page.frameLocator("iframe.webview").frameLocator("#active-frame");
  await panel.getByText("goal: plus n 0 = n").waitFor({ timeout: 90_000 });
  await page.locator(".view-line", { hasText: "PRINTME" }).getByText("PRINTME").click();
  await page.keyboard.press("Control+.");
  await waitForText(page, ".action-widget .monaco-list-row.focused", "Split");
  await page.keyboard.press("Enter");
  for (const constructor of ["Zero", "Succ"]) {
    await page.locator(".view-line", { hasText: constructor }).getByText("PRINTME").click();
    await panel.getByText(`learned: n = ${constructor}`).waitFor();
  }
  await page.keyboard.press("Control+/");
  await waitForText(page, ".view-line", /--\s+Succ/);
}

void test("with no pi-forall on the path, it runs its WebAssembly", async () => {
  assert.match(await inVsCode(join(built, "nothing"), splitAndSeeGoals), /server\/pi-forall\.js lsp/);
});

const native = join(root, "build", "pi-forall");
void test(
  "it prefers a native pi-forall",
  { skip: !existsSync(native) && "run ./dev build first" },
  async () => {
    assert.ok((await inVsCode(dirname(native), splitAndSeeGoals)).includes(`${native} lsp`));
  },
);
