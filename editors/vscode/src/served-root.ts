import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";

export interface ServedRoot {
  readonly directory: string;
  /** The script behind `ts-dunder`. */
  readonly command: string;
}

function foldersAbove(path: string): string[] {
  return dirname(path) === path ? [] : [dirname(path), ...foldersAbove(dirname(path))];
}

function manifestOf(
  directory: string,
  name: string,
): { version: string; bin: Record<string, string> } | undefined {
  const path = join(directory, "node_modules", name, "package.json");
  return existsSync(path) ? JSON.parse(readFileSync(path, "utf8")) : undefined;
}

/** The outermost folder above a file that has ts-dunder installed, and builds with TypeScript 7 or later. */
export function servedRootOf(fileName: string): ServedRoot | undefined {
  for (const directory of foldersAbove(fileName).reverse()) {
    const own = manifestOf(directory, "ts-dunder");
    if (!own) continue;
    const [compiler] = ["@typescript/native", "typescript"].flatMap((name) =>
      [directory, ...foldersAbove(directory)].flatMap((each) => manifestOf(each, name) ?? []),
    );
    if (Number.parseInt(compiler?.version, 10) >= 7)
      return {
        directory,
        command: join(directory, "node_modules/ts-dunder", own.bin["ts-dunder"]),
      };
  }
  return undefined;
}
