// Installs the Node package without a network, and runs the native program's tests on it.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";

import { built, root } from "../build/places";
import { checkersPath, systemsPath } from "../node/disk";

const folder = mkdtempSync(join(tmpdir(), "pi-forall "));
after(() => {
  rmSync(folder, { recursive: true });
});
const archive = join(built, readdirSync(built).find((name) => name.endsWith(".tgz")) ?? "");
execFileSync("npm", ["install", "--offline", "--global", "--silent", "--prefix", folder, archive]);
const command = join(folder, "bin", "pi-forall");

function run(words: string[], input = ""): [number | null, string, string] {
  const { status, stdout, stderr } = spawnSync(command, words, { cwd: folder, input, encoding: "utf8" });
  return [status, stdout, stderr];
}

for (const script of [
  "golden/run.py",
  "lsp/actions_test.py",
  "lsp/diagnostics_test.py",
  "lsp/rename_test.py",
]) {
  void test(script, () => {
    const words = [
      "-B",
      join(root, "tests", script),
      ...(script.startsWith("golden") ? [command, "--without-repl"] : []),
    ];
    const done = spawnSync("python3", words, {
      env: { ...process.env, PI_FORALL: command },
      encoding: "utf8",
    });
    assert.equal(done.status, 0, done.stdout + done.stderr);
  });
}

void test("it reads standard input, links and folders, and has the native statuses", () => {
  mkdirSync(join(folder, "course"));
  writeFileSync(
    join(folder, "course", "Zähler.pi"),
    "module Zähler where\nimport Nat\nmany = mult 1000 1000\n",
  );
  symlinkSync("course", join(folder, "link"));
  const main = "module Main where\nimport Zähler\n";
  assert.deepEqual(run(["eval", "-I", "link", "-", "many"], main), [0, "1000000\n", ""]);
  assert.equal(run(["check", "-"], main)[0], 1);
  assert.deepEqual(run(["check", "course"]), [
    2,
    "",
    "pi-forall: error: cannot read course: is a directory\n",
  ]);
  assert.equal(run(["eval", "--max-steps", "9999", "course/Zähler.pi", "many"])[0], 3);
});

void test("a term may be as deep as it may natively", () => {
  const lets = "let y = True in ".repeat(50_000);
  assert.deepEqual(run(["eval", "-", "x"], `module Main where\nx = ${lets} y\n`), [0, "True\n", ""]);
});

void test("Windows' paths become those of an editor's URIs, and back", () => {
  assert.equal(checkersPath("C:\\Users\\a b\\A.pi", "win32"), "/c:/Users/a b/A.pi");
  assert.equal(checkersPath("week1\\A.pi", "win32"), "week1/A.pi");
  assert.equal(systemsPath("/c:/Users/a b/A.pi", "win32"), "c:/Users/a b/A.pi");
  assert.equal(systemsPath("/c:", "win32"), "c:/");
  assert.equal(checkersPath("a\\b", "linux"), "a\\b");
});
