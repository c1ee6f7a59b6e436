// A client for a real tsserver process. The benchmarks use it too.
import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";

export class TsServer {
  constructor(script, directory, args = ["--pluginProbeLocations", directory]) {
    this.directory = directory;
    this.texts = new Map();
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

  path(name) {
    return join(this.directory, name);
  }

  text(name) {
    return this.texts.get(name) ?? readFileSync(this.path(name), "utf8");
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

  replace(name, old, newText) {
    const start = this.text(name).indexOf(old);
    if (start < 0) throw new Error(`${name} has no ${old}`);
    return this.edit(name, start, start + old.length, newText);
  }

  location(name, offset) {
    const lines = this.text(name).slice(0, offset).split("\n");
    return { line: lines.length, offset: lines.at(-1).length + 1 };
  }

  offset(name, { line, offset }) {
    return this.text(name)
      .split("\n")
      .slice(0, line - 1)
      .reduce((sum, text) => sum + text.length + 1, offset - 1);
  }

  /** The place of the `^` in a piece of the file's text. */
  at(name, marked) {
    const start = this.text(name).indexOf(marked.replace("^", ""));
    if (start < 0) throw new Error(`${name} has no ${marked}`);
    return { file: this.path(name), ...this.location(name, start + marked.indexOf("^")) };
  }

  diagnostics(name) {
    return this.request("semanticDiagnosticsSync", { file: this.path(name) });
  }

  close() {
    this.child.kill();
  }
}
