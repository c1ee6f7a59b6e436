import { realpathSync, statSync } from "node:fs";
import { type ParseArgsConfig, parseArgs } from "node:util";
import { normalizePath } from "../../util/paths.js";

export class UsageError extends Error {}

export const PROJECT_FLAG = { project: { type: "string", short: "p" } } as const;

export function parseFlags<const Config extends ParseArgsConfig>(
  config: Config,
): ReturnType<typeof parseArgs<Config>> {
  try {
    return parseArgs(config);
  } catch (error) {
    throw new UsageError(`${(error as Error).message.split(". ")[0]}.`);
  }
}

/** The full name of a source file that the user named. */
export function existingFile(path: string | undefined): string {
  if (path === undefined) throw new UsageError("Name a file.");
  if (!statSync(path, { throwIfNoEntry: false })?.isFile())
    throw new UsageError(`There is no file '${path}'.`);
  if (!/\.[cm]?[jt]sx?$/.test(path))
    throw new UsageError(`'${path}' is not a TypeScript or JavaScript file.`);
  return normalizePath(realpathSync.native(path));
}
