import { memo } from "../../util/memo.js";
import { LOCKFILES } from "../../util/package-manager.js";
import { findUp, systemPath } from "../../util/paths.js";
import { Bundle, type Transformed } from "./bundle.js";
import type { PluginOptions } from "./types.js";
import { isCode, loaderResolver, type WebpackLoader } from "./webpack-hooks.js";

interface Context extends WebpackLoader {
  readonly rootContext: string;
  readonly resourcePath: string;
  readonly resourceQuery?: string;
  getOptions(): PluginOptions;
  addDependency(path: string): void;
  async(): (error: unknown, code?: string, map?: unknown) => void;
}

const bundles = new Map<string, Bundle>();

async function transform(context: Context, code: string): Promise<Transformed | undefined> {
  const { rootContext: directory, resourcePath, resourceQuery = "" } = context;
  const options = context.getOptions();
  const bundle = memo(bundles, JSON.stringify([directory, options]), () =>
    Object.assign(new Bundle(options), { directory }),
  );

  // A loader is not told when a build begins.
  bundle.invalidateIfChanged();
  const fileName = isCode(context._module) && bundle.fileOf(resourcePath);
  if (!fileName) return undefined;
  try {
    return await bundle.transform(
      resourcePath + resourceQuery,
      code,
      loaderResolver(context),
      (text) => context.emitWarning(Object.assign(new Error(text), { stack: "" })),
    );
  } finally {
    // The lockfile is watched in place of the libraries' files, of which there are too many.
    const seen = bundle.dependenciesOf(fileName);
    for (const path of [
      ...seen,
      bundle.tsconfigOf(fileName),
      findUp(directory, ...Object.keys(LOCKFILES)),
    ])
      if (path) context.addDependency(systemPath(path));
  }
}

function loader(this: unknown, code: string, map?: unknown): void {
  const done = (this as Context).async();
  transform(this as Context, code).then(
    (transformed) => done(null, transformed?.code ?? code, transformed?.map ?? map),
    done,
  );
}

export = loader;
