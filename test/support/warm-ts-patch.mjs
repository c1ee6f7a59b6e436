import { execFileSync } from "node:child_process";

/** ts-patch writes its patched compiler to a cache on first use, and two tests doing so at once would fight over its lock. */
export default function setup() {
  execFileSync(process.execPath, ["node_modules/ts-patch/bin/tspc.js", "--version"]);
}
