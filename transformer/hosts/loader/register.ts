// `node --import ts-dunder/register app.ts`
import Module from "node:module";
import { pathToFileURL } from "node:url";
import { load, loader, resolve } from "./hooks.js";

interface Loaders {
  registerHooks?(hooks: { resolve: typeof resolve; load: typeof load }): void;
  _resolveFilename(request: string, parent: NodeJS.Module | undefined, ...rest: unknown[]): string;
}

type Compilable = NodeJS.Module & {
  _compile(code: string, fileName: string, format?: string): void;
};

/** Node's hooks reach `require` late or in part, depending on the release; this way works on all. */
function hookRequire(loaders: Loaders): void {
  const { _resolveFilename } = loaders;
  loaders._resolveFilename = (request, parent, ...rest) =>
    (parent?.filename && loader.resolve(request, parent.filename)) ||
    _resolveFilename.call(loaders, request, parent, ...rest);
  const loadJavaScript = require.extensions[".js"];
  for (const extension of [".js", ".jsx", ".ts", ".tsx", ".cts", ".mts"]) {
    require.extensions[extension] = (module, path) => {
      if (!loader.handles(path)) return loadJavaScript(module, path);
      (module as Compilable)._compile(
        loader.compile(path),
        path,
        loader.isCommonJs(path) ? "commonjs" : "module",
      );
    };
  }
}

const loaders = Module as unknown as Loaders;
process.setSourceMapsEnabled(true);
if (loaders.registerHooks) loaders.registerHooks({ resolve, load });
else Module.register("./hooks.js", pathToFileURL(__filename));
hookRequire(loaders);
