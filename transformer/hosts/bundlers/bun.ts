// `ts-dunder/bun`: a preload for `bun run` and `bun test`, and a plugin for `Bun.build`.
import { dirname } from "node:path";
import { withInlineMap } from "../../core/text/source-maps.js";
import type { Import } from "../../project/host-imports.js";
import { printLines } from "../../project/source-error.js";
import { Bundle } from "./bundle.js";
import type { PluginOptions } from "./types.js";

interface Builder {
  onStart?(listener: () => void): void;
  onLoad(options: { filter: RegExp }, load: (module: { path: string }) => object | undefined): void;
}

interface BunPlugin {
  name: string;
  setup(build: unknown): void;
}

declare const Bun:
  | { plugin(plugin: BunPlugin): void; resolveSync(specifier: string, directory: string): string }
  | undefined;

function resolveAsBun({ specifier, importer }: Import): string | undefined {
  try {
    return Bun?.resolveSync(specifier, dirname(importer));
  } catch {
    return undefined;
  }
}

/** Its hook is synchronous, since one that returns a promise cannot serve `require`. */
function dunder(options?: PluginOptions): BunPlugin {
  const bundle = new Bundle(options);
  /** It is true while the compiler runs. The compiler loads modules too, and those must not start it again. */
  let isBusy = false;
  const load = ({ path }: { path: string }): object | undefined => {
    const fileName = bundle.fileOf(path);
    if (!fileName) return undefined;
    const { transformed, warnings } = bundle.transformNow(fileName, resolveAsBun);
    printLines(warnings);
    return transformed?.map
      ? {
          contents: withInlineMap(transformed.code, transformed.map),
          loader: /tsx?$/.exec(fileName)?.[0] ?? "jsx",
        }
      : undefined;
  };
  return {
    name: "ts-dunder",
    setup(build): void {
      (build as Builder).onStart?.(() => bundle.invalidate());
      (build as Builder).onLoad({ filter: /\.[cm]?[jt]sx?$/ }, (module) => {
        if (isBusy) return undefined;
        isBusy = true;
        try {
          return load(module);
        } finally {
          isBusy = false;
        }
      });
    },
  };
}

if (typeof Bun !== "undefined") Bun.plugin(dunder());

// `[serve.static]` in bunfig.toml takes the plugin itself, and not a function that makes it.
Object.assign(dunder, { setup: (build: unknown): void => dunder().setup(build) });

export = dunder;
