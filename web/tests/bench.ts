// bench.ts NATIVE LARGE.pi SMALL.pi, as `./dev bench --web` runs it.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";

import { wasm } from "../build/places";
import { Checker } from "../host/checker";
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

/** Each check has an instance of its own, as each native one has a process. They take turns. */
async function compareWithNative(): Promise<string> {
  const module = new WebAssembly.Module(readFileSync(wasm));
  const output = { write: (bytes: Uint8Array) => process.stderr.write(bytes.slice()) };
  const input = { read: () => 0, isReady: () => true };
  const stack = { bytes: 4 * 2 ** 20, trustedBytes: 64 * 1024 };
  const check = () => {
    const host = {
      arguments: ["pi-forall", "check", large],
      environment: {},
      files: disk,
      input,
      output,
      errors: output,
      stack,
    };
    if (new Checker(module, host).run() !== 0) throw new Error(`${large} is not accepted`);
  };
  for (let i = 0; i < 30; i++) check();
  await new Promise((resolve) => setTimeout(resolve, 3000)); // for the optimising compiler to finish
  const rounds = Array.from({ length: 21 }, () => [
    timed(check),
    timed(() => execFileSync(native, ["check", large])),
  ]);
  const [inWasm = 0, natively = 0] = [0, 1].map((i) => median(rounds.map((round) => round[i] ?? NaN)));
  const ratio = (inWasm / natively).toFixed(2);
  return `library 400: ${inWasm.toFixed(1)} ms in warm WebAssembly, ${natively.toFixed(1)} ms natively, ratio ${ratio}`;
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
