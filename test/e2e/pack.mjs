// Packs the package and installs the tarball once, for all of the end-to-end tests.
import { execSync } from "node:child_process";
import { mkdtempSync, readdirSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export default function setup({ provide }) {
  const directory = realpathSync(mkdtempSync(join(tmpdir(), "ts-dunder-packed-")));
  execSync(`npm pack --silent --ignore-scripts --pack-destination "${directory}"`);
  const tarball = join(directory, readdirSync(directory)[0]);
  writeFileSync(join(directory, "package.json"), "{}");
  execSync(`npm install --silent --prefer-offline --prefix . "${tarball}"`, { cwd: directory });
  provide("tarball", tarball);
  provide("packed", join(directory, "node_modules/ts-dunder"));
  return () => rmSync(directory, { recursive: true, force: true });
}
