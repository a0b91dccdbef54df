// A link holds a whole program: `#v1=`, and then its JSON, deflated, in URL-safe Base64.
import { programIn, type Program } from "./program";

const version = 1;
export const mostLinkCharacters = 32_000;
export const mostProgramBytes = 256 * 1024;

/** Its message is for the user. */
export class LinkRefused extends Error {}

const tooLarge = `A link holds at most ${mostLinkCharacters.toLocaleString("en")} characters, and ${mostProgramBytes / 1024} KiB of text.`;

/** Stops reading at the limit, since a short link can inflate to gigabytes. */
async function transformed(bytes: Uint8Array<ArrayBuffer>, by: GenericTransformStream): Promise<Uint8Array> {
  const reader = new Blob([bytes]).stream().pipeThrough<Uint8Array<ArrayBuffer>>(by).getReader();
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  for (let size = 0; ;) {
    const { done, value } = await reader.read();
    if (done) return new Uint8Array(await new Blob(chunks).arrayBuffer());
    size += value.length;
    if (size > mostProgramBytes) throw new LinkRefused(tooLarge);
    chunks.push(value);
  }
}

export async function fragmentFor({ name, text, dialect, safe }: Program): Promise<string> {
  const json = new TextEncoder().encode(JSON.stringify({ name, text, dialect, safe }));
  if (json.length > mostProgramBytes) throw new LinkRefused(tooLarge);
  const deflated = await transformed(json, new CompressionStream("deflate"));
  const base64 = btoa(Array.from(deflated, (byte) => String.fromCharCode(byte)).join(""));
  const fragment = `#v${version}=${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
  if (fragment.length > mostLinkCharacters) throw new LinkRefused(tooLarge);
  return fragment;
}

/** Nothing for a fragment that is no link to a program. */
export async function programInFragment(fragment: string): Promise<Program | undefined> {
  const [, written, data = ""] = /^#v(\d+)=(.*)$/s.exec(fragment) ?? [];
  if (written === undefined) return undefined;
  if (fragment.length > mostLinkCharacters) throw new LinkRefused(tooLarge);
  if (Number(written) !== version)
    throw new LinkRefused("The link is from another version of the playground.");
  let program: Program | undefined;
  try {
    const base64 = data.replaceAll("-", "+").replaceAll("_", "/");
    const deflated = Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
    const json = await transformed(deflated, new DecompressionStream("deflate"));
    program = programIn(JSON.parse(new TextDecoder().decode(json)));
  } catch (error) {
    if (error instanceof LinkRefused) throw error;
  }
  if (program === undefined) throw new LinkRefused("The link is damaged; it may have been cut short.");
  return program;
}
