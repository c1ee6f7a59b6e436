// Builds the examples as a user would, with tspc and the tsconfig plugin, and runs each one.
import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const examples = join(root, "examples");
const node = (...args) => execFileSync(process.execPath, args, { cwd: examples, stdio: "inherit" });

// ts-patch looks for a plugin in node_modules.
for (const stale of ["node_modules", "dist"])
  rmSync(join(examples, stale), { recursive: true, force: true });
mkdirSync(join(examples, "node_modules"));
symlinkSync(root, join(examples, "node_modules/ts-dunder"), "junction");

node(join(root, "node_modules/ts-patch/bin/tspc.js"));
for (const name of readdirSync(join(examples, "dist")).sort()) {
  console.log(`\nexamples/${name.replace(/\.js$/, ".ts")}`);
  node(join("dist", name));
}
