import { readFileSync } from "node:fs";
import { join } from "node:path";

/** The folder of this copy of ts-dunder. */
export const PACKAGE_ROOT = join(__dirname, "../../../..");

export function packageVersion(): string {
  return JSON.parse(readFileSync(join(PACKAGE_ROOT, "package.json"), "utf8")).version;
}

let id: string | undefined;

/** An id that differs between any two builds of ts-dunder, even two that have one version number. */
export function releaseId(): string {
  id ??= `${packageVersion()}+${readFileSync(join(PACKAGE_ROOT, "dist/build-id"), "utf8")}`;
  return id;
}
