// A panel beside the editor, with the goal that is nearest to the cursor.
import * as vscode from "vscode";

import { goalOf, holeCode, nearestGoal, noGoalText, type Goal } from "../host/goals";

function escaped(text: string): string {
  return text.replace(/[&<>]/g, (letter) => `&#${letter.charCodeAt(0)};`);
}

/** The page has no scripts. */
function pageOf(goal: Goal | undefined): string {
  const body = goal
    ? `<h3>Line ${goal.start.line + 1}</h3><pre>${escaped(goal.text)}</pre>`
    : `<p>${noGoalText}</p>`;
  return `<!doctype html>
    <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
    <style>pre { font: var(--vscode-editor-font-size) / 1.5 var(--vscode-editor-font-family); }</style>
    ${body}`;
}

function goalAtCursor({ document, selection }: vscode.TextEditor): Goal | undefined {
  const holes = vscode.languages.getDiagnostics(document.uri).filter(({ code }) => code === holeCode);
  return nearestGoal(
    holes.map(({ range, message }) => goalOf(range.start, message)),
    selection.active,
  );
}

export class GoalPanel {
  private panel: vscode.WebviewPanel | undefined;
  private hasOpened = false;
  /** It stays the same while the panel itself has the focus. */
  private editor: vscode.TextEditor | undefined;

  open(): void {
    const beside = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
    this.hasOpened = true;
    if (this.panel === undefined) {
      this.panel = vscode.window.createWebviewPanel("pi-forall.goal", "Goal", beside);
      this.panel.onDidDispose(() => (this.panel = undefined));
    } else {
      this.panel.reveal(undefined, true);
    }
    this.update();
  }

  update(): void {
    const active = vscode.window.activeTextEditor;
    if (active?.document.languageId === "pi-forall") this.editor = active;
    const goal = this.editor && goalAtCursor(this.editor);
    if (this.panel !== undefined) this.panel.webview.html = pageOf(goal);
    else if (goal && !this.hasOpened && vscode.workspace.getConfiguration("pi-forall").get("openGoalPanel"))
      this.open();
  }

  dispose(): void {
    this.panel?.dispose();
  }
}
