// Starts the language server, and keeps the goal panel up to date.
import * as vscode from "vscode";
import { LanguageClient, TransportKind, type ServerOptions } from "vscode-languageclient/node";

import { checkersPath } from "../node/disk";
import { GoalPanel } from "./goal_panel";
import { nativeProgram } from "./program";

const serverSettings = ["path", "dialect", "safe", "flatPatterns", "includePaths"];

let running: Promise<LanguageClient | undefined> = Promise.resolve(undefined);

async function startServer(
  context: vscode.ExtensionContext,
  log: vscode.OutputChannel,
): Promise<LanguageClient | undefined> {
  const settings = vscode.workspace.getConfiguration("pi-forall");
  const command = settings.get<string>("path") || nativeProgram();
  const module = context.asAbsolutePath("server/pi-forall.js");
  const server: ServerOptions =
    command === undefined
      ? { module, args: ["lsp"], transport: TransportKind.stdio }
      : { command, args: ["lsp"] };
  log.appendLine(`Running ${command ?? "the WebAssembly build"}.`);
  const client = new LanguageClient("pi-forall", "pi-forall", server, {
    documentSelector: ["file", "untitled"].map((scheme) => ({ scheme, language: "pi-forall" })),
    outputChannel: log,
    initializationOptions: {
      dialect: settings.get<string | null>("dialect"),
      safe: settings.get<boolean>("safe"),
      flatPatterns: settings.get<boolean>("flatPatterns"),
      includePaths: settings.get<string[]>("includePaths", []).map((folder) => checkersPath(folder)),
    },
  });
  try {
    await client.start();
    return client;
  } catch {
    return undefined; // the client has told the user, and a change of the settings tries again
  }
}

export async function deactivate(): Promise<void> {
  await (await running)?.dispose().catch(() => undefined);
}

export function activate(context: vscode.ExtensionContext): void {
  const log = vscode.window.createOutputChannel("pi-forall");
  const restart = () => {
    running = deactivate().then(() => startServer(context, log));
  };
  const goals = new GoalPanel();
  const update = goals.update.bind(goals);
  context.subscriptions.push(
    log,
    goals,
    vscode.commands.registerCommand("pi-forall.showGoal", goals.open.bind(goals)),
    vscode.commands.registerCommand("pi-forall.restart", restart),
    vscode.languages.onDidChangeDiagnostics(update),
    vscode.window.onDidChangeActiveTextEditor(update),
    vscode.window.onDidChangeTextEditorSelection(update),
    vscode.workspace.onDidChangeConfiguration((event) => {
      if (serverSettings.some((name) => event.affectsConfiguration(`pi-forall.${name}`))) restart();
    }),
  );
  restart();
}
