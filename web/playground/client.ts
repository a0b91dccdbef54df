// The page's side of the language server protocol.
//
// One thread answers questions and makes quick checks, which always end soon. A declaration that needs more steps
// is checked by a second, which the next edit ends.
import type { Diagnostic, SemanticTokensLegend } from "vscode-languageserver-types";

import { opening, Thread, uriOf, type Report, type Runtime } from "./jobs";
import type { Program } from "./program";

interface Message {
  id?: number;
  params?: { diagnostics?: Diagnostic[] };
  result?: unknown;
}

const startOfFile = { line: 0, character: 0 };

export class Client {
  legend: SemanticTokensLegend | undefined;

  private quick: Thread | undefined;
  private full: Thread | undefined;
  private isBusy = false;
  /** Edits that come while the server is busy are sent as one. */
  private hasUnsentText = true;
  private version = 0;
  private questions: object[] = [];
  private readonly answers = new Map<number, (result: unknown) => void>();
  private nextId = 1;

  /** `onDiagnostics` hears only of those for the latest text. */
  constructor(
    private readonly runtime: Runtime,
    private program: Program,
    private readonly onDiagnostics: (diagnostics: Diagnostic[]) => void,
  ) {
    this.send();
  }

  change(program: Program): void {
    const { name, dialect, safe } = this.program;
    if (program.name !== name || program.dialect !== dialect || program.safe !== safe) this.endQuickThread();
    this.program = program;
    this.hasUnsentText = true;
    this.full?.end();
    this.full = undefined;
    this.dropQuestions();
    this.send();
  }

  /** Null if there is no answer, or if the text has changed meanwhile. */
  ask<Result>(method: string, params: object = {}): Promise<Result | null> {
    const id = this.nextId++;
    const textDocument = { uri: uriOf(this.program) };
    this.questions.push({ id, method: `textDocument/${method}`, params: { textDocument, ...params } });
    return new Promise((resolve) => {
      this.answers.set(id, resolve as (result: unknown) => void);
      this.send();
    });
  }

  private dropQuestions(): void {
    for (const answer of this.answers.values()) answer(null);
    this.answers.clear();
    this.questions = [];
  }

  private endQuickThread(): void {
    this.quick?.end();
    this.quick = undefined;
    this.isBusy = false;
  }

  private send(): void {
    if (this.isBusy) return;
    if (this.hasUnsentText) {
      this.sendText();
    } else if (this.quick === undefined) {
      this.dropQuestions(); // this text has ended the server once already
    } else if (this.questions.length > 0) {
      this.isBusy = true;
      this.quick.order({ kind: "serve", messages: this.questions.splice(0) });
    }
  }

  /** Questions wait for the next turn, so that they do not delay the diagnostics. */
  private sendText(): void {
    const textDocument = { uri: uriOf(this.program), version: ++this.version };
    const params = { textDocument, contentChanges: [{ text: this.program.text }] };
    const messages = this.quick ? [{ method: "textDocument/didChange", params }] : opening(this.program);
    this.quick ??= new Thread(this.runtime, this.program, (report) => {
      this.hearQuickThread(report);
    });
    this.hasUnsentText = false;
    this.isBusy = true;
    this.quick.order({ kind: "serve", messages });
  }

  private hearQuickThread(report: Report): void {
    if (report.kind === "crashed") this.endQuickThread();
    // Whatever the listeners ask is sent together, afterwards.
    this.isBusy = true;
    this.hear(report);
    this.isBusy = false;
    if (report.kind === "served" && report.needsFullCheck && !this.hasUnsentText) this.checkFully();
    this.send();
  }

  private checkFully(): void {
    if (this.full !== undefined) return;
    const thread = new Thread(this.runtime, this.program, (report) => {
      if (report.kind === "served" && report.needsFullCheck) {
        thread.order({ kind: "full check" });
      } else {
        thread.end();
        this.hear(report);
      }
    });
    thread.order({ kind: "serve", messages: opening(this.program) });
    this.full = thread;
  }

  private hear(report: Report): void {
    if (report.kind === "crashed" && !this.hasUnsentText) {
      const range = { start: startOfFile, end: startOfFile };
      this.onDiagnostics([{ range, severity: 1, code: "memory_limit", message: report.reason }]);
    }
    if (report.kind !== "served") return;
    for (const { id, params, result } of report.messages as Message[]) {
      if (params?.diagnostics !== undefined && !this.hasUnsentText) this.onDiagnostics(params.diagnostics);
      if (id === 0) {
        type Offer = { capabilities: { semanticTokensProvider: { legend: SemanticTokensLegend } } };
        this.legend = (result as Offer).capabilities.semanticTokensProvider.legend;
      } else if (id !== undefined) {
        this.answers.get(id)?.(result ?? null);
        this.answers.delete(id);
      }
    }
  }
}
