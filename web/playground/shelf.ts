// The user's own programs, in the browser's storage: one record each, so that no program overwrites another.
import { programIn, type Program } from "./program";

const version = 1;
const prefix = "pi-forall/program/";

export interface Stored {
  id: string;
  program: Program;
  /** In milliseconds since 1970. */
  changed: number;
}

/** A record that is damaged, or is of another version, is not shown and is left as it is. */
export function find(id: string): Stored | undefined {
  try {
    const record = JSON.parse(localStorage.getItem(prefix + id) ?? "{}") as Record<string, unknown>;
    const program = record.version === version ? programIn(record) : undefined;
    return program && { id, program, changed: Number(record.changed) };
  } catch {
    return undefined;
  }
}

/** The latest first. */
export function all(): Stored[] {
  try {
    const ids = Object.keys(localStorage).filter((key) => key.startsWith(prefix));
    return ids.flatMap((key) => find(key.slice(prefix.length)) ?? []).sort((a, b) => b.changed - a.changed);
  } catch {
    return [];
  }
}

/**
 * Stores a program in place of `earlier`, or beside it if another tab has changed that meanwhile.
 * Throws if the browser refuses.
 */
export function store(program: Program, earlier?: Stored): Stored {
  const isOurs = earlier !== undefined && find(earlier.id)?.changed === earlier.changed;
  const id = isOurs ? earlier.id : Math.random().toString(36).slice(2);
  const changed = Math.max(Date.now(), (earlier?.changed ?? 0) + 1);
  localStorage.setItem(prefix + id, JSON.stringify({ version, changed, ...program }));
  return { id, program, changed };
}

export function remove(id: string): void {
  localStorage.removeItem(prefix + id);
}
