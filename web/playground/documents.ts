// Which program is open. The address says: `#mine=ID`, `#sample=NAME`, or a link that holds one.
//
// A sample or a link becomes one more of the user's own programs when it is first changed.
import { samples } from "built-in-content";

import { byId } from "./dom";
import { LinkRefused, programInFragment } from "./links";
import type { Program } from "./program";
import * as shelf from "./shelf";

const emptyProgram: Program = {
  name: "Main",
  text: "module Main where\n\n",
  dialect: "rebound",
  safe: false,
};

function sampleAt(fragment: string): Program | undefined {
  const sample = samples.find(({ name }) => fragment === `#sample=${name}`);
  return sample && { ...emptyProgram, name: sample.name, text: sample.text };
}

function group(label: string, options: HTMLOptionElement[]): HTMLElement[] {
  const made = Object.assign(document.createElement("optgroup"), { label });
  made.append(...options);
  return options.length === 0 ? [] : [made];
}

export class Documents {
  program = emptyProgram;
  private stored: shelf.Stored | undefined;
  private readonly menu = byId("menu", HTMLSelectElement);
  private readonly deleter = byId("delete", HTMLButtonElement);

  constructor(
    private readonly onOpen: () => void,
    private readonly tell: (notice: string) => void,
  ) {
    this.menu.onchange = () => (location.hash = this.menu.value);
    this.deleter.onclick = () => {
      if (this.stored === undefined || !confirm(`Delete ${this.program.name}.pi from this browser?`)) return;
      shelf.remove(this.stored.id);
      this.openLatest();
    };
    addEventListener("hashchange", () => void this.openAddress());
  }

  async openAddress(): Promise<void> {
    const fragment = location.hash;
    const stored = fragment.startsWith("#mine=") ? shelf.find(fragment.slice("#mine=".length)) : undefined;
    let program = stored?.program ?? (fragment === "#new" ? emptyProgram : sampleAt(fragment));
    let refusal = "";
    try {
      program ??= await programInFragment(fragment);
    } catch (error) {
      if (!(error instanceof LinkRefused)) throw error;
      refusal = `The link was not opened. ${error.message}`;
    }
    if (program === undefined) this.openLatest();
    else this.open(program, stored, fragment);
    this.tell(refusal);
  }

  add(program: Program): void {
    this.open(program, undefined, "#new");
    this.change({});
  }

  change(changes: Partial<Program>): void {
    this.program = { ...this.program, ...changes };
    try {
      const earlier = this.stored;
      this.stored = shelf.store(this.program, earlier);
      if (this.stored.id !== earlier?.id) this.showAs(`#mine=${this.stored.id}`);
    } catch {
      this.tell("This browser does not store the text. Save it as a file before you leave.");
    }
  }

  private openLatest(): void {
    const [latest] = shelf.all();
    const first = `#sample=${samples[0]?.name ?? ""}`;
    if (latest) this.open(latest.program, latest, `#mine=${latest.id}`);
    else this.open(sampleAt(first) ?? emptyProgram, undefined, first);
  }

  private open(program: Program, stored: shelf.Stored | undefined, fragment: string): void {
    this.program = program;
    this.stored = stored;
    this.showAs(fragment);
    this.onOpen();
  }

  private showAs(fragment: string): void {
    history.replaceState(null, "", fragment);
    const when = (time: number) =>
      new Date(time).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });
    const own = shelf
      .all()
      .map(({ id, program, changed }) => new Option(`${program.name}, ${when(changed)}`, `#mine=${id}`));
    const ofGroup = (name: string) =>
      samples
        .filter((each) => each.group === name)
        .map((each) => new Option(each.title, `#sample=${each.name}`));
    this.menu.replaceChildren(
      ...group("From a link", fragment.startsWith("#v") ? [new Option(this.program.name, fragment)] : []),
      ...group("Your programs", [...own, new Option("New program", "#new")]),
      ...[...new Set(samples.map((each) => each.group))].flatMap((name) => group(name, ofGroup(name))),
    );
    this.menu.value = fragment;
    this.deleter.hidden = this.stored === undefined;
  }
}
