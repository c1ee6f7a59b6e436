import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { decodeForEditing, type Editable } from "../../../util/encoding.js";
import { shownPath } from "../../../util/paths.js";

/** What `init` will do. Nothing is written until all of it is known, so a fault leaves every file as it was. */
export class Plan {
  readonly done: string[] = [];
  /** What is left to the user. */
  readonly left: string[] = [];
  /** The packages to install, by the folder that needs them. */
  readonly packages = new Map<string, string[]>();
  private readonly files = new Map<string, Editable>();

  /** A file's text with the planned edits, or undefined if there is no such file. */
  read(path: string): string | undefined {
    return this.open(path)?.text;
  }

  write(path: string, text: string, what: string): void {
    const file = this.open(path);
    if (text === file?.text) return;
    this.files.set(path, { ...(file ?? decodeForEditing(Buffer.alloc(0))), text });
    this.done.push(
      file ? `Added ${what} to ${shownPath(path)}.` : `Created ${shownPath(path)} with ${what}.`,
    );
  }

  install(directory: string, name: string): void {
    this.packages.set(directory, [...(this.packages.get(directory) ?? []), name]);
  }

  save(): void {
    for (const [path, { text, encode }] of this.files) {
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, encode(text));
    }
  }

  private open(path: string): Editable | undefined {
    return (
      this.files.get(path) ?? (existsSync(path) ? decodeForEditing(readFileSync(path)) : undefined)
    );
  }
}
