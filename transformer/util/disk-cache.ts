// Entries under node_modules/.cache/ts-dunder. Whatever goes wrong here only costs time.
import {
  appendFileSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { threadId } from "node:worker_threads";
import { digest } from "./digest.js";
import { findUp } from "./paths.js";
import { releaseId } from "./release.js";

const MAX_BYTES = 128 * 2 ** 20;
/** A small entry takes a whole block of the disk. */
const BLOCK_BYTES = 4096;
const SWEEP_AFTER_BYTES = MAX_BYTES / 16;
/**
 * A sweep looks at every entry, so it must be rare. This file counts what was written since the last sweep, as one byte
 * for each block.
 */
const TALLY = "unswept";

/** A key, or the temporary file of one. The folder may be a link to one that holds other files too. */
const ENTRY_NAME = /^[\w-]{27}(?:\.\d+\.\d+)?$/;

/** Stands for the project's folder in a stored path, so that an entry holds wherever the project is checked out. */
const ROOT_MARK = "\0";

export class DiskCache {
  private isWritable = true;

  private constructor(
    private readonly directory: string,
    readonly root: string,
  ) {}

  /**
   * The cache of the project in this folder. There is none if it is switched off, or if no node_modules is there to
   * hold it.
   */
  static near(directory: string): DiskCache | undefined {
    const modules =
      process.env.TS_DUNDER_CACHE === "0" ? undefined : findUp(directory, "node_modules");
    return modules ? new DiskCache(join(modules, ".cache/ts-dunder"), dirname(modules)) : undefined;
  }

  /**
   * A digest of plain data, in which the project's own place plays no part. Any string in it may be taken for a path, so
   * the text of a file goes in as its `digestOf`.
   */
  keyOf(...parts: unknown[]): string {
    const json = JSON.stringify(parts, (_, part) =>
      typeof part === "string" ? this.storedPath(part) : part,
    );
    return digest(releaseId(), json);
  }

  digestOf(text: string): string {
    return digest(text);
  }

  /** The form in which a path is written into an entry. Nothing else in an entry is ever changed. */
  storedPath(path: string): string {
    return path === this.root || path.startsWith(`${this.root}/`)
      ? ROOT_MARK + path.slice(this.root.length)
      : path;
  }

  localPath(stored: string): string {
    return stored.startsWith(ROOT_MARK) ? this.root + stored.slice(ROOT_MARK.length) : stored;
  }

  read<Value>(key: string): Value | undefined {
    try {
      const entry = readFileSync(join(this.directory, key), "utf8");
      const body = entry.slice(entry.indexOf("\n") + 1);
      return entry.startsWith(digest(key, body)) ? JSON.parse(body) : undefined;
    } catch {
      return undefined;
    }
  }

  write(key: string, value: unknown): void {
    if (!this.isWritable) return;
    const body = JSON.stringify(value);
    const temporary = join(this.directory, `${key}.${process.pid}.${threadId}`);
    try {
      const tally = join(this.directory, TALLY);
      const blocks = statSync(tally, { throwIfNoEntry: false })?.size ?? Number.POSITIVE_INFINITY;
      if (blocks * BLOCK_BYTES >= SWEEP_AFTER_BYTES) this.sweep();
      appendFileSync(tally, ".".repeat(1 + body.length / BLOCK_BYTES));
      // A reader sees the old entry or the new, and never a part of one.
      writeFileSync(temporary, `${digest(key, body)}\n${body}`);
      renameSync(temporary, join(this.directory, key));
    } catch {
      this.isWritable = false;
    }
  }

  /** Keeps the newest entries that fit. */
  private sweep(): void {
    mkdirSync(this.directory, { recursive: true });
    writeFileSync(join(this.directory, TALLY), "");
    const entries = readdirSync(this.directory)
      .filter((name) => ENTRY_NAME.test(name))
      .flatMap((name) => {
        const path = join(this.directory, name);
        const stats = statSync(path, { throwIfNoEntry: false });
        return stats?.isFile()
          ? { path, bytes: stats.size + BLOCK_BYTES, time: stats.mtimeMs }
          : [];
      });
    let total = SWEEP_AFTER_BYTES;
    for (const { path, bytes } of entries.sort((a, b) => b.time - a.time)) {
      total += bytes;
      if (total > MAX_BYTES) rmSync(path, { force: true });
    }
  }
}
