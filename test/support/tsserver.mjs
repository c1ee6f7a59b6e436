// A client for a real tsserver process. The benchmarks use it too.
import { spawn } from "node:child_process";
import { relative } from "node:path";
import { createInterface } from "node:readline";
import { EditorClient } from "./editor-client.mjs";

export class TsServer extends EditorClient {
  constructor(script, directory, args = ["--pluginProbeLocations", directory]) {
    super(directory);
    this.waiting = new Map();
    this.sequence = 0;
    this.child = spawn(process.execPath, [script, "--disableAutomaticTypingAcquisition", ...args], {
      cwd: directory,
      stdio: ["pipe", "pipe", "inherit"],
    });
    this.child.on("exit", () => {
      for (const settle of this.waiting.values())
        settle({ success: false, message: "tsserver exited" });
    });
    createInterface(this.child.stdout).on("line", (line) => {
      const message = line.startsWith("{") && JSON.parse(line);
      if (message?.type !== "response") return;
      this.waiting.get(message.request_seq)?.(message);
      this.waiting.delete(message.request_seq);
    });
  }

  async request(command, args) {
    const seq = ++this.sequence;
    this.child.stdin.write(
      `${JSON.stringify({ seq, type: "request", command, arguments: args })}\n`,
    );
    const { success, body, message } = await new Promise((resolve) =>
      this.waiting.set(seq, resolve),
    );
    if (!success && message !== "No content available.") throw new Error(`${command}: ${message}`);
    return body;
  }

  async open(name, text = this.text(name)) {
    const closedFiles = this.texts.has(name) ? [this.path(name)] : [];
    if (closedFiles.length > 0) await this.request("updateOpen", { closedFiles });
    this.texts.set(name, text);
    await this.request("updateOpen", { openFiles: [{ file: this.path(name), fileContent: text }] });
  }

  /** Changes the unsaved buffer. */
  edit(name, start, end, newText) {
    const change = { start: this.location(name, start), end: this.location(name, end), newText };
    this.texts.set(name, this.text(name).slice(0, start) + newText + this.text(name).slice(end));
    return this.request("updateOpen", {
      changedFiles: [{ fileName: this.path(name), textChanges: [change] }],
    });
  }

  /** The place of the `^` in a piece of the file's text, as tsserver names it. */
  at(name, marked) {
    return { file: this.path(name), ...this.location(name, this.find(name, marked)) };
  }

  askAt(command, name, offset, args) {
    return this.request(command, {
      file: this.path(name),
      ...this.location(name, offset),
      ...args,
    });
  }

  range({ name, start, end }) {
    const [from, to] = [this.location(name, start), this.location(name, end)];
    return {
      file: this.path(name),
      startLine: from.line,
      startOffset: from.offset,
      endLine: to.line,
      endOffset: to.offset,
    };
  }

  place(file, { start, end }) {
    const name = relative(this.directory, file);
    return { name, start: this.offset(name, start), end: this.offset(name, end) };
  }

  editsOf(changes) {
    return changes.flatMap(({ fileName, textChanges }) =>
      textChanges.map((change) => ({ ...this.place(fileName, change), text: change.newText })),
    );
  }

  async diagnostics(name) {
    const file = this.path(name);
    return (await this.request("semanticDiagnosticsSync", { file })).map(
      ({ code, category, ...span }) => ({ ...this.place(file, span), code, category }),
    );
  }

  async hover(name, offset) {
    const found = await this.askAt("quickinfo", name, offset);
    return found && { text: found.displayString, documentation: found.documentation };
  }

  async completions(name, offset, { imports = true } = {}) {
    const list = await this.askAt("completionInfo", name, offset, {
      includeExternalModuleExports: imports,
    });
    const replaces =
      list?.optionalReplacementSpan && this.place(this.path(name), list.optionalReplacementSpan);
    return (list?.entries ?? []).map(({ name: label, source, data }) => ({
      label,
      replaces,
      resolve: async () => {
        const [{ displayParts, codeActions = [] }] = await this.askAt(
          "completionEntryDetails",
          name,
          offset,
          { entryNames: [{ name: label, source, data }] },
        );
        return {
          detail: displayParts.map(({ text }) => text).join(""),
          edits: this.editsOf(codeActions.flatMap(({ changes }) => changes)),
        };
      },
    }));
  }

  async signature(name, offset) {
    const help = await this.askAt("signatureHelp", name, offset);
    return help && [help.items[0].parameters.map((each) => each.name), help.argumentIndex];
  }

  async hints(name, start) {
    const file = this.path(name);
    await this.request("configure", {
      preferences: { includeInlayVariableTypeHints: true, includeInlayParameterNameHints: "all" },
    });
    const hints = await this.request("provideInlayHints", {
      file,
      start,
      length: this.text(name).length - start,
    });
    return hints.map(({ text, position }) => ({
      ...this.place(file, { start: position, end: position }),
      text,
    }));
  }

  async definitions(name, offset) {
    const found = await this.askAt("definitionAndBoundSpan", name, offset);
    return (found?.definitions ?? []).map((span) => this.place(span.file, span));
  }

  async references(name, offset) {
    return ((await this.askAt("references", name, offset))?.refs ?? []).map((span) =>
      this.place(span.file, span),
    );
  }

  async highlights(name, offset) {
    const [{ file, highlightSpans }] = await this.askAt("documentHighlights", name, offset, {
      filesToSearch: [this.path(name)],
    });
    return highlightSpans.map((span) => this.place(file, span));
  }

  async renames(name, offset) {
    return (await this.askAt("rename", name, offset)).locs.flatMap(({ file, locs }) =>
      locs.map((span) => this.place(file, span)),
    );
  }

  async callers(name, offset) {
    return (await this.askAt("provideCallHierarchyIncomingCalls", name, offset)).map(
      ({ from, fromSpans }) => [from.name, fromSpans.length],
    );
  }

  async colours(name) {
    const { spans } = await this.request("encodedSemanticClassifications-full", {
      file: this.path(name),
      start: 0,
      length: this.text(name).length,
      format: "2020",
    });
    return spans.flatMap((start, index) =>
      index % 3 ? [] : { name, start, end: start + spans[index + 1] },
    );
  }

  /** For a diagnostic. For a bare place, the refactorings, with no edits. */
  async fixes(place) {
    if (!place.code)
      return (await this.request("getApplicableRefactors", this.range(place))).flatMap(
        ({ actions }) => actions.map(({ description }) => ({ title: description })),
      );
    const fixes = await this.request("getCodeFixes", {
      ...this.range(place),
      errorCodes: [place.code],
    });
    return fixes.map(({ description, changes }) => ({
      title: description,
      edits: this.editsOf(changes),
    }));
  }

  /** The answers that owe nothing to types. */
  layout(name) {
    const file = this.path(name);
    const { line: endLine, offset: endOffset } = this.location(name, this.text(name).length);
    return Promise.all([
      this.request("format", { file, line: 1, offset: 1, endLine, endOffset }),
      this.request("navtree", { file }),
      this.request("getOutliningSpans", { file }),
      this.request("organizeImports", { scope: { type: "file", args: { file } } }),
    ]);
  }

  close() {
    this.child.kill();
  }
}
