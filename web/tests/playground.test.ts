import assert from "node:assert/strict";
import { randomBytes } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { deflateSync, gzipSync } from "node:zlib";

import type { BrowserContextOptions, Page } from "playwright-core";

import { content } from "../build/content";
import { built, site } from "../build/places";
import { launch, openText, serveSite, waitForText } from "./browser";

const browser = await launch();
const { address, close } = await serveSite();
after(async () => {
  await browser.close();
  close();
});

/** In a browser with nothing stored. No test may see an error of the page, or a request to another origin. */
function onPage(name: string, use: (page: Page) => Promise<void>, options: BrowserContextOptions = {}): void {
  void test(name, async () => {
    const context = await browser.newContext(options);
    const faults: string[] = [];
    context.on("weberror", (error) => faults.push(error.error().message));
    context.on("request", (request) => {
      if (!request.url().startsWith(address) && !request.url().startsWith("blob:"))
        faults.push(request.url());
    });
    const page = await context.newPage();
    await page.goto(address);
    await waitForText(page, "#verdict", "Accepted");
    await use(page).finally(() => context.close());
    assert.deepEqual(faults, []);
  });
}

const header = "module Main where\nimport Nat\n";
const proof = `module Proof where

import Nat

double : Nat -> Nat
double = \\n. case n of
  Zero -> Zero
  Succ m -> Succ (Succ (double m))

half : Nat -> Nat
half = \\n. case n of
  Succ (Succ m) -> Succ (half m)
  _ -> Zero

-- Halving undoes doubling, by induction on n.
half_double : (n : Nat) -> half (double n) = n
half_double = \\n. PRINTME
`;
const spin = `${header}spin : Nat -> Nat\nspin = \\n. spin n\n`;

async function typeAtEnd(page: Page, text: string): Promise<void> {
  await page.locator(".cm-content").focus();
  await page.keyboard.press("Control+End");
  await page.keyboard.insertText(text);
}

async function evaluate(page: Page, term: string, result: string | RegExp): Promise<void> {
  await page.fill("#expression", term);
  await page.keyboard.press("Enter");
  await waitForText(page, "#result", result);
}

function linkTo(json: string, version = 1): string {
  return `${address}#v${version}=${deflateSync(json).toString("base64url")}`;
}

void test("the site is at most a megabyte, gzipped", () => {
  const sizes = readdirSync(site).map((file) => gzipSync(readFileSync(join(site, file))).length);
  assert.ok(sizes.reduce((sum, size) => sum + size) <= 1_000_000, sizes.join(" + "));
});

onPage("every tutorial and example is accepted", async (page) => {
  for (const { name } of content().samples) {
    await page.selectOption("#menu", `#sample=${name}`);
    await page.locator("#menu option:checked[value$='=" + name + "']").waitFor({ state: "attached" });
    await typeAtEnd(page, "\nlast_one = (PRINTME : Type)");
    await waitForText(page, "#verdict", /^1 hole$/);
    await page.keyboard.press("Control+z");
    await waitForText(page, "#verdict", "Accepted");
  }
});

onPage("an error is shown as it is typed, and names have hover and completion", async (page) => {
  await openText(page, "Main.pi", header);
  await typeAtEnd(page, "x = (True : Nat)\n");
  await waitForText(page, "#problems", /line 3.*True/);
  await page.locator(".cm-lintRange-error").waitFor();
  await page.keyboard.type("y = mul");
  await waitForText(page, ".cm-tooltip-autocomplete li", /mult.*Nat -> Nat -> Nat/);
  await page.keyboard.press("Escape");
  await page.keyboard.type("t");
  await page.keyboard.press("Escape");
  await page.locator(".token-function", { hasText: "mult" }).hover();
  await waitForText(page, ".hover", "mult : Nat -> Nat -> Nat");
});

async function splitByKeyboard(page: Page): Promise<void> {
  await openText(page, "Proof.pi", proof);
  await waitForText(page, "#goal", "goal: half (double n) = n");
  await page.locator(".cm-content").focus();
  await waitForText(page, "#actions button", "Split n");
  await page.keyboard.press("Control+.");
  await page.keyboard.press("Enter");
  await waitForText(page, "#verdict", "2 holes");
  await waitForText(page, "#goal", "learned: n = Zero");
  await page.keyboard.press("ArrowDown");
  await waitForText(page, "#goal", "learned: n = Succ");
}

for (const [name, colorScheme, width, height] of [
  ["light", "light", 1180, 560],
  ["dark", "dark", 1180, 560],
  ["phone", "light", 375, 740],
] as const) {
  onPage(
    `a case is split by keyboard, and the goal follows the cursor: ${name}`,
    async (page) => {
      await splitByKeyboard(page);
      await evaluate(page, "half (double 21)", /^21 : Nat$/);
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), width);
      await page.screenshot({ path: join(built, "screenshots", `${name}.png`) });
    },
    { colorScheme, viewport: { width, height } },
  );
}

onPage("the dialect and the switch for safety change the verdict", async (page) => {
  await openText(page, "Main.pi", `${spin}leak = (\\[n]. n : [n : Nat] -> Nat)\n`);
  await evaluate(page, "leak [1]", /^1 : Nat$/);
  await evaluate(page, "(case True of { _ -> 1; _ -> 2 } : Nat)", /never taken.*\n1 : Nat$/s);
  await page.selectOption("#dialect", "tutorial");
  await waitForText(page, "#problems", "irrelevant");
  await page.selectOption("#dialect", "rebound");
  await waitForText(page, "#verdict", "Accepted");
  await page.check("#safe");
  await waitForText(page, "#problems", "spin");
  await evaluate(page, "spin", "error");
});

onPage("a recursion goes a million deep", async (page) => {
  const odd =
    "odd : Nat -> Bool\nodd = \\n. case n of { Zero -> False; Succ m -> if odd m then False else True }\n";
  const zero =
    "zero : (n : Nat) -> n = n\nzero = \\n. case n of { Zero -> Refl; Succ m -> subst Refl by zero m }\n";
  await openText(page, "Main.pi", `${header}${odd}${zero}test = (Refl : odd 1000001 = True)\n`);
  await evaluate(page, "mult 1000 1000", /^1000000 : Nat$/);
  await evaluate(page, "zero 1000000", /^Refl : /);
  await waitForText(page, "#verdict", "Accepted");
});

onPage("what runs out of stack or memory is a limit, and the page lives on", async (page) => {
  const depth = 20_000;
  const tooDeep = {
    Brackets: `x = ${"(".repeat(depth)}0${")".repeat(depth)}`,
    Lets: `x = ${"let y = 0 in ".repeat(depth)} y`,
    Stuck: `f : Nat -> Nat -> Nat\nf = \\k x. case k of { Zero -> x; Succ j -> plus (f j x) 1 }
g : Nat -> Nat -> Nat\ng = \\k x. case k of { Zero -> x; Succ j -> plus (g j x) 1 }
x = (\\y. Refl : (y : Nat) -> f ${depth} y = g ${depth} y)`,
    Endless: "up : Nat -> Nat\nup = \\n. case up n of { Zero -> 0; Succ m -> m }\nx = (Refl : up 0 = 0)",
  };
  for (const [name, text] of Object.entries(tooDeep)) {
    await openText(page, `${name}.pi`, `${header}${text}\n${name} = (PRINTME : Nat)\n`);
    await waitForText(page, "#problems", /--max-(memory|nesting)/);
    await waitForText(page, "#verdict", /1 error, 1 hole/);
    await openText(page, `After${name}.pi`, header);
    await waitForText(page, "#verdict", "Accepted");
  }
  const list =
    "import List\ndown : Nat -> List Nat\ndown = \\n. case n of { Zero -> Nil; Succ m -> Cons m (down m) }\n";
  await typeAtEnd(page, list);
  await evaluate(page, "down 100000", /--max-memory/);
  await evaluate(page, "down 100", /^Cons 99/);
});

onPage("an edit stops a loop, and questions are answered during it", async (page) => {
  await openText(page, "Main.pi", `${spin}x = (Refl : spin 0 = 1)\n`);
  await waitForText(page, "#verdict", "still checking");
  await page.locator(".token-function", { hasText: "spin" }).first().hover();
  await waitForText(page, ".hover", "spin : Nat -> Nat");
  await page.fill("#expression", "0");
  await page.keyboard.press("Enter");
  await page.locator(".cm-content").focus();
  await page.keyboard.press("Control+End");
  await page.keyboard.press("ArrowUp");
  const ended = Promise.all(
    page
      .workers()
      .slice(1)
      .map((worker) => new Promise((end) => worker.on("close", end))),
  );
  await page.keyboard.press("Control+/");
  await waitForText(page, "#verdict", "Accepted");
  await waitForText(page, "#result", "Stopped");
  await ended;
});

onPage("text survives a reload, and is saved and opened", async (page) => {
  await openText(page, "Mine.pi", Buffer.from("\ufeffmodule Mine where\r\nnaïve = True\r\n", "utf16le"));
  await typeAtEnd(page, "more = naïve");
  await page.check("#safe");
  await page.goto(address);
  await waitForText(page, ".cm-content", "more = naïve");
  assert.ok(await page.isChecked("#safe"));
  const [download] = await Promise.all([page.waitForEvent("download"), page.click("#save")]);
  assert.equal(download.suggestedFilename(), "Mine.pi");
  assert.equal(readFileSync(await download.path(), "utf8"), "module Mine where\nnaïve = True\nmore = naïve");
});

onPage("a link holds the program, and overwrites nothing", async (page) => {
  await openText(page, "Main.pi", `${header}theirs = 1\n`);
  await page.selectOption("#dialect", "implicit");
  await page.click("#share");
  const link = await page.inputValue("#link");
  await page.evaluate(() => {
    localStorage.clear();
    localStorage.setItem("pi-forall/program/later", '{"version":2}');
  });
  await page.goto(address);
  await openText(page, "Main.pi", `${header}mine = 2\n`);
  const mine = page.url();
  await page.goto(link);
  await waitForText(page, ".cm-content", "theirs = 1");
  assert.equal(await page.inputValue("#dialect"), "implicit");
  await typeAtEnd(page, "edited = 3");
  await page.waitForURL(/#mine=/);
  await page.reload();
  await waitForText(page, ".cm-content", /theirs = 1.*edited = 3/);
  await page.goto(mine);
  await waitForText(page, ".cm-content", /Natmine = 2$/);
  assert.equal(await page.evaluate(() => localStorage.getItem("pi-forall/program/later")), '{"version":2}');
});

onPage("two tabs on one program lose neither's edits", async (page) => {
  await openText(page, "Main.pi", header);
  const other = await page.context().newPage();
  await other.goto(page.url());
  await waitForText(other, ".cm-content", "module Main");
  await typeAtEnd(page, "one = 1");
  await other.waitForFunction(() => Object.values(localStorage).join().includes("one = 1"));
  await typeAtEnd(other, "two = 2");
  await other.waitForURL((url) => url.href !== page.url());
  await Promise.all([page.reload(), other.reload()]);
  await waitForText(page, ".cm-content", "one = 1");
  await waitForText(other, ".cm-content", "two = 2");
});

onPage("a bad link is refused, and a program is only text", async (page) => {
  const program = (text: string, name = "Main") =>
    JSON.stringify({ name, text, dialect: "rebound", safe: false });
  for (const [link, reason] of [
    [linkTo(program(" ".repeat(5_000_000))), "at most"],
    [linkTo(program(randomBytes(40_000).toString("hex"))), "at most"],
    [linkTo(program(header), 2), "another version"],
    [linkTo(program(header)).slice(0, -9), "damaged"],
    [linkTo("[1]"), "damaged"],
  ] as const) {
    await page.goto(`${address}#new`);
    await waitForText(page, ".cm-content", "module Main");
    await page.goto(link);
    await waitForText(page, "#notice", reason);
  }
  const markup = "<img src=x id=injected>";
  await page.goto(linkTo(program(`${header}-- ${markup}\nx = 1\ny = x\nz = ${markup}\n`, markup)));
  await waitForText(page, "#verdict", "1 error");
  await page.locator(".token-function", { hasText: "x" }).first().hover();
  await waitForText(page, ".hover", markup);
  await evaluate(page, markup, markup);
  assert.equal(await page.locator("#injected").count(), 0);
});
