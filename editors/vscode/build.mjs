// Makes editors/vscode/dist/ts-dunder.vsix.
import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { createVSIX } from "@vscode/vsce";
import { buildSync } from "esbuild";

const here = fileURLToPath(new URL(".", import.meta.url));
const staging = join(here, "dist");
const { devDependencies: _, ...manifest } = JSON.parse(
  readFileSync(join(here, "package.json"), "utf8"),
);
// tsserver loads a plugin only from a node_modules folder.
const plugin = {
  name: manifest.contributes.typescriptServerPlugins[0].name,
  version: manifest.version,
};

rmSync(staging, { recursive: true, force: true });
buildSync({
  entryPoints: {
    extension: join(here, "src/extension.ts"),
    [`node_modules/${plugin.name}/index`]: join(here, "src/quiet.ts"),
  },
  outdir: staging,
  bundle: true,
  platform: "node",
  external: ["vscode"],
});
writeFileSync(join(staging, "node_modules", plugin.name, "package.json"), JSON.stringify(plugin));
writeFileSync(
  join(staging, "package.json"),
  JSON.stringify({ ...manifest, dependencies: { [plugin.name]: plugin.version } }),
);
writeFileSync(join(staging, ".vscodeignore"), "*.vsix");
cpSync(join(here, "../../LICENSE"), join(staging, "LICENSE"));
await createVSIX({
  cwd: staging,
  packagePath: join(staging, "ts-dunder.vsix"),
  allowMissingRepository: true,
});
