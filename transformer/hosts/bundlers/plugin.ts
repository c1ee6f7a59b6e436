// The plugin for every bundler. They differ in how they cache modules, and so in how a stale one is avoided.
import { resolve } from "node:path";
import { createUnplugin, type UnpluginOptions } from "unplugin";
import { SourceError } from "../source-error.js";
import { Bundle } from "./bundle.js";
import type { PluginOptions } from "./types.js";
import { ViteServer } from "./vite-server.js";
import { FINGERPRINT, followWebpack, type WebpackLoader } from "./webpack-hooks.js";

export const plugin = createUnplugin<PluginOptions | undefined, false>(
  (options, { framework }): UnpluginOptions => {
    const bundle = new Bundle(options);
    const vite = new ViteServer(bundle);
    const watched = new Set<string>();
    const invalidate = (): void => {
      bundle.workspace.invalidate();
      watched.clear();
    };
    const closeUnlessWatching = {
      closeBundle(this: { meta: { watchMode: boolean } }): void {
        if (!this.meta.watchMode) bundle.workspace.close();
      },
      closeWatcher: (): void => bundle.workspace.close(),
    };
    // Rollup would reuse a module whose own text is unchanged, though a type that it imports is not.
    const rollup = {
      ...closeUnlessWatching,
      shouldTransformCachedModule: ({ id }: { id: string }) => (bundle.fileOf(id) ? true : null),
    };

    return {
      name: "ts-dunder",
      enforce: "pre",
      buildStart: invalidate,
      watchChange: invalidate,
      transform: {
        filter: { id: /\.[cm]?[jt]sx?(?:\?|$)/ },
        handler(code, id) {
          const fileName = bundle.fileOf(id);
          if (!fileName) return undefined;
          const native = this.getNativeBuildContext?.();
          const loader =
            native && "loaderContext" in native
              ? (native.loaderContext as WebpackLoader)
              : undefined;
          try {
            // Rspack has no hook that asks whether a module is still good.
            if (framework === "rspack") loader?.cacheable(false);
            else if (loader?._module)
              loader._module.buildInfo[FINGERPRINT] = bundle.fingerprint(fileName);
            return bundle.transform(fileName, code);
          } catch (error) {
            // A throw would make esbuild forget the files to watch.
            if (framework !== "esbuild") throw error;
            return void this.error({
              message: (error as Error).message,
              loc: error instanceof SourceError ? error.loc : undefined,
            });
          } finally {
            // Type-only imports are not in the bundler's graph.
            const files = bundle.workspace.watchedFiles();
            if (vite.isServing) vite.transformed(this, fileName, files);
            else if (!loader)
              for (const path of files)
                if (!watched.has(path) && watched.add(path)) this.addWatchFile(resolve(path));
          }
        },
      },
      rollup,
      rolldown: closeUnlessWatching,
      vite: { ...rollup, ...vite.hooks() },
      esbuild: {
        config({ absWorkingDir }) {
          bundle.directory = absWorkingDir ?? bundle.directory;
        },
        setup: (build) => build.onDispose(() => bundle.workspace.close()),
      },
      webpack: (compiler) => followWebpack(compiler, bundle),
      rspack: (compiler) => followWebpack(compiler, bundle),
    };
  },
);
