import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { configPathOf, findUp } from "../../util/paths.js";
import { isAtLeast } from "../versions.js";
import { INERT_FLAGS, type InertFlag } from "./stock-tsc.js";

/** A command line without `-b`, as the compiler parsed it. */
interface ParsedCommand {
  readonly options: object;
  readonly fileNames: readonly string[];
  readonly errors: readonly unknown[];
}

export type BuildTarget =
  | { readonly kind: "project"; readonly path: string }
  | { readonly kind: "files" }
  | { readonly kind: "inert"; readonly flag: InertFlag }
  | { readonly kind: "invalid" };

export function inertFlagOf(options: object): InertFlag | undefined {
  return INERT_FLAGS.find((flag) => (options as Record<string, unknown>)[flag]);
}

/** What tsc would do with a command line. */
export function targetOf(
  { options, fileNames, errors }: ParsedCommand,
  version: string,
): BuildTarget {
  if (errors.length > 0) return { kind: "invalid" };
  const flag = inertFlagOf(options);
  if (flag) return { kind: "inert", flag };
  const { project, ignoreConfig } = options as { project?: string; ignoreConfig?: boolean };
  if (fileNames.length > 0) {
    const hidesConfig = isAtLeast(version, 6, 0) && !ignoreConfig && findUp(".", "tsconfig.json");
    return { kind: project || hidesConfig ? "invalid" : "files" };
  }
  const path = project ? configPathOf(resolve(project)) : findUp(".", "tsconfig.json");
  return path && existsSync(path) ? { kind: "project", path } : { kind: "invalid" };
}
