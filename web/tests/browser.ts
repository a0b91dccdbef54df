// Headless Chromium, and the playground on a server of the tests' own.
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { delimiter, extname, join } from "node:path";

import { chromium, type Browser, type Page } from "playwright-core";

import { site } from "../build/places";

export function launch(): Promise<Browser> {
  const onPath = (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, "chromium"));
  return chromium.launch({ executablePath: process.env.CHROMIUM ?? onPath.find((file) => existsSync(file)) });
}

/** Like a plain web host, it has the site in some folder, and does not know what WebAssembly is. */
export async function serveSite(): Promise<{ address: string; close: () => void }> {
  const folder = "/course/week 1/";
  const types: Record<string, string> = {
    ".html": "text/html",
    ".js": "text/javascript",
    ".css": "text/css",
  };
  const server = createServer((request, response) => {
    const path = decodeURIComponent(request.url ?? "");
    const file = join(site, path.slice(folder.length) || "index.html");
    if (!path.startsWith(folder) || !existsSync(file)) return void response.writeHead(404).end();
    response.writeHead(200, { "Content-Type": types[extname(file)] ?? "application/octet-stream" });
    response.end(readFileSync(file));
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  const address = encodeURI(`http://127.0.0.1:${(server.address() as AddressInfo).port}${folder}`);
  return { address, close: () => server.close() };
}

export async function waitForText(page: Page, selector: string, text: string | RegExp): Promise<void> {
  try {
    await page.locator(selector).filter({ hasText: text }).first().waitFor({ timeout: 20_000 });
  } catch {
    const found = await page.locator(selector).allTextContents();
    throw new Error(
      `${selector} should have ${String(text)}, and has ${JSON.stringify(found).slice(0, 1000)}`,
    );
  }
}

export async function openText(page: Page, name: string, text: string | Buffer): Promise<void> {
  await page.setInputFiles("#file", { name, mimeType: "text/plain", buffer: Buffer.from(text) });
  await page
    .locator("#menu option:checked", { hasText: name.replace(".pi", "") })
    .waitFor({ state: "attached" });
}
