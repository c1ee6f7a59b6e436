import { basename } from "node:path";
import { findUp } from "./paths.js";

export const LOCKFILES: Readonly<Record<string, string>> = {
  "pnpm-lock.yaml": "pnpm",
  "yarn.lock": "yarn",
  "bun.lock": "bun",
  "bun.lockb": "bun",
  "package-lock.json": "npm",
};

export function packageManagerOf(directory: string): string {
  return LOCKFILES[basename(findUp(directory, ...Object.keys(LOCKFILES)) ?? "")] ?? "npm";
}
