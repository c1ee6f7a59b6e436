import { statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";

/** File names as compilers spell them. */
export function normalizePath(path: string): string {
  return path.replaceAll("\\", "/");
}

/** The tsconfig file that a reference or `-p` names. */
export function configPathOf(path: string): string {
  return normalizePath(
    statSync(path, { throwIfNoEntry: false })?.isDirectory() ? `${path}/tsconfig.json` : path,
  );
}

/** The nearest file of this name, in the directory or above it. */
export function findUp(directory: string, name: string): string | undefined {
  for (let current = resolve(directory); ; current = dirname(current)) {
    if (statSync(join(current, name), { throwIfNoEntry: false }))
      return normalizePath(join(current, name));
    if (dirname(current) === current) return undefined;
  }
}
