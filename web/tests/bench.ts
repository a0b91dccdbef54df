// bench.ts NATIVE LARGE.pi SMALL.pi, as `./dev bench --web` runs it.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";

import { wasm } from "../build/places";
import { Checker } from "../host/checker";
import { ByteQueue } from "../host/files";
import { disk } from "../node/disk";
import { launch, openText, serveSite, waitForText } from "./browser";

const [native = "", large = "", small = ""] = process.argv.slice(2);

function median(times: number[]): number {
  return times.sort((a, b) => a - b)[times.length >> 1] ?? NaN;
}

function timed(work: () => void): number {
  const start = performance.now();
  work();
  return performance.now() - start;
}

function frame(message: object): Uint8Array {
  const body = JSON.stringify({ jsonrpc: "2.0", ...message });
  return Buffer.from(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
}

/** A warm check is by a language server that has checked the file before. A new instance has to get its memory. */
async function compareWithNative(): Promise<string> {
  const module = new WebAssembly.Module(readFileSync(wasm));
  const unread = new ByteQueue();
  let written = "";
  const output = { write: (bytes: Uint8Array) => (written += Buffer.from(bytes).toString()) };
  const instance = (...words: string[]) =>
    new Checker(module, {
      arguments: ["pi-forall", ...words],
      environment: {},
      files: disk,
      input: { read: (into) => unread.read(into), isReady: () => !unread.isEmpty },
      output,
      errors: output,
      stack: { bytes: 4 * 2 ** 20, trustedBytes: 64 * 1024 },
    });
  const server = instance("lsp").openServer();
  const textDocument = { uri: pathToFileURL(large).href, version: 0, text: readFileSync(large, "utf8") };
  unread.push(frame({ id: 0, method: "initialize", params: {} }));
  unread.push(frame({ method: "textDocument/didOpen", params: { textDocument } }));
  const checkWarm = () => {
    written = "";
    unread.push(frame({ method: "textDocument/didSave", params: {} }));
    server.catchUp();
    assert.match(written, /"diagnostics":\[\]/);
  };
  const checkAfresh = () => {
    assert.equal(instance("check", large).run(), 0);
  };
  for (let i = 0; i < 30; i++) checkWarm();
  await new Promise((resolve) => setTimeout(resolve, 3000)); // for the optimising compiler to finish

  // They take turns. Node is slow to start any process, which is no cost of the native checker's.
  const works = [
    checkWarm,
    checkAfresh,
    () => execFileSync(native, ["check", large]),
    () => execFileSync("true"),
  ];
  const rounds = Array.from({ length: 21 }, () => works.map(timed));
  const [warm = 0, afresh = 0, started = 0, starting = 0] = works.map((_, i) =>
    median(rounds.map((round) => round[i] ?? NaN)),
  );
  const natively = started - starting;
  const beside = (time: number) => `${time.toFixed(1)} ms, ratio ${(time / natively).toFixed(2)}`;
  return `library 400: a native process ${natively.toFixed(1)} ms
  WebAssembly, warm: ${beside(warm)}
  WebAssembly, in a new instance: ${beside(afresh)}`;
}

/** Runs in the page: the times from each input, or from the start, to the verdict after it. */
const stopwatch = `
  window.times = [];
  let start = 0;
  addEventListener("beforeinput", () => (start = performance.now()), true);
  new MutationObserver((changes) => {
    const isVerdict = ({ target }) => target.id === "verdict" && target.textContent !== "loading";
    if (changes.some(isVerdict)) times.push(performance.now() - start);
  }).observe(document, { childList: true, subtree: true });`;

async function timePlayground(): Promise<string> {
  const { address, close } = await serveSite();
  const browser = await launch();
  const loads: number[] = [];
  let changes: number[] = [];
  const text = readFileSync(small, "utf8");
  for (let round = 0; round < 5; round++) {
    const page = await browser.newPage(); // with an empty cache
    await page.addInitScript(stopwatch);
    await page.goto(address);
    await waitForText(page, "#verdict", "Accepted");
    loads.push(await page.evaluate<number>("times[0]"));
    if (round === 0) {
      await openText(page, "W.pi", `${text}last = True`);
      await page.locator(".cm-content").focus();
      await page.keyboard.press("Control+End");
      for (let edit = 0; edit < 40; edit++) {
        await page.keyboard.press(edit % 2 === 0 ? "." : "Backspace");
        await waitForText(page, "#verdict", edit % 2 === 0 ? "1 error" : "Accepted");
        await page.waitForTimeout(100);
      }
      changes = (await page.evaluate<number[]>("times")).slice(-40).filter((_, edit) => edit % 2 === 0);
    }
    await page.close();
  }
  await browser.close();
  close();
  return `playground: the first verdict ${median(loads).toFixed(0)} ms after loading begins
a change to ${text.split("\n").length} lines: its diagnostics after ${median(changes).toFixed(1)} ms, and at most ${Math.max(...changes).toFixed(1)}`;
}

console.log(await compareWithNative());
console.log(await timePlayground());
