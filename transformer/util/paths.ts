// Compilers write file names with forward slashes. Hosts write them as the system does, in any case that it accepts.
import { existsSync, realpathSync, statSync } from "node:fs";
import nodePath, { basename, dirname, join, resolve } from "node:path";

/** A path as compilers spell it. */
export function normalizePath(path: string): string {
  return path
    .replace(/^\\\\\?\\(UNC\\)?/, (_, share) => (share ? "\\\\" : ""))
    .replaceAll("\\", "/");
}

/** A compiler's file name as the system spells it, which is how Node and the bundlers key their caches. */
export function systemPath(fileName: string, system = nodePath): string {
  return system.resolve(fileName);
}

/** A file name as tsc prints it: from the working directory. */
export function shownPath(fileName: string, system = nodePath): string {
  return normalizePath(system.relative(".", fileName));
}

/** The one name of a file that links may give several. */
export function realName(path: string): string {
  return normalizePath(existsSync(path) ? realpathSync(path) : resolve(path));
}

/** Whether the file system ignores case. Like TypeScript, it asks for one of its own files in the other case. */
export function systemIgnoresCase(): boolean {
  return (
    process.platform === "win32" || existsSync(join(__dirname, basename(__filename).toUpperCase()))
  );
}

/** Finds the compiler's own spelling of a name. */
export class FileNames {
  private readonly byKey: ReadonlyMap<string, string>;

  constructor(
    readonly all: readonly string[],
    private readonly ignoresCase: boolean,
  ) {
    this.byKey = new Map(all.map((fileName) => [this.keyOf(fileName), fileName]));
  }

  find(path: string): string | undefined {
    return this.byKey.get(this.keyOf(path));
  }

  private keyOf(path: string): string {
    return this.ignoresCase ? normalizePath(path).toLowerCase() : normalizePath(path);
  }
}

/** The tsconfig file that a reference or `-p` names. */
export function configPathOf(path: string): string {
  const isDirectory = statSync(path, { throwIfNoEntry: false })?.isDirectory();
  return normalizePath(isDirectory ? join(path, "tsconfig.json") : path);
}

/** The nearest file with one of these names, in the directory or above it. */
export function findUp(directory: string, ...names: string[]): string | undefined {
  for (let current = resolve(directory); ; current = dirname(current)) {
    const found = names.map((name) => join(current, name)).find(existsSync);
    if (found) return normalizePath(found);
    if (dirname(current) === current) return undefined;
  }
}

/** The names of configuration files, in the order in which an editor prefers them. */
export const CONFIG_NAMES = ["tsconfig.json", "jsconfig.json"];

/** The tsconfig or jsconfig that a file or a folder stands for. */
export function anyConfigPathOf(path: string): string {
  const inside = CONFIG_NAMES.map((name) => join(path, name)).find(existsSync);
  return inside ? normalizePath(inside) : configPathOf(path);
}
