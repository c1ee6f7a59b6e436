import { createRequire } from "node:module";
import { join } from "node:path";
import { SetupError, unsupportedCompiler } from "../core/diagnostics.js";
import { ClassicCompiler } from "./classic/classic-compiler.js";
import { isSupportedClassic } from "./classic/typescript.js";
import { NativeCompiler } from "./native/native-compiler.js";

const REMEDY =
  "Install one that works: npm install --save-dev typescript@latest (5.9, 6.0 and 7.1 or later are supported).";

export interface InstalledTypeScript {
  readonly version: string;
  /** Loads the package's own entries, such as `typescript/sync`. */
  readonly require: NodeJS.Require;
}

/** The project's own TypeScript, or else the one beside ts-dunder. */
export function findTypeScript(directory: string): InstalledTypeScript | undefined {
  for (const from of [createRequire(join(directory, "package.json")), require]) {
    let manifest: string;
    try {
      manifest = from.resolve("typescript/package.json");
    } catch {
      continue;
    }
    return { version: from(manifest).version, require: createRequire(manifest) };
  }
  return undefined;
}

export function isSupportedNative(version: string): boolean {
  const [major, minor] = version.split(".").map(Number);
  return major === 7 && minor >= 1;
}

export function requireTypeScript(directory: string): InstalledTypeScript {
  const found = findTypeScript(directory);
  if (found && (isSupportedClassic(found.version) || isSupportedNative(found.version)))
    return found;
  throw new SetupError(unsupportedCompiler(found?.version, REMEDY));
}

export function loadCompiler(directory: string): ClassicCompiler | NativeCompiler {
  const found = requireTypeScript(directory);
  return isSupportedClassic(found.version)
    ? new ClassicCompiler(found.require("./"))
    : new NativeCompiler(found.version, found.require, directory);
}
