// What an incremental build on TypeScript 7 leaves for the next. It takes the place of tsc's own build info, which would
// vouch for outputs that tsc did not write; tsc takes it for that of another version, and builds afresh.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { digest } from "../../files/digest.js";
import { releaseId } from "../../files/release.js";

export interface BuildRecord<Result> {
  readonly setup: string;
  /** For each file, digests of its text and of its lowered text. */
  readonly texts: Record<string, readonly [string, string]>;
  /** The digest of each file that has been written. */
  readonly outputs: Record<string, string>;
  readonly outlines: Record<string, string | undefined>;
  readonly result: Result;
}

function versionOf(compilerVersion: string): string {
  return `${compilerVersion} with ts-dunder ${releaseId()}`;
}

/** Nothing unless the record is whole, is this release's, and its outputs are as it left them. */
export function readRecord<Result>(
  path: string,
  compilerVersion: string,
): BuildRecord<Result> | undefined {
  try {
    const { version, check, record } = JSON.parse(readFileSync(path, "utf8"));
    if (version !== versionOf(compilerVersion) || check !== digest(JSON.stringify(record)))
      return undefined;
    const isUntouched = ([name, expected]: [string, unknown]): boolean =>
      existsSync(name) && digest(readFileSync(name, "utf8")) === expected;
    return Object.entries(record.outputs).every(isUntouched) ? record : undefined;
  } catch {
    return undefined;
  }
}

export function writeRecord(
  path: string,
  compilerVersion: string,
  record: BuildRecord<unknown>,
): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(
    path,
    JSON.stringify({
      version: versionOf(compilerVersion),
      check: digest(JSON.stringify(record)),
      record,
    }),
  );
}
