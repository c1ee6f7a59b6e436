// What the clients of both editor servers share: the unsaved buffers, and places in them.
// A place is `{ name, start, end }`, in offsets. An edit is a place with a `text`.
import { readFileSync } from "node:fs";
import { join } from "node:path";

export class EditorClient {
  constructor(directory) {
    this.directory = directory;
    this.texts = new Map();
  }

  path(name) {
    return join(this.directory, name);
  }

  text(name) {
    return this.texts.get(name) ?? readFileSync(this.path(name), "utf8");
  }

  replace(name, old, newText) {
    const start = this.text(name).indexOf(old);
    if (start < 0) throw new Error(`${name} has no ${old}`);
    return this.edit(name, start, start + old.length, newText);
  }

  async apply(edits) {
    for (const { name, start, end, text } of edits.toSorted((a, b) => a.start - b.start).reverse())
      await this.edit(name, start, end, text);
  }

  /** The line and column, counted from 1. */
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

  /** The offset of the `^` in a piece of the file's text. */
  find(name, marked) {
    const start = this.text(name).indexOf(marked.replace("^", ""));
    if (start < 0) throw new Error(`${name} has no ${marked}`);
    return start + marked.indexOf("^");
  }

  shown({ name, start, end }) {
    return `${name}:${this.location(name, start).line} ${this.text(name).slice(start, end)}`;
  }
}
