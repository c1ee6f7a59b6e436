// Finds a project's TypeScript, and says whether ts-dunder can work with it.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { SetupError, unsupportedCompiler } from "../core/diagnostics.js";
import { apiOf } from "./versions.js";

const REMEDY =
  "Install one that works: npm install --save-dev typescript@latest (5.4 to 6.0, and 7.1 or later, are supported).";

export interface InstalledTypeScript {
  readonly version: string;
  /** Loads the package's own files, and its entries such as `typescript/sync`. */
  readonly require: NodeJS.Require;
}

/** A project that keeps TypeScript 6 as `typescript`, for a linter, has 7 under this name. */
const BESIDE_SIX = "@typescript/native";

export function findPackage(directory: string, name: string): InstalledTypeScript | undefined {
  for (const from of [createRequire(join(directory, "package.json")), require]) {
    let manifest: string;
    try {
      manifest = from.resolve(`${name}/package.json`);
    } catch {
      continue;
    }
    return {
      version: JSON.parse(readFileSync(manifest, "utf8")).version,
      require: createRequire(manifest),
    };
  }
  return undefined;
}

/** The project's own TypeScript, or else the one beside ts-dunder. */
export function findTypeScript(directory: string): InstalledTypeScript | undefined {
  const beside = findPackage(directory, BESIDE_SIX);
  return beside && apiOf(beside.version) ? beside : findPackage(directory, "typescript");
}

/** The script behind `tsc`, which is `tsc6` in the @typescript/typescript6 package. */
export function tscOf({ require }: InstalledTypeScript): string {
  const { bin } = require("./package.json");
  return require.resolve(`./${bin.tsc ?? Object.values(bin)[0]}`);
}

export function requireTypeScript(directory: string): InstalledTypeScript {
  const found = findTypeScript(directory);
  if (found && apiOf(found.version)) return found;
  throw new SetupError(unsupportedCompiler(found?.version, REMEDY));
}
