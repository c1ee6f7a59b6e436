import { readFileSync, statSync } from "node:fs";
import { decodeSource } from "./encoding.js";

/** A stamp that changes whenever the file does. A missing file has none. */
export function stampOf(path: string): string | undefined {
  const stats = statSync(path, { throwIfNoEntry: false });
  return stats && `${stats.mtimeMs} ${stats.ctimeMs} ${stats.size}`;
}

export function readSource(path: string): string {
  return decodeSource(readFileSync(path));
}
