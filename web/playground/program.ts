// A program with its settings, as it is stored and shared.

export const dialects = ["rebound", "tutorial", "implicit"] as const;
export type Dialect = (typeof dialects)[number];

export interface Program {
  /** Without `.pi`. */
  name: string;
  text: string;
  /** For a text without a DIALECT pragma. */
  dialect: Dialect;
  safe: boolean;
}

/** The name becomes part of a path. */
export function plainName(name: string): string {
  return (
    name
      .replace(/\.pi$/, "")
      .replace(/[^\p{L}\p{N}_' -]/gu, "_")
      .slice(0, 60) || "Main"
  );
}

export function programIn(data: unknown): Program | undefined {
  if (typeof data !== "object" || data === null) return undefined;
  const { name, text, dialect, safe } = data as Record<string, unknown>;
  const known = dialects.find((each) => each === dialect);
  if (typeof name !== "string" || typeof text !== "string" || known === undefined) return undefined;
  return { name: plainName(name), text, dialect: known, safe: safe === true };
}

/** Decodes a file as the checker does: UTF-8, or UTF-16 with or without a mark. */
export function textOfFile(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || second === 0) return new TextDecoder("utf-16le").decode(bytes);
  if ((first === 0xfe && second === 0xff) || first === 0) return new TextDecoder("utf-16be").decode(bytes);
  return new TextDecoder().decode(bytes);
}
