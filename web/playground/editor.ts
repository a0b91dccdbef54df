// CodeMirror, with colours, hover and completion from the language server.
import { autocompletion, type CompletionContext, type CompletionResult } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { lintGutter, nextDiagnostic, setDiagnostics } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { EditorState, StateEffect, StateField, type Extension } from "@codemirror/state";
import {
  Decoration,
  drawSelection,
  EditorView,
  hoverTooltip,
  keymap,
  lineNumbers,
  type DecorationSet,
  type Tooltip,
} from "@codemirror/view";
import type {
  CompletionList,
  Diagnostic,
  MarkupContent,
  Range,
  SemanticTokens,
  TextEdit,
} from "vscode-languageserver-types";

import { holeCode } from "../host/goals";
import type { Client } from "./client";
import { element } from "./dom";
import { offsetOf, positionAt, spanOf } from "./positions";

const setColours = StateEffect.define<DecorationSet>();

/** Until the server has new ones, the old colours move with the text. */
const colours = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (old, { effects, changes }) =>
    effects.find((effect) => effect.is(setColours))?.value ?? old.map(changes),
  provide: (field) => EditorView.decorations.from(field),
});

export async function recolour(view: EditorView, client: Client): Promise<void> {
  const { data = [] } = (await client.ask<SemanticTokens>("semanticTokens/full")) ?? {};
  if (data.length === 0) return;
  const marks = client.legend?.tokenTypes.map((type) => Decoration.mark({ class: `token-${type}` })) ?? [];
  const ranges = [];
  const place = { line: 0, character: 0 };
  for (let i = 0; i < data.length; i += 5) {
    const [lines = 0, characters = 0, length = 0, type = 0] = data.slice(i, i + 4);
    place.line += lines;
    place.character = characters + (lines === 0 ? place.character : 0);
    const from = offsetOf(view.state.doc, place);
    const mark = marks[type];
    if (mark !== undefined && from + length <= view.state.doc.length)
      ranges.push(mark.range(from, from + length));
  }
  view.dispatch({ effects: setColours.of(Decoration.set(ranges)) });
}

export function severityOf({ code, severity }: Diagnostic): "error" | "warning" | "info" | "hint" {
  if (code === holeCode) return "hint";
  return severity === 1 ? "error" : severity === 2 ? "warning" : "info";
}

export function underline(view: EditorView, diagnostics: Diagnostic[]): void {
  const marks = diagnostics.map((each) => ({
    ...spanOf(view.state.doc, each.range),
    severity: severityOf(each),
    message: each.message,
  }));
  view.dispatch(setDiagnostics(view.state, marks));
}

export function applyEdits(view: EditorView, edits: TextEdit[]): void {
  const changes = edits.map(({ range, newText }) => ({ ...spanOf(view.state.doc, range), insert: newText }));
  // The cursor goes to the first hole that the edit has made, if any.
  const [first] = changes;
  const hole = first?.insert.indexOf("PRINTME") ?? -1;
  const selection = first !== undefined && hole >= 0 ? { anchor: first.from + hole } : undefined;
  view.dispatch({ changes, selection, scrollIntoView: true, userEvent: "input" });
  view.focus();
}

async function hover(client: Client | undefined, view: EditorView, offset: number): Promise<Tooltip | null> {
  const position = positionAt(view.state.doc, offset);
  const found = await client?.ask<{ contents: MarkupContent; range: Range }>("hover", { position });
  if (!found) return null;
  const { from, to } = spanOf(view.state.doc, found.range);
  if (view.state.sliceDoc(from, to) === "PRINTME") return null; // its diagnostic says the same
  return { pos: from, end: to, create: () => ({ dom: element("pre", "hover", found.contents.value) }) };
}

async function complete(
  client: Client | undefined,
  context: CompletionContext,
): Promise<CompletionResult | null> {
  const word = context.matchBefore(/[\p{L}\p{N}_']+/u);
  if (word === null && !context.explicit) return null;
  const position = positionAt(context.state.doc, context.pos);
  const list = await client?.ask<CompletionList>("completion", { position });
  if (!list) return null;
  const options = list.items.map(({ label, detail, documentation }) => ({
    label,
    detail,
    info: typeof documentation === "string" ? documentation : undefined,
  }));
  return { from: word?.from ?? context.pos, options, validFor: /^[\p{L}\p{N}_']*$/u };
}

export function editorState(text: string, client: () => Client | undefined, more: Extension): EditorState {
  const commentTokens = { line: "--", block: { open: "{-", close: "-}" } };
  return EditorState.create({
    doc: text,
    extensions: [
      more,
      lineNumbers(),
      lintGutter(),
      history(),
      drawSelection(),
      bracketMatching(),
      colours,
      hoverTooltip((view, offset) => hover(client(), view, offset)),
      // Nothing is chosen until the user says so, or Enter at the end of a name would not begin a line.
      autocompletion({
        override: [(context) => complete(client(), context)],
        icons: false,
        selectOnOpen: false,
      }),
      keymap.of([{ key: "F8", run: nextDiagnostic }, ...defaultKeymap, ...historyKeymap, ...searchKeymap]),
      EditorState.tabSize.of(8),
      EditorState.languageData.of(() => [{ commentTokens, wordChars: "'" }]),
      EditorView.contentAttributes.of({ "aria-label": "Program" }),
    ],
  });
}
