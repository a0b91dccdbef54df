// Which goal a panel shows. The server reports each hole as a diagnostic, whose message has the goal.

export const holeCode = "hole";

export interface Point {
  line: number;
  character: number;
}

export interface Goal {
  start: Point;
  /** The context, what has been learned, and the goal itself, as rows. */
  text: string;
}

export function goalOf(start: Point, message: string): Goal {
  const rows = message.split("\n").slice(1);
  const hint = rows.findIndex((row) => /^\s*hint: /.test(row));
  const shown = hint < 0 ? rows : rows.slice(0, hint);
  const indent = Math.min(...shown.map((row) => row.search(/\S|$/)));
  return { start, text: shown.map((row) => row.slice(indent)).join("\n") };
}

export function nearestGoal(goals: readonly Goal[], cursor: Point): Goal | undefined {
  const lines = (goal: Goal) => Math.abs(goal.start.line - cursor.line);
  const middle = "PRINTME".length / 2;
  const columns = (goal: Goal) => Math.abs(goal.start.character + middle - cursor.character);
  return [...goals].sort((a, b) => lines(a) - lines(b) || columns(a) - columns(b))[0];
}

export const noGoalText = "Write PRINTME where a term is missing, and its goal appears here.";
