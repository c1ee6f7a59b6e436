// The parts of esbuild that the plugin uses, typed here so that it need not be installed.

import { statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { COMPONENT_FILE } from "../../project/components/components.js";
import { pathOfId } from "../../project/host-imports.js";
import type { HostResolver } from "../../project/workspace.js";
import { type Bundle, STAND_IN } from "./bundle.js";
import { auditDeclarationsAtExit } from "./declarations.js";

interface Input {
  readonly bytes: number;
  /** The module format. An asset has none. */
  readonly format?: string;
}

export interface EsbuildBuild {
  readonly initialOptions: {
    absWorkingDir?: string;
    outdir?: string;
    outfile?: string;
    metafile?: boolean;
  };
  resolve(specifier: string, options: object): Promise<{ path: string; external: boolean }>;
  onEnd(
    listener: (result: { metafile?: { inputs: Record<string, Input> } }) => Promise<object>,
  ): void;
  onDispose(listener: () => void): void;
}

export function esbuildResolver(build: EsbuildBuild): HostResolver {
  return async ({ specifier, importer }) => {
    const options = {
      kind: "import-statement",
      importer: resolve(importer),
      resolveDir: resolve(dirname(importer)),
      namespace: "file",
    };
    const { path, external } = await build.resolve(specifier, options);
    return path && !external ? path : undefined;
  };
}

/** esbuild gives a file to the first plugin that loads it, so only its list of inputs shows what the plugin missed. */
export function followEsbuild(
  build: EsbuildBuild,
  bundle: Bundle,
  transformedIds: ReadonlySet<string>,
): void {
  const options = build.initialOptions;
  bundle.directory = options.absWorkingDir ?? bundle.directory;
  options.metafile = true;
  build.onDispose(() => bundle.workspace.close());
  build.onEnd(async ({ metafile }) => {
    const errors: { text: string }[] = [];
    for (const [name, { format, bytes }] of Object.entries(metafile?.inputs ?? {})) {
      // A plugin's namespace comes before the path.
      const id = resolve(
        bundle.directory,
        name.replace(/^[\w-]{2,}:/, "").replace(/ with \{.*$/, ""),
      );
      if (!format || transformedIds.has(id) || !bundle.fileOf(id)) continue;
      const mayStandIn = STAND_IN.test(id) || name.includes(":");
      if (mayStandIn && bytes !== statSync(pathOfId(id)).size) continue;
      const remedy = STAND_IN.test(id)
        ? "Import it without the query."
        : COMPONENT_FILE.test(id)
          ? "Build components with Vite."
          : "Put ts-dunder first in 'plugins'.";
      const error = await bundle.bypassed(id, esbuildResolver(build), remedy);
      if (error) errors.push({ text: error.message });
    }
    auditDeclarationsAtExit(
      bundle,
      resolve(bundle.directory, options.outdir ?? dirname(options.outfile ?? ".")),
    );
    return { errors };
  });
}
