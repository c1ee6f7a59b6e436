// node/ lets Node run TypeScript with its operators rewritten. This file is the entry: `node --import ts-
// dunder/register app.ts`.
import Module from "node:module";
import { pathToFileURL } from "node:url";
import { badSetup, SetupError } from "../../core/diagnostics.js";
import { load, loader, resolve } from "./hooks.js";

interface Loaders {
  registerHooks?(hooks: { resolve: typeof resolve; load: typeof load }): void;
  _resolveFilename(request: string, parent: NodeJS.Module | undefined, ...rest: unknown[]): string;
}

type Compilable = NodeJS.Module & {
  _compile(code: string, fileName: string, format?: string): void;
};

/** Patches `require` itself, since Node's hooks reach it only in later releases, and only in part. */
function hookRequire(loaders: Loaders): void {
  const { _resolveFilename } = loaders;
  loaders._resolveFilename = (request, parent, ...rest) => {
    const importer = parent?.filename;
    const path =
      (importer && loader.resolve(request, importer)) ||
      _resolveFilename.call(loaders, request, parent, ...rest);
    if (importer) loader.checkResolved(request, importer, path);
    return path;
  };
  // Under Yarn's loader, this file's own `require` has no extensions.
  const { extensions } = Module.createRequire(__filename);
  const loadJavaScript = extensions[".js"];
  for (const extension of [".js", ".jsx", ".ts", ".tsx", ".cts", ".mts"]) {
    extensions[extension] = (module, path) => {
      if (!loader.handles(path)) return loadJavaScript(module, path);
      const code = loader.compile(path);
      loader.warn(path);
      (module as Compilable)._compile(code, path, loader.isCommonJs(path) ? "commonjs" : "module");
    };
  }
}

// These load TypeScript themselves, and accept Node's hooks without calling them.
const runtime = ["Bun", "Deno"].find((name) => name.toLowerCase() in process.versions);
if (runtime) {
  const message = `ts-dunder/register needs Node's module hooks, so under ${runtime} operators would stay native. ${runtime === "Bun" ? "Preload ts-dunder/bun" : "Run with Node"}, or run the output of 'ts-dunder build'.`;
  throw new SetupError(badSetup(message));
}

const loaders = Module as unknown as Loaders;
process.setSourceMapsEnabled(true);
if (loaders.registerHooks) loaders.registerHooks({ resolve, load });
else Module.register("./hooks.js", pathToFileURL(__filename));
hookRequire(loaders);
