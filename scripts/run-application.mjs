// Serves examples/access-control with this build of ts-dunder. The arguments are those of `next dev`.
import { spawnSync } from "node:child_process";
import { cpSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const cwd = join(root, "examples/access-control");

// A copy, since Turbopack follows no link out of its root.
const installed = join(cwd, "node_modules/ts-dunder");
rmSync(installed, { recursive: true, force: true });
for (const name of ["package.json", "editor.js", "dist"])
  cpSync(join(root, name), join(installed, name), { recursive: true });

const args = [
  "node_modules/next/dist/bin/next",
  "dev",
  "--hostname",
  "localhost",
  ...process.argv.slice(2),
];
const env = { ...process.env, NEXT_TELEMETRY_DISABLED: "1" };
process.exitCode = spawnSync(process.execPath, args, { cwd, env, stdio: "inherit" }).status ?? 1;
