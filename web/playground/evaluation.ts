// The line that evaluates terms: a request to a server of its own, which can be ended.
import { byId } from "./dom";
import { opening, Thread, uriOf, type Runtime } from "./jobs";
import type { Program } from "./program";

interface Reply {
  id?: number;
  result?: { value?: string; type?: string; diagnostics: string };
  error?: { message: string };
}

export class Evaluation {
  private thread: Thread | undefined;
  private readonly result = byId("result", HTMLElement);
  private readonly submit = byId("evaluate", HTMLButtonElement);

  get isRunning(): boolean {
    return this.thread !== undefined;
  }

  start(runtime: Runtime, program: Program, expression: string): void {
    this.end("Evaluating…", "quiet");
    this.submit.textContent = "Stop";
    this.thread = new Thread(runtime, program, (report) => {
      if (report.kind === "crashed") this.end(`error: ${report.reason}`, "error");
      else this.show((report.messages as Reply[]).find(({ id }) => id === 1) ?? {});
    });
    const params = { textDocument: { uri: uriOf(program) }, term: expression };
    this.thread.order({
      kind: "serve",
      messages: [...opening(program), { id: 1, method: "pi-forall/evaluate", params }],
    });
  }

  private show({ result, error }: Reply): void {
    if (result?.value === undefined) {
      this.end(result?.diagnostics ?? `error: ${error?.message ?? "no answer"}`, "error");
      return;
    }
    const { value, type, diagnostics: warnings } = result;
    this.end(`${warnings}${value}${value.includes("\n") ? "\n" : " "}: ${type ?? ""}`, "");
  }

  stop(): void {
    if (this.isRunning) this.end("Stopped.", "quiet");
  }

  clear(): void {
    this.end("", "");
  }

  private end(text: string, className: string): void {
    this.thread?.end();
    this.thread = undefined;
    this.submit.textContent = "Evaluate";
    this.result.textContent = text;
    this.result.className = className;
  }
}
