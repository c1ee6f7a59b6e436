// Installs what is missing, here and in the folders given, and rebuilds dist/ if a source file is newer.
import { execSync } from "node:child_process";
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));

function modified(...path) {
  return statSync(join(root, ...path), { throwIfNoEntry: false })?.mtimeMs ?? 0;
}

for (const folder of [".", ...process.argv.slice(2)]) {
  if (modified(folder, "node_modules/.package-lock.json") < modified(folder, "package-lock.json")) {
    execSync("npm ci --include=dev --no-audit --no-fund", {
      cwd: join(root, folder),
      stdio: "inherit",
    });
  }
}

const sources = ["runtime", "transformer"].flatMap((folder) =>
  readdirSync(join(root, folder), { recursive: true }).map((path) => join(folder, path)),
);
if ([...sources, "package.json"].some((path) => modified(path) > modified("dist/.built")))
  await import("./build.mjs");
