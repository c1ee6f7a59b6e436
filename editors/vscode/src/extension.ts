import { basename } from "node:path";
import { type ExtensionContext, type TextDocument, Uri, workspace } from "vscode";
import {
  type DynamicFeature,
  LanguageClient,
  type StaticFeature,
} from "vscode-languageclient/node";
import { type ServedRoot, servedRootOf } from "./served-root.js";

const LANGUAGES = ["typescript", "typescriptreact", "javascript", "javascriptreact"];

/** These owe nothing to types, and the built-in server goes on answering them. */
const LEFT_TO_BUILT_IN =
  /formatting|documentSymbol|foldingRange|selectionRange|linkedEditing|codeLens|workspace\/(symbol|\w+Files$)/i;

class Client extends LanguageClient {
  override registerFeature(feature: StaticFeature | DynamicFeature<unknown>): void {
    const method = "registrationType" in feature ? feature.registrationType.method : "";
    if (method.includes("Watched") || !LEFT_TO_BUILT_IN.test(method))
      super.registerFeature(feature);
  }
}

const clients = new Map<string, Client>();

function clientFor({ directory, command }: ServedRoot): Client {
  const uri = Uri.file(directory);
  const server = {
    command: process.execPath,
    args: [command, "lsp"],
    options: { cwd: directory, env: { ...process.env, ELECTRON_RUN_AS_NODE: "1" } },
  };
  const pattern = { baseUri: uri.toString(), pattern: "**/*" };
  return new Client("ts-dunder", "ts-dunder", server, {
    documentSelector: LANGUAGES.map((language) => ({ scheme: "file", language, pattern })),
    workspaceFolder: { uri, name: basename(directory), index: 0 },
  });
}

function serve({ languageId, uri }: TextDocument): void {
  const root = uri.scheme === "file" && LANGUAGES.includes(languageId) && servedRootOf(uri.fsPath);
  if (!root || clients.has(root.directory)) return;
  const client = clientFor(root);
  clients.set(root.directory, client);
  void client.start();
}

export function activate({ subscriptions }: ExtensionContext): void {
  subscriptions.push(workspace.onDidOpenTextDocument(serve));
  for (const document of workspace.textDocuments) serve(document);
}

export async function deactivate(): Promise<void> {
  await Promise.all([...clients.values()].map((client) => client.stop()));
}
