// The parts of webpack and Rspack that the plugin uses, typed here so that neither need be installed.
import { resolve } from "node:path";
import type { Bundle } from "./bundle.js";

export const FINGERPRINT = "tsDunderFingerprint";

interface Hook<Parameters extends unknown[]> {
  tap(name: string, listener: (...parameters: Parameters) => unknown): void;
}

interface Module {
  readonly resource: string;
  readonly buildInfo: Record<string, unknown>;
}

interface Compilation {
  readonly fileDependencies: { addAll(paths: Iterable<string>): void };
}

interface Compiler {
  readonly context: string;
  readonly hooks: {
    thisCompilation: Hook<[Compilation]>;
    compilation: Hook<[Compilation]>;
    afterCompile: Hook<[Compilation]>;
    shutdown: Hook<[]>;
  };
  readonly webpack: {
    NormalModule: { getCompilationHooks(compilation: Compilation): { needBuild?: Hook<[Module]> } };
  };
}

export interface WebpackLoader {
  readonly _module?: Module;
  cacheable(flag: boolean): void;
}

export function followWebpack({ context, hooks, webpack }: Compiler, bundle: Bundle): void {
  bundle.directory = context;
  hooks.thisCompilation.tap("ts-dunder", () => bundle.workspace.invalidate());
  // The fingerprint is stored with the module, so this holds for a cache on disk too.
  hooks.compilation.tap("ts-dunder", (compilation) => {
    webpack.NormalModule.getCompilationHooks(compilation).needBuild?.tap(
      "ts-dunder",
      ({ resource, buildInfo }) => {
        const fileName = bundle.fileOf(resource);
        return fileName && buildInfo[FINGERPRINT] !== bundle.fingerprint(fileName)
          ? true
          : undefined;
      },
    );
  });
  hooks.afterCompile.tap("ts-dunder", ({ fileDependencies }) =>
    fileDependencies.addAll(bundle.workspace.watchedFiles().map((path) => resolve(path))),
  );
  hooks.shutdown.tap("ts-dunder", () => bundle.workspace.close());
}
