// What stands beside the editor: the goal, the actions at the cursor, and the problems.
import type { EditorView } from "@codemirror/view";
import type { CodeAction, Diagnostic, Position } from "vscode-languageserver-types";

import { goalOf, holeCode, nearestGoal, noGoalText, type Goal } from "../host/goals";
import type { Client } from "./client";
import { button, byId, element } from "./dom";
import { applyEdits, severityOf } from "./editor";
import { offsetOf, positionAt } from "./positions";

const mostProblemsShown = 50;

function counted(count: number, noun: string): string[] {
  return count === 0 ? [] : [`${count} ${noun}${count === 1 ? "" : "s"}`];
}

export class Panels {
  private goals: Goal[] = [];
  private latestQuestion = 0;
  private readonly actions = byId("actions", HTMLElement);

  constructor(private readonly view: EditorView) {}

  show(diagnostics: Diagnostic[]): void {
    const holes = diagnostics.filter(({ code }) => code === holeCode);
    const problems = diagnostics.filter(({ code }) => code !== holeCode);
    this.goals = holes.map(({ range, message }) => goalOf(range.start, message));
    byId("problems", HTMLElement).replaceChildren(
      ...problems.slice(0, mostProblemsShown).map((each) => this.row(each)),
    );

    const count = (severity: string) => problems.filter((each) => severityOf(each) === severity).length;
    const words = [
      ...counted(count("error"), "error"),
      ...counted(count("warning"), "warning"),
      ...counted(holes.length, "hole"),
      ...(count("info") > 0 ? ["still checking"] : []),
    ];
    const verdict = byId("verdict", HTMLElement);
    verdict.textContent = words.length === 0 ? "Accepted" : words.join(", ");
    verdict.className = count("error") > 0 ? "error" : words.length === 0 ? "accepted" : "open";
  }

  async followCursor(client: Client): Promise<void> {
    const { doc, selection } = this.view.state;
    const cursor = positionAt(doc, selection.main.head);
    const goal = nearestGoal(this.goals, cursor);
    byId("goal", HTMLElement).replaceChildren(
      goal ? element("pre", "", goal.text) : element("p", "quiet", noGoalText),
    );
    byId("goal-place", HTMLElement).replaceChildren(...(goal ? [this.link(goal.start)] : []));

    const question = ++this.latestQuestion;
    const ask = (start: Position) =>
      client.ask<CodeAction[]>("codeAction", { range: { start, end: start }, context: {} });
    const here = (await ask(cursor)) ?? [];
    const actions =
      here.length === 0 && goal && question === this.latestQuestion ? await ask(goal.start) : here;
    if (question !== this.latestQuestion || this.view.state.doc !== doc) return;
    const offer = ({ title, edit }: CodeAction) => {
      const apply = () => {
        if (this.view.state.doc === doc) applyEdits(this.view, Object.values(edit?.changes ?? {}).flat());
      };
      return button("", apply, title.replaceAll("`", ""));
    };
    this.actions.replaceChildren(...(actions ?? []).map(offer));
  }

  focusActions(): boolean {
    this.actions.querySelector("button")?.focus();
    return true;
  }

  private link(place: Position): HTMLElement {
    const go = () => {
      this.view.dispatch({
        selection: { anchor: offsetOf(this.view.state.doc, place) },
        scrollIntoView: true,
      });
      this.view.focus();
    };
    return button("place", go, `line ${place.line + 1}`);
  }

  private row(problem: Diagnostic): HTMLElement {
    const [headline = "", ...details] = problem.message.split("\n");
    const heading = element("p", "", this.link(problem.range.start), " ", headline);
    return element(
      "li",
      severityOf(problem),
      heading,
      ...(details.length > 0 ? [element("pre", "", details.join("\n"))] : []),
    );
  }
}
