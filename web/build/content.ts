// The standard library, the tutorials and the examples, for the playground.
import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";

import { root } from "./places";

export interface Sample {
  group: string;
  title: string;
  name: string;
  text: string;
}

function modulesIn(folder: string): [string, string][] {
  const names = readdirSync(join(root, folder)).filter((name) => name.endsWith(".pi"));
  return names.sort().map((name) => [`/${folder}/${name}`, readFileSync(join(root, folder, name), "utf8")]);
}

function commented(text: string): string {
  return text.replace(/^/gm, "-- ").replace(/ +$/gm, "");
}

function proseAsComment(prose: string): string {
  const plain = prose
    .replace(/\[([^\]]*)\]\([^)]*\)/g, "$1")
    .replace(/^#+ (.*)/gm, (_, title: string) => title.toUpperCase());
  const wrapped = (paragraph: string) =>
    /^[-|]/.test(paragraph)
      ? paragraph
      : paragraph
          .replace(/\s+/g, " ")
          .replace(/(.{1,76})(?: |$)/g, "$1\n")
          .trimEnd();
  return commented(plain.split(/\n\n+/).map(wrapped).join("\n\n"));
}

/**
 * A page of the manual as a program, whose comments are its prose. As on the page, a block of code takes the place
 * of the one before it if both start with the same word.
 */
function tutorial(page: string): Sample {
  const markdown = readFileSync(join(root, "docs", page), "utf8");
  const parts = markdown.split(/^(```\w+\n[^]*?^```)$/m).map((part) => part.trim());
  const contents = (part: string) => part.replace(/^```.*\n|\n```$/g, "");
  const codeAfter = (i: number) => parts.slice(i + 1).find((part) => part.startsWith("```pi\n")) ?? "";
  const firstWord = (part: string) => /\S+/.exec(contents(part))?.[0];
  const translated = (part: string, i: number) => {
    if (!part.startsWith("```")) return proseAsComment(part);
    const isFinal = part.startsWith("```pi\n") && firstWord(part) !== firstWord(codeAfter(i));
    return isFinal ? contents(part) : `{-\n${contents(part)}\n-}`;
  };
  const text = `${parts.flatMap((part, i) => (part === "" ? [] : [translated(part, i)])).join("\n\n")}\n`;
  const title = /^# (?:Tutorial: )?(.)(.*)/.exec(markdown) ?? [];
  const name = /^module (\w+)/m.exec(text)?.[1] ?? "Main";
  return { group: "Tutorials", title: `${title[1]?.toUpperCase() ?? ""}${title[2] ?? ""}`, name, text };
}

export function content(): { files: Record<string, string>; samples: Sample[] } {
  const examples = modulesIn("examples").map(([path, text]) => {
    const name = basename(path, ".pi");
    return { group: "Examples", title: name, name, text };
  });
  return {
    files: Object.fromEntries([...modulesIn("stdlib"), ...modulesIn("examples")]),
    samples: [...examples, ...["tutorial.md", "sorting.md"].map(tutorial)],
  };
}
