// Joins the parts of the page.
import { EditorView, keymap } from "@codemirror/view";
import { files } from "built-in-content";

import { Client } from "./client";
import { Documents } from "./documents";
import { byId, element } from "./dom";
import { editorState, recolour, underline } from "./editor";
import { Evaluation } from "./evaluation";
import { Workers, type Runtime } from "./jobs";
import { fragmentFor, LinkRefused } from "./links";
import { Panels } from "./panels";
import { plainName, textOfFile, type Dialect, type Program } from "./program";

const mostFileBytes = 4 * 2 ** 20;

const loading = loadChecker();

const dialect = byId("dialect", HTMLSelectElement);
const safe = byId("safe", HTMLInputElement);
const expression = byId("expression", HTMLInputElement);
const chooser = byId("file", HTMLInputElement);

const view = new EditorView({ parent: byId("editor", HTMLElement) });
const panels = new Panels(view);
const evaluation = new Evaluation();
const documents = new Documents(showProgram, tell);
let client: Client | undefined;

function tell(notice: string): void {
  byId("notice", HTMLElement).textContent = notice;
}

function change(changes: Partial<Program>): void {
  documents.change(changes);
  client?.change(documents.program);
  evaluation.stop();
}

function showProgram(): void {
  const { program } = documents;
  const listener = EditorView.updateListener.of(({ docChanged, selectionSet, state }) => {
    if (docChanged) change({ text: state.doc.toString() });
    else if (selectionSet && client) void panels.followCursor(client);
  });
  const keys = keymap.of([
    { key: "Mod-.", run: () => panels.focusActions() },
    { key: "Mod-Enter", run: () => (expression.focus(), true) },
    { key: "Mod-s", run: () => (save(), true) },
  ]);
  view.setState(editorState(program.text, () => client, [listener, keys]));
  dialect.value = program.dialect;
  safe.checked = program.safe;
  evaluation.clear();
  client?.change(program);
}

function save(): void {
  const { name, text } = documents.program;
  const link = element("a", "");
  link.download = `${/^module\s+([\p{L}\p{N}_']+)/mu.exec(text)?.[1] ?? name}.pi`;
  link.href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  link.click();
  setTimeout(URL.revokeObjectURL.bind(URL, link.href), 60_000);
}

async function openFile(file: File): Promise<void> {
  const isTooLarge = file.size > mostFileBytes;
  tell(isTooLarge ? `${file.name} was not opened: it is larger than ${mostFileBytes / 2 ** 20} MiB.` : "");
  if (isTooLarge) return;
  const text = textOfFile(new Uint8Array(await file.arrayBuffer()));
  documents.add({ ...documents.program, name: plainName(file.name), text });
}

async function share(): Promise<void> {
  try {
    const address = new URL(await fragmentFor(documents.program), location.href).href;
    const field = Object.assign(element("input", ""), {
      id: "link",
      value: address,
      readOnly: true,
      ariaLabel: "Link",
    });
    byId("notice", HTMLElement).replaceChildren("This link holds the program: ", field);
    field.select();
    await navigator.clipboard.writeText(address);
    field.after(" Copied.");
  } catch (error) {
    // Without a clipboard, the link is still there to be copied by hand.
    if (error instanceof LinkRefused) tell(`${error.message} Save the program as a file instead.`);
  }
}

/** The type is given here, since not every web host knows it. */
async function loadChecker(): Promise<Runtime> {
  const workers = new Workers();
  const { body } = await fetch(new URL("pi-forall.wasm", import.meta.url));
  const module = await WebAssembly.compileStreaming(
    new Response(body, { headers: { "Content-Type": "application/wasm" } }),
  );
  return { setup: { module, files }, workers };
}

async function start(): Promise<void> {
  const [runtime] = await Promise.all([loading, documents.openAddress()]);
  const started = new Client(runtime, documents.program, (diagnostics) => {
    underline(view, diagnostics);
    panels.show(diagnostics);
    void recolour(view, started);
    void panels.followCursor(started);
  });
  client = started;
  byId("evaluator", HTMLFormElement).onsubmit = (event) => {
    event.preventDefault();
    if (evaluation.isRunning) evaluation.stop();
    else if (expression.value.trim() !== "") evaluation.start(runtime, documents.program, expression.value);
  };
}

dialect.onchange = () => {
  change({ dialect: dialect.value as Dialect });
};
safe.onchange = () => {
  change({ safe: safe.checked });
};
chooser.onchange = () => {
  for (const file of chooser.files ?? []) void openFile(file);
  chooser.value = "";
};
byId("open", HTMLButtonElement).onclick = chooser.click.bind(chooser);
byId("save", HTMLButtonElement).onclick = save;
byId("share", HTMLButtonElement).onclick = share;
byId("side", HTMLElement).onkeydown = ({ key }) => {
  if (key === "Escape") view.focus();
};

start().catch((error: unknown) => {
  tell(`The checker could not be loaded: ${String(error)}`);
});
