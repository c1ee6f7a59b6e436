// A client for a real language server process. The benchmarks use it too.
import { spawn } from "node:child_process";
import { relative } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { createMessageConnection } from "vscode-jsonrpc/node";
import { EditorClient } from "./editor-client.mjs";

const [ERROR, WARNING] = [1, 2];

const SETTINGS = {
  inlayHints: { variableTypes: { enabled: true }, parameterNames: { enabled: "all" } },
  // As users of VS Code have it, to silence the built-in server.
  validate: { enabled: false },
};

const TOKEN_TYPES = ["class", "variable", "parameter", "property", "function", "method"];

export class LspClient extends EditorClient {
  /** `args` are Node's. A client that does not pull diagnostics has them pushed. */
  constructor(args, directory, { pulls = true } = {}) {
    super(directory);
    this.version = 0;
    this.failures = [];
    this.pushed = new Map();
    this.child = spawn(process.execPath, args, {
      cwd: directory,
      stdio: ["pipe", "pipe", "inherit"],
    });
    this.connection = createMessageConnection(this.child.stdout, this.child.stdin);
    this.connection.onRequest((method, params) =>
      method === "workspace/configuration" ? params.items.map(() => SETTINGS) : null,
    );
    this.connection.onNotification((method, params) => {
      if (method === "textDocument/publishDiagnostics")
        this.pushed.set(this.nameOf(params.uri), params.diagnostics);
      if (method === "window/logMessage" && params.message.startsWith("ts-dunder"))
        this.failures.push(params.message);
    });
    this.connection.onClose(() => this.connection.dispose());
    this.connection.listen();
    const capabilities = {
      general: { positionEncodings: ["utf-8", "utf-16"] },
      workspace: { configuration: true },
      textDocument: {
        ...(pulls && { diagnostic: {} }),
        hover: { contentFormat: ["markdown"] },
        completion: { completionItem: { insertReplaceSupport: true } },
        semanticTokens: {
          requests: { full: true },
          tokenTypes: TOKEN_TYPES,
          tokenModifiers: [],
          formats: ["relative"],
        },
      },
    };
    this.ready = this.connection
      .sendRequest("initialize", { processId: process.pid, rootUri: this.uri(""), capabilities })
      .then(() => this.connection.sendNotification("initialized", {}));
  }

  uri(name) {
    return pathToFileURL(this.path(name)).href;
  }

  nameOf(uri) {
    return relative(this.directory, fileURLToPath(uri));
  }

  position(name, offset) {
    const { line, offset: column } = this.location(name, offset);
    return { line: line - 1, character: column - 1 };
  }

  range(name, start, end) {
    return { start: this.position(name, start), end: this.position(name, end) };
  }

  place(name, range) {
    const [start, end] = [range.start, range.end].map(({ line, character }) =>
      this.offset(name, { line: line + 1, offset: character + 1 }),
    );
    return { name, start, end };
  }

  editsOf({ changes = {}, documentChanges = [] }) {
    return [
      ...Object.entries(changes),
      ...documentChanges.map(({ textDocument, edits }) => [textDocument.uri, edits]),
    ].flatMap(([uri, edits]) =>
      edits.map(({ range, newText }) => ({
        ...this.place(this.nameOf(uri), range),
        text: newText,
      })),
    );
  }

  async ask(method, name, params, ...token) {
    await this.ready;
    const textDocument = { uri: this.uri(name) };
    return this.connection.sendRequest(
      `textDocument/${method}`,
      { textDocument, ...params },
      ...token,
    );
  }

  askAt(method, name, offset, params) {
    return this.ask(method, name, { position: this.position(name, offset), ...params });
  }

  async tell(method, name, document, params) {
    await this.ready;
    await this.connection.sendNotification(`textDocument/${method}`, {
      textDocument: { uri: this.uri(name), version: ++this.version, ...document },
      ...params,
    });
  }

  async open(name, text = this.text(name)) {
    if (this.texts.has(name)) await this.tell("didClose", name);
    this.texts.set(name, text);
    await this.tell("didOpen", name, { text, languageId: "typescript" });
  }

  edit(name, start, end, text) {
    const range = this.range(name, start, end);
    this.texts.set(name, this.text(name).slice(0, start) + text + this.text(name).slice(end));
    return this.tell("didChange", name, {}, { contentChanges: [{ range, text }] });
  }

  async diagnostics(name) {
    return (await this.ask("diagnostic", name)).items
      .filter(({ severity }) => severity <= WARNING)
      .map((item) => ({
        ...this.place(name, item.range),
        code: item.code,
        category: item.severity === ERROR ? "error" : "warning",
        item,
      }));
  }

  async hover(name, offset) {
    const found = await this.askAt("hover", name, offset);
    const [, text, documentation] = /```\w+\n(.*?)\n```(.*)/s.exec(found?.contents.value) ?? [];
    return text && { text, documentation: documentation.trim() };
  }

  async completions(name, offset) {
    return ((await this.askAt("completion", name, offset))?.items ?? []).map((item) => ({
      label: item.label,
      replaces: item.textEdit && this.place(name, item.textEdit.replace ?? item.textEdit.range),
      resolve: async () => {
        const found = await this.connection.sendRequest("completionItem/resolve", item);
        const changes = { [this.uri(name)]: found.additionalTextEdits ?? [] };
        return { detail: found.detail, edits: this.editsOf({ changes }) };
      },
    }));
  }

  async signature(name, offset) {
    const help = await this.askAt("signatureHelp", name, offset);
    if (!help) return undefined;
    const [{ parameters, activeParameter = help.activeParameter }] = help.signatures;
    return [parameters.map(({ label }) => /\w+/.exec(label)[0]), activeParameter];
  }

  async hints(name, start) {
    const range = this.range(name, start, this.text(name).length);
    return (await this.ask("inlayHint", name, { range })).map(({ label, position }) => ({
      ...this.place(name, { start: position, end: position }),
      text: label.map?.(({ value }) => value).join("") ?? label,
    }));
  }

  async places(method, name, offset, params) {
    return ((await this.askAt(method, name, offset, params)) ?? []).map(({ uri, range }) =>
      this.place(uri ? this.nameOf(uri) : name, range),
    );
  }

  definitions(name, offset) {
    return this.places("definition", name, offset);
  }

  references(name, offset) {
    return this.places("references", name, offset, { context: { includeDeclaration: true } });
  }

  highlights(name, offset) {
    return this.places("documentHighlight", name, offset);
  }

  async renames(name, offset) {
    return this.editsOf(await this.askAt("rename", name, offset, { newName: "renamed" }));
  }

  async callers(name, offset) {
    const [item] = await this.askAt("prepareCallHierarchy", name, offset);
    const calls = await this.connection.sendRequest("callHierarchy/incomingCalls", { item });
    return calls.map(({ from, fromRanges }) => [from.name, fromRanges.length]);
  }

  async colours(name) {
    const { data } = await this.ask("semanticTokens/full", name);
    let [line, character] = [0, 0];
    return data.flatMap((lines, index) => {
      if (index % 5) return [];
      [line, character] = [line + lines, (lines ? 0 : character) + data[index + 1]];
      const end = { line, character: character + data[index + 2] };
      return this.place(name, { start: { line, character }, end });
    });
  }

  async fixes({ name, start, end, item }) {
    const actions = await this.ask("codeAction", name, {
      range: this.range(name, start, end),
      context: { diagnostics: item ? [item] : [], only: ["quickfix"] },
    });
    return (actions ?? []).map(({ title, edit }) => ({ title, edits: this.editsOf(edit) }));
  }

  /** The answers that owe nothing to types. */
  layout(name) {
    const range = this.range(name, 0, 0);
    return Promise.all([
      this.ask("formatting", name, { options: { tabSize: 2, insertSpaces: true } }),
      this.ask("documentSymbol", name),
      this.ask("foldingRange", name),
      this.ask("codeAction", name, {
        range,
        context: { diagnostics: [], only: ["source.organizeImports"] },
      }),
    ]);
  }

  close() {
    this.child.kill();
  }
}
